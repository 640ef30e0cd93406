import type { Schemas } from "../../api/client";
import type { Scenario } from "../inputs/names";

/** A plausible mid-sized site, in round numbers of each system. */
const SIZES = {
  us: { area: 100, crest: 16, ponding: 2, lift: 3 },
  si: { area: 400_000, crest: 5, ponding: 0.6, lift: 1 },
};
const YEARS = 20;

function anniversary(start: string | null | undefined, years: number): string {
  if (!start) return `${years} yr`;
  const year = String(Number.parseInt(start, 10) + years).padStart(4, "0");
  return year + start.slice(-6).replace("-02-29", "-02-28");
}

/** While the lifts still fall yearly from the start date, they move with it. */
export function followStart(before: Scenario, after: Scenario): Scenario {
  const { lifts } = after.schedule;
  const yearly = lifts.every(({ time }, n) => time === anniversary(before.start_date, n));
  if (!yearly || before.start_date === after.start_date) return after;
  const moved = lifts.map((lift, n) => ({ ...lift, time: anniversary(after.start_date, n) }));
  return { ...after, schedule: { ...after.schedule, lifts: moved } };
}

/** What the guided set-up starts from: a whole scenario that runs as it stands. */
export function starter({ units, materials, climates }: Schemas["Library"]): Scenario {
  const { area, crest, ponding, lift } = SIZES[units];
  const year = new Date().getFullYear() + 1;
  const dike = { crest_elevation: crest, ponding_depth: ponding, freeboard: ponding };
  const start = `${year}-01-01`;
  const lifts = Array.from({ length: YEARS }, (_, n) => ({
    time: anniversary(start, n),
    thickness: lift,
  }));
  // The fields left out take the server's defaults.
  return {
    units,
    name: "First plan",
    start_date: start,
    horizon: `${YEARS} yr`,
    site: { name: "New site", cells: [{ name: "Main", floor_elevation: 0, area, dike }] },
    materials: [{ ...materials[0], name: "Dredged material" }],
    climate: climates[0],
    schedule: { lifts },
  } as Scenario;
}
