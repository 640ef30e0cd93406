// Between what is stored and what is typed. Only an edited number is ever converted back, so
// switching units cannot disturb the rest.
import type { Units } from "../features/units/units";
import { datesIn, doubtfulMoment, monthNamed } from "./dates";
import { choiceLabel, MONTHS } from "./labels";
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
const MOST_TYPED_DIGITS = 8;
const DECIMAL_COMMA = (1.5).toLocaleString().includes(",");

/** How many of the shown unit make one of the stored. */
function factor(unit: Unit | undefined, { units, shownUnits }: UnitView): number {
  if (!unit) return 1;
  const system = units === shownUnits ? 1 : unit.us_in_si ** (units === "us" ? 1 : -1);
  return system * (unit.per?.[shownUnits] ?? 1);
}

function zero(unit: Unit | undefined, system: Units): number {
  return system === "us" ? (unit?.us_at_si_zero ?? 0) : 0;
}

export function toShown(stored: number, unit: Unit | undefined, view: UnitView): number {
  const shown =
    (stored - zero(unit, view.units)) * factor(unit, view) + zero(unit, view.shownUnits);
  return Number(unit?.us_at_si_zero ? shown.toFixed(10) : shown.toPrecision(14));
}

export function toStored(shown: number, unit: Unit | undefined, view: UnitView): number {
  const stored =
    (shown - zero(unit, view.shownUnits)) / factor(unit, view) + zero(unit, view.units);
  return Number(unit?.us_at_si_zero ? stored.toFixed(11) : stored.toPrecision(14));
}

/** Whatever could have been typed keeps its digits. A conversion's last ones are noise. */
function tidy(value: number): number {
  if (Number(value.toPrecision(MOST_TYPED_DIGITS)) === value) return value;
  return Number(
    Math.abs(value) < 100 ? value.toPrecision(5) : value.toFixed(Math.abs(value) < 1e4 ? 2 : 0),
  );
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

export function isMonth({ key }: Shape): boolean {
  return /(^|_)month$/.test(key);
}

export function toText(value: unknown, shape: Shape, view: UnitView): string {
  if (typeof value !== "number") return String(value ?? "");
  if (isMonth(shape)) return MONTHS[value - 1] ?? String(value);
  const years = value / DAYS_PER_YEAR;
  const isTime = shape["x-moment"] || shape["x-unit"]?.si === "day";
  if (isTime && years >= 1 && Number.isInteger(years)) return `${years} yr`;
  const shown = tidy(toShown(value, shape["x-unit"], view));
  return shown !== 0 && Math.abs(shown) < 1e-3 ? shown.toExponential() : String(shown);
}

/** Text that is not plainly a number stays text: the server reads it, or says why it cannot. */
export function fromText(text: string, shape: Shape, { units, shownUnits }: UnitView): unknown {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  if (shape.type === "boolean") return /^(true|yes|y|x|1)$/i.test(trimmed);
  if (shape.enum) {
    const spells = (option: unknown) =>
      [String(option), choiceLabel(option, shape)].some(
        (s) => s.toLowerCase() === trimmed.toLowerCase(),
      );
    return shape.enum.find(spells) ?? trimmed;
  }
  if (!isNumeric(shape)) return text;
  const [date, other] = shape["x-moment"] ? datesIn(trimmed) : [];
  if (date && !other) return date;
  const month = isMonth(shape) ? monthNamed(trimmed) : undefined;
  if (month) return month;
  // Excel copies a number that it shows as 15% with the sign.
  const percent = trimmed.endsWith("%") ? readNumber(trimmed.slice(0, -1)) : undefined;
  if (percent !== undefined && !shape["x-unit"]) {
    if (shape.description?.match(/in percent/i)) return percent;
    if ((shape.maximum ?? 100) <= 1) return Number((percent / 100).toPrecision(14));
  }
  const unit = shape["x-unit"];
  const stated = (["us", "si"] as const).find((system) => unit && trimmed.endsWith(unit[system]));
  const number = readNumber(stated && unit ? trimmed.slice(0, -unit[stated].length) : trimmed);
  return number === undefined
    ? trimmed.replace(/^[\d.+-]+,[\d.,]+(?=\s*\p{L})/u, (start) => `${readNumber(start) ?? start}`)
    : toStored(number, unit, { units, shownUnits: stated ?? shownUnits });
}

/** What is typed in a box. If it could mean something else, a note says how it was read. */
export function fromTyping(
  text: string,
  shape: Shape,
  view: UnitView,
  start?: string | null,
): { value: unknown; note?: string } {
  const doubtful = shape["x-moment"] && doubtfulMoment(text.trim(), shape, start);
  if (doubtful) return doubtful;
  const value = fromText(text, shape, view);
  const number = (shape["x-percent"] && readNumber(text)) || 0;
  if (number <= 0 || number >= 1) return { value };
  const meant = toShown(number, shape["x-unit"], view);
  return { value, note: `This is ${number}%. For ${meant}%, type ${meant}.` };
}

/** The server states a share's limits as fractions, but its box is in percent. */
export function inShownTerms(message: string, shape?: Shape): string {
  if (!shape?.["x-percent"] || !message.startsWith("this must be")) return message;
  return message
    .replace(/; for .*/, "")
    .replace(/(?<= )-?\d[\d.]*(?=,|$)/g, (share) => `${tidy(100 * Number(share))}%`);
}

/** For a cell at rest: 750000 as 750,000, unless the reader takes a comma for a point. */
export function grouped(text: string): string {
  if (DECIMAL_COMMA || !/^-?\d{5,}(\.\d+)?$/.test(text)) return text;
  return Number(text).toLocaleString("en-US");
}
