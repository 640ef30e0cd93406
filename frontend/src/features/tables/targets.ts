import type { Schemas } from "../../api/client";
import { words } from "../../forms/labels";
import { getAt, type Path, setAt } from "../../forms/paths";
import type { Scenario } from "../inputs/names";
import { dayOf, describeDay, momentOf, monthsOn } from "../plan/time";

type Read = Schemas["TableRead"];

/** What a table that was read does to the scenario. */
export interface Outcome {
  scenario: Scenario;
  /** The tables that it fills. */
  filled: Path[];
  note?: string;
}

export interface How {
  /** Add to the rows that are there. */
  append: boolean;
  /** The file's name, or "a pasted table". */
  origin: string;
}

/** A kind of table, and the path of the object whose fields it fills. */
export type TableTarget = Schemas["TableUse"] & { holder: Path };

/** The kind of table that fills the list at `path`, if there is one. */
export function targetAt(kinds: Schemas["TableUse"][], path: Path): TableTarget | undefined {
  for (const kind of kinds) {
    for (const steps of kind.places.map((place) => place.split("."))) {
      const isHere = steps.every(
        (step, n) => step === (typeof path[n] === "number" ? "*" : path[n]),
      );
      if (isHere) return { ...kind, holder: path.slice(0, steps.length - 1) };
    }
  }
}

/** Any document, with the rows that were read in their places. */
export function withRows<T>(given: T, { places, holder }: TableTarget, read: Read, how: How) {
  let value = given;
  const filled: Path[] = [];
  for (const part of places.map((place) => place.replace(/.*\./, ""))) {
    const path = [...holder, part];
    const rows = getAt(read, [part]) as unknown[];
    const kept = ((how.append && getAt(value, path)) || []) as unknown[];
    value = setAt(value, path, [...kept, ...rows]);
    if (rows.length > 0) filled.push(path);
  }
  return { value, filled };
}

/** The fields that a table takes the place of, and their blank values. */
const REPLACED: Record<string, object> = {
  stages: { area: null, side_slope: 0 },
  fillings: { last_filled: null, every: null, turn: null, rest: null },
};

/** Only a kind that does more than fill lists needs a case here. */
export function withTable(scenario: Scenario, target: TableTarget, read: Read, how: How): Outcome {
  if (target.kind === "curve") return withCurves(scenario, Number(target.holder[1]), read, how);
  if (target.kind === "climate") return withClimate(scenario, read, how);
  if (target.kind === "limits") return withLimits(scenario, target, read);
  const { value, filled } = withRows(scenario, target, read, how);
  if (target.kind in REPLACED) {
    const holder = { ...(getAt(value, target.holder) as object), ...REPLACED[target.kind] };
    return { scenario: setAt(value, target.holder, holder), filled };
  }
  if (target.kind !== "schedule") return { scenario: value, filled };
  const times = [...read.lifts, ...read.dredging].map(({ time }) => time);
  return { ...spanning(value, times), filled };
}

function withLimits(given: Scenario, { places, holder }: TableTarget, read: Read): Outcome {
  let scenario = given;
  const taken = [];
  for (const part of places.map((place) => place.replace(/.*\./, ""))) {
    const value = getAt(read, [part]);
    if (value == null) continue;
    scenario = setAt(scenario, [...holder, part], value);
    taken.push(`${words(part).toLowerCase()} ${value}`);
  }
  return { scenario, filled: [], note: `The material will have: ${taken.join(", ")}.` };
}

function withCurves(scenario: Scenario, index: number, read: Read, { origin }: How): Outcome {
  const material = { ...scenario.materials[index] };
  const laws = (["compressibility", "permeability"] as const).filter((law) => read[law]);
  const old = material.compressibility;
  if (read.compressibility && old?.law === "table") {
    // A placed void ratio that only repeated the old first row follows the new one.
    if (material.void_ratio === old.points[0]?.void_ratio) material.void_ratio = null;
  }
  const rest = material.source?.replace(/^Read from .*\n?(Other figures: )?/, "");
  material.source = `Read from ${origin}: ${laws.join(" and ")}.${rest ? `\nOther figures: ${rest}` : ""}`;
  for (const law of laws) Object.assign(material, { [law]: read[law] });
  return {
    scenario: setAt(scenario, ["materials", index], material),
    filled: laws.map((law) => ["materials", index, law, "points"]),
  };
}

const WEATHER = {
  rainfall: "rainfall",
  evaporation: "evaporation",
  temperature_max: "daily highs",
  temperature_min: "daily lows",
};

function withClimate(scenario: Scenario, { climate }: Read, { origin }: How): Outcome {
  if (!climate) return { scenario, filled: [] };
  const before = scenario.climate;
  // New temperatures stand in for the pan, so another station's must not stay and overrule them.
  const isGiven = (field: keyof typeof WEATHER) =>
    climate.normals.some((row) => row[field] != null);
  const lacking = (Object.keys(WEATHER) as (keyof typeof WEATHER)[]).filter(
    (field) => !isGiven(field) && !(field === "evaporation" && isGiven("temperature_max")),
  );
  const old = (month: number) => before?.normals.find((row) => row.month === month);
  // Years of a station's own months give better normals than those that were there.
  const kept = climate.series.length >= 60 ? [] : (before?.normals ?? []);
  const normals = (climate.normals.length > 0 ? climate.normals : kept).map((row) => ({
    ...row,
    ...Object.fromEntries(lacking.map((f) => [f, old(row.month)?.[f]])),
  }));
  const borrowed = lacking.filter((field) => normals.some((row) => row[field] != null));
  const series = climate.series.length > 0 ? climate.series : (before?.series ?? []);
  const staying = [
    borrowed.length > 0 && `normals of ${borrowed.map((field) => WEATHER[field]).join(" and ")}`,
    series.length > climate.series.length && "dated months",
  ].filter(Boolean);
  const note =
    staying.length > 0
      ? `The ${staying.join(", and the ")} stay those of “${before?.name}”.`
      : undefined;
  const source = [climate.source || `Read from ${origin}.`, note].join(" ").trim();
  const lists = (["normals", "series"] as const).filter((list) => climate[list].length > 0);
  return {
    scenario: {
      ...scenario,
      climate: {
        ...climate,
        latitude: climate.latitude ?? before?.latitude,
        normals,
        series,
        source,
      },
    },
    filled: lists.map((list) => ["climate", list]),
    note,
  };
}

/** A schedule with dates of its own brings the start and the horizon with it. */
function spanning(given: Scenario, times: (number | string)[]): Omit<Outcome, "filled"> {
  const scenario = { ...given };
  const notes = [];
  const [first] = times.filter((time) => typeof time === "string").sort();
  if (first && (!scenario.start_date || first < scenario.start_date)) {
    scenario.start_date = first;
    notes.push(`The scenario will start on ${describeDay(0, first)}, with the first of these.`);
  }
  const start = scenario.start_date;
  const last = Math.max(...times.map((time) => dayOf(time, start)));
  if (last >= dayOf(scenario.horizon, start)) {
    const horizon = monthsOn(last, 12, start);
    scenario.horizon = momentOf(horizon, start);
    notes.push(`The forecast will run to ${describeDay(horizon, start)}, a year past the last.`);
  }
  return { scenario, note: notes.join(" ") || undefined };
}
