// The set-up edits a scenario with a few choices beside it. It keeps what a choice sets aside, so
// that changing one's mind loses nothing, and `scenarioOf` leaves that out.
import type { Schemas } from "../../api/client";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { getAt, pathOf, setAt } from "../../forms/paths";
import { BLANK_CLIMATE } from "../inputs/ClimateEditor";
import { LAWS } from "../inputs/MaterialEditor";
import { freeName, type Scenario, withoutCell } from "../inputs/names";

type Cell = Schemas["Cell"];
type Problem = Schemas["Problem"];

export interface Choices {
  /** Unanswered at first. */
  site?: "new" | "in use";
  /** For each cell in use, whether it stands on the first cell's ground. */
  sameGround: boolean[];
  dredging: "steady" | "table";
  /** The schedule as it stood under the other choice of dredging. */
  otherSchedule: Partial<Scenario["schedule"]>;
}

export type Answers = Scenario & { choices: Choices };

/** Asked once, and kept in the first cell's dike. */
export const OF_EVERY_DIKE = ["raise_step", "highest_crest", "ponding_depth", "freeboard"] as const;
const NO_POINTS = { law: "table", points: [] };
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

export function typicalClays({ materials }: Schemas["Library"]) {
  return materials.filter(({ compressibility }) => !compressibility);
}

/** No figure of any site: only names, the usual twenty years, and the clay to assume if soft. */
export function unanswered(library: Schemas["Library"]): Answers {
  const start = `${new Date().getFullYear() + 1}-01-01`;
  return {
    units: library.units,
    name: "First plan",
    start_date: start,
    horizon: 20 * DAYS_PER_YEAR,
    site: { name: "My site", cells: [{ name: "A", dike: {}, history: {}, foundation: [{}] }] },
    materials: [
      { name: "Dredged mud", compressibility: NO_POINTS, permeability: NO_POINTS },
      typicalClays(library)[0],
    ],
    climate: BLANK_CLIMATE,
    schedule: { dredging: [{ every: DAYS_PER_YEAR }] },
    choices: { sameGround: [false], dredging: "steady", otherSchedule: {} },
  } as unknown as Answers;
}

/** The new cell shows the last one's dates and ground, to be changed where they differ. */
export function withNewCell(answers: Answers): Answers {
  const { cells } = answers.site;
  const last = cells.at(-1);
  const added = {
    name: LETTERS.find((letter) => freeName(letter, cells) === letter) ?? freeName("Cell", cells),
    floor_elevation: answers.choices.site === "new" ? last?.floor_elevation : undefined,
    foundation: last?.foundation,
    dike: { built: last?.dike?.built },
    history: { since: last?.history?.since },
  };
  const grown = setAt(answers, ["site", "cells", cells.length], added);
  return setAt(grown, ["choices", "sameGround", cells.length], true);
}

export function withCellRemoved(answers: Answers, index: number): Answers {
  const sameGround = answers.choices.sameGround.toSpliced(index, 1);
  return { ...withoutCell(answers, index), choices: { ...answers.choices, sameGround } };
}

export function withDredgingAs(answers: Answers, dredging: Choices["dredging"]): Answers {
  const { schedule, choices } = answers;
  return {
    ...answers,
    schedule: { ...choices.otherSchedule, overflow: schedule.overflow } as typeof schedule,
    choices: { ...choices, dredging, otherSchedule: schedule },
  };
}

export function borrowsGround({ choices }: Answers, index: number): boolean {
  return choices.site === "in use" && !!choices.sameGround[index];
}

/** The cell with the first one's floor and foundation, and fill from there up to its own survey. */
function onGroundOf(first: Cell, cell: Cell): Cell {
  const { surface_elevation, fill_thickness } = first.history ?? {};
  const floor = Number(surface_elevation) - Number(fill_thickness);
  const thickness = Number((Number(cell.history?.surface_elevation) - floor).toPrecision(12));
  const ground = { ...cell, floor_elevation: first.floor_elevation, foundation: first.foundation };
  return setAt(ground, ["history", "fill_thickness"], Number.isNaN(thickness) ? null : thickness);
}

function cellsOf(answers: Answers): Cell[] {
  const { site, materials, choices } = answers;
  const [first] = site.cells;
  const shared = Object.fromEntries(OF_EVERY_DIKE.map((key) => [key, first?.dike?.[key]]));
  return site.cells.map((own, index) => {
    const cell = first && borrowsGround(answers, index) ? onGroundOf(first, own) : own;
    const thickness = cell.foundation[0]?.thickness;
    return {
      ...cell,
      dike: { ...cell.dike, ...shared, built: thickness ? cell.dike?.built : null },
      history: choices.site === "in use" ? cell.history : null,
      foundation: thickness ? [{ material: materials[1]?.name, thickness }] : [],
    } as Cell;
  });
}

export function scenarioOf(answers: Answers): Scenario {
  const { choices, ...scenario } = answers;
  const cells = cellsOf(answers);
  const several = cells.length > 1;
  const materials = scenario.materials
    .slice(0, cells.some(({ foundation }) => foundation.length > 0) ? 2 : 1)
    .map((material) =>
      LAWS.filter((law) => getAt(material, [law, "points", "length"]) === 0).reduce(
        (rest, law) => setAt(rest, [law], null),
        material,
      ),
    );
  const schedule = { ...scenario.schedule, overflow: several && !!scenario.schedule.overflow };
  if (choices.dredging === "steady") {
    const names = cells.map(({ name }) => name);
    schedule.dredging = schedule.dredging.map(({ turn, cells: order, ...row }) => ({
      ...row,
      time: row.time ?? scenario.start_date ?? 0,
      ...(several && { turn, cells: order ?? names }),
    }));
  }
  return { ...scenario, site: { ...scenario.site, cells }, materials, schedule };
}

/** What a file may leave out, but the set-up does not: a floor would be taken as at zero. */
export function gapsIn(answers: Answers, { site }: Scenario): Problem[] {
  if (!answers.choices.site) return [{ place: "site", message: "say whether it is new or in use" }];
  return site.cells.flatMap(({ area, floor_elevation, history }, index) => {
    const gaps = [];
    if (area == null) gaps.push(["area", "this is required; add it"]);
    if (floor_elevation == null && history?.fill_thickness == null) {
      gaps.push(
        history
          ? ["history.fill_thickness", "give the fill's thickness or the original ground"]
          : ["floor_elevation", "this is required; add it"],
      );
    }
    return gaps.map(([field, message = ""]) => ({
      place: `site.cells[${index}].${field}`,
      message,
    }));
  });
}

/** Whether a problem is only that something has not been typed yet. */
export function isOfBlank(scenario: Scenario, { place }: Problem): boolean {
  return place === "site" || getAt(scenario, pathOf(place)) == null;
}
