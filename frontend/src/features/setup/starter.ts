import type { Schemas } from "../../api/client";
import type { Scenario } from "../inputs/names";

/** A plausible mid-sized site, in round numbers of each system. */
const SIZES = {
  us: { area: 100, crest: 20, ponding: 2, lift: 3 },
  si: { area: 400_000, crest: 6, ponding: 0.6, lift: 1 },
};
const LIFTS = 15;
const YEARS = 20;

/** What the guided set-up starts from: a whole scenario that runs as it stands. */
export function starter({ units, materials, climates }: Schemas["Library"]): Scenario {
  const { area, crest, ponding, lift } = SIZES[units];
  const year = new Date().getFullYear() + 1;
  const dike = { crest_elevation: crest, ponding_depth: ponding, freeboard: ponding };
  const lifts = Array.from({ length: LIFTS }, (_, n) => ({
    time: `${year + n}-01-01`,
    thickness: lift,
  }));
  // The fields left out take the server's defaults.
  return {
    units,
    name: "First plan",
    start_date: `${year}-01-01`,
    horizon: `${YEARS} yr`,
    site: { name: "New site", cells: [{ name: "Main", floor_elevation: 0, area, dike }] },
    materials: materials.slice(0, 1),
    climate: climates[0],
    schedule: { lifts },
  } as Scenario;
}
