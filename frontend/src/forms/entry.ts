// Between what is stored and what is typed. Only an edited number is ever converted back, so
// switching units cannot disturb the rest.
import type { Units } from "../features/units/units";
import type { Shape, Unit } from "./schema";

export interface UnitView {
  /** The units that the numbers are stored in. */
  units: Units;
  /** The units that they are shown and typed in. */
  shownUnits: Units;
}

export const DAYS_PER_YEAR = 365.25;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const DECIMAL_COMMA = (1.5).toLocaleString().includes(",");

export function convert(value: number, unit: Unit | undefined, from: Units, to: Units): number {
  if (!unit || from === to) return value;
  return Number((from === "us" ? value * unit.us_in_si : value / unit.us_in_si).toPrecision(14));
}

export function readNumber(text: string): number | undefined {
  let plain = text.trim().replace("−", "-");
  if (DECIMAL_COMMA) plain = plain.replace(",", ".");
  else if (THOUSANDS.test(plain)) plain = plain.replaceAll(",", "");
  return NUMBER.test(plain) && Number.isFinite(+plain) ? +plain : undefined;
}

export function isNumeric(shape: Shape): boolean {
  return shape.type === "number" || shape.type === "integer";
}

export function toText(value: unknown, shape: Shape, { units, shownUnits }: UnitView): string {
  if (typeof value !== "number") return String(value ?? "");
  const years = value / DAYS_PER_YEAR;
  const isTime = shape["x-moment"] || shape["x-unit"]?.si === "day";
  if (isTime && years >= 1 && Number.isInteger(years)) return `${years} yr`;
  const shown = Number(convert(value, shape["x-unit"], units, shownUnits).toPrecision(7));
  return shown !== 0 && Math.abs(shown) < 1e-3 ? shown.toExponential() : String(shown);
}

/** Text that is not plainly a number stays text: the server reads it, or says why it cannot. */
export function fromText(text: string, shape: Shape, { units, shownUnits }: UnitView): unknown {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  if (shape.type === "boolean") return /^(true|yes|y|x|1)$/i.test(trimmed);
  if (shape.enum) return shape.enum.find((o) => String(o) === trimmed.toLowerCase()) ?? trimmed;
  if (!isNumeric(shape)) return text;
  const unit = shape["x-unit"];
  const stated = (["us", "si"] as const).find((system) => unit && trimmed.endsWith(unit[system]));
  const number = readNumber(stated && unit ? trimmed.slice(0, -unit[stated].length) : trimmed);
  return number === undefined ? trimmed : convert(number, unit, stated ?? shownUnits, units);
}
