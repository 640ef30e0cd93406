// A material's Atterberg limits supply whatever it leaves out. The server does the estimating.
import type { Schemas } from "../../api/client";
import { same } from "../../forms/paths";
import type { Scenario } from "./names";

export type Material = Schemas["Material"];

export const ESTIMABLE = {
  void_ratio: "placed void ratio",
  compressibility: "compressibility",
  permeability: "permeability",
  drying: "drying limits",
} as const;
export type Part = keyof typeof ESTIMABLE;

export function givenParts(material: Material): Part[] {
  return (Object.keys(ESTIMABLE) as Part[]).filter((part) => material[part] != null);
}

export function inWords(parts: Part[]): string {
  return new Intl.ListFormat("en-GB").format(parts.map((part) => ESTIMABLE[part]));
}

/** The library's soil that a material still has curves or drying limits of, and which parts. */
export function borrowedBy(material: Material, library: Material[]) {
  for (const entry of library) {
    const parts = givenParts(material).filter((part) => same(material[part], entry[part]));
    if (parts.some((part) => part !== "void_ratio")) return { entry, parts };
  }
}

export function hasLimits({ liquid_limit, plastic_limit }: Material): boolean {
  return liquid_limit != null && plastic_limit != null;
}

/** "LL 142, PL 48", or nothing for what has no limits. */
export function limitsInWords(entry: { name: string } & Partial<Material>): string {
  const figures = { LL: entry.liquid_limit, PL: entry.plastic_limit, w: entry.water_content };
  return Object.entries(figures)
    .flatMap(([symbol, value]) => (value == null ? [] : `${symbol} ${value}`))
    .join(", ");
}

/** Whether it is a natural clay, and never fill. */
export function isFoundation({ materials, site, schedule }: Scenario, index: number): boolean {
  const { name, water_content } = materials[index] ?? {};
  const isIn = (rows: { material?: string | null }[] = []) =>
    rows.some((row) => (row.material ?? materials[0]?.name) === name);
  const isFill =
    isIn(schedule.lifts) ||
    isIn(schedule.dredging) ||
    site.cells.some((c) => isIn(c.existing_fill));
  return !isFill && (water_content != null || site.cells.some((cell) => isIn(cell.foundation)));
}
