import { DAYS_PER_YEAR, readNumber } from "../../forms/entry";
import { formatDate, formatNumber } from "../../ui/format";

const DAY_MS = 86_400_000;
const DATE = /^\d{4}-\d\d-\d\d$/;
const SPANS: [RegExp, number][] = [
  [/^(d|days?)?$/, 1],
  [/^weeks?$/, 7],
  [/^(mo|months?)$/, DAYS_PER_YEAR / 12],
  [/^(y|yrs?|years?)$/, DAYS_PER_YEAR],
];

type Start = string | null | undefined;

/** Days from the start, for a time or a duration as it may be typed. NaN if it cannot be read. */
export function dayOf(moment: unknown, start?: Start): number {
  if (typeof moment === "number") return moment;
  const text = String(moment).trim();
  if (DATE.test(text)) return (Date.parse(text) - Date.parse(start ?? "")) / DAY_MS;
  const [, number = "", unit = ""] = /^(.*?)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
  const days = SPANS.find(([spelling]) => spelling.test(unit))?.[1];
  return (readNumber(number) ?? Number.NaN) * (days ?? Number.NaN);
}

function dateOf(day: number, start: string): Date {
  return new Date(Date.parse(start) + day * DAY_MS);
}

/** What to store for a day: a date if the scenario has a calendar. */
export function momentOf(day: number, start: Start): number | string {
  return start ? dateOf(Math.round(day), start).toISOString().slice(0, 10) : day;
}

export function describeDay(day: number, start: Start): string {
  return start ? formatDate(dateOf(day, start)) : `day ${formatNumber(day, 0)}`;
}

/** The day so many calendar months on. Without a calendar, a month is 30 days. */
export function monthsOn(day: number, months: number, start: Start): number {
  if (!start) return day + (months % 12 ? months * 30 : (months / 12) * DAYS_PER_YEAR);
  const date = dateOf(day, start);
  const dayOfMonth = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0); // the last day of the month wanted
  date.setUTCDate(Math.min(dayOfMonth, date.getUTCDate()));
  return (date.getTime() - Date.parse(start)) / DAY_MS;
}
