import type { Schemas } from "../../api/client";
import { type Path, placeOf, setAt } from "../../forms/paths";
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

export interface TableTarget {
  kind: Schemas["TableKind"];
  title: string;
  hint: string;
  canAppend?: boolean;
  apply: (scenario: Scenario, read: Read, how: How) => Outcome;
}

export function curveTarget(index: number): TableTarget {
  return {
    kind: "curve",
    title: "Import curves",
    hint: "Void ratio with effective stress, permeability or both.",
    apply(scenario, read, { origin }) {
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
    },
  };
}

export const CLIMATE_TARGET: TableTarget = {
  kind: "climate",
  title: "Import a climate",
  hint: "Months with rainfall, pan evaporation or both, or a file of NOAA monthly normals.",
  apply(scenario, { climate }, { origin }) {
    if (!climate) return { scenario, filled: [] };
    const before = scenario.climate;
    const lacking = (["rainfall", "evaporation"] as const).filter((field) =>
      climate.normals.every((row) => row[field] == null),
    );
    const old = (month: number) => before?.normals.find((row) => row.month === month);
    const normals = (climate.normals.length > 0 ? climate.normals : (before?.normals ?? [])).map(
      (row) => ({ ...row, ...Object.fromEntries(lacking.map((f) => [f, old(row.month)?.[f]])) }),
    );
    const borrowed = lacking.filter((field) => normals.some((row) => row[field] != null));
    const series = climate.series.length > 0 ? climate.series : (before?.series ?? []);
    const staying = [
      borrowed.length > 0 && `normals of ${borrowed.join(" and ")}`,
      series.length > climate.series.length && "dated months",
    ].filter(Boolean);
    const note =
      staying.length > 0
        ? `The ${staying.join(", and the ")} stay those of “${before?.name}”.`
        : undefined;
    const source = [climate.source || `Read from ${origin}.`, note].join(" ").trim();
    const lists = (["normals", "series"] as const).filter((list) => climate[list].length > 0);
    return {
      scenario: { ...scenario, climate: { ...climate, normals, series, source } },
      filled: lists.map((list) => ["climate", list]),
      note,
    };
  },
};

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

function rowsTarget(part: "schedule" | "site", lists: ("lifts" | "dredging" | "readings")[]) {
  return (scenario: Scenario, read: Read, { append }: How): Outcome => {
    const fields = Object(scenario[part]);
    const rows = lists.map((list) => [
      list,
      [...(append ? (fields[list] ?? []) : []), ...read[list]],
    ]);
    const filled = { ...scenario, [part]: { ...fields, ...Object.fromEntries(rows) } };
    const times = lists.flatMap((list) => read[list].map(({ time }) => time));
    return {
      ...(part === "schedule" ? spanning(filled, times) : { scenario: filled }),
      filled: lists.filter((list) => read[list].length > 0).map((list) => [part, list]),
    };
  };
}

const SCHEDULE_TARGET: TableTarget = {
  kind: "schedule",
  title: "Import a schedule",
  hint: "Dates or days, each with a lift’s thickness or a volume dredged.",
  canAppend: true,
  apply: rowsTarget("schedule", ["lifts", "dredging"]),
};

const READINGS_TARGET: TableTarget = {
  kind: "readings",
  title: "Import readings",
  hint: "Dates or days, with surface elevation, fill height or foundation settlement.",
  canAppend: true,
  apply: rowsTarget("site", ["readings"]),
};

/** The reader for the scenario's table at `path`, if it has one. */
export function targetAt(path: Path): TableTarget | undefined {
  const place = placeOf(path);
  if (/^materials\[\d+\]\.\w+\.points$/.test(place)) return curveTarget(Number(path[1]));
  if (path[0] === "climate") return CLIMATE_TARGET;
  if (/^schedule\.(lifts|dredging)$/.test(place)) return SCHEDULE_TARGET;
  return place === "site.readings" ? READINGS_TARGET : undefined;
}
