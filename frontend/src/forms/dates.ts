// Dates as people type them. They are stored as 2031-04-15.
import { formatDate } from "../ui/format";
import { MONTHS } from "./labels";
import type { Shape } from "./schema";

const IN_FIGURES = /^(\d{1,2})([/.-])(\d{1,2})\2(\d{4})$/;
const YEAR_FIRST = /^(\d{4})([/.-])(\d{1,2})\2(\d{1,2})$/;
const DAY_THEN_NAME = /^(?:(\d{1,2})[ -])?([a-z]+\.?),?[ -](\d{4})$/i;
const NAME_THEN_DAY = /^([a-z]+\.?) (\d{1,2}),? (\d{4})$/i;
const YEAR = /^(1[89]|2[01])\d\d$/;
/** These lie before the start, so 1995 is a year there. In other fields it is day 1995. */
const PAST = ["since", "built", "last_filled"];

/** As in the browser's own date boxes. */
const MONTH_FIRST =
  new Intl.DateTimeFormat().formatToParts(0).find(({ type }) => /^(day|month)$/.test(type))
    ?.type === "month";

/** 3 for "Mar" or "March". */
export function monthNamed(text: string): number | undefined {
  const [, start] = /^\s*([a-z]{3})[a-z]{0,6}\.?\s*$/.exec(text.toLowerCase()) ?? [];
  return MONTHS.findIndex((month) => month.toLowerCase() === start) + 1 || undefined;
}

function dateOf(year = "", month: string | number = "", day = "1"): string | undefined {
  const text = `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}

/** The dates that a text may mean: none, one, or two with the browser's own order first. */
export function datesIn(text: string): string[] {
  const [, first, , second, year] = IN_FIGURES.exec(text) ?? [];
  const either = [dateOf(year, first, second), dateOf(year, second, first)];
  const [sorted, named, spoken] = [YEAR_FIRST, DAY_THEN_NAME, NAME_THEN_DAY].map((form) =>
    form.exec(text),
  );
  const dates = [
    ...(MONTH_FIRST ? either : either.toReversed()),
    sorted && dateOf(sorted[1], sorted[3], sorted[4]),
    named && dateOf(named[3], monthNamed(named[2] ?? ""), named[1]),
    spoken && dateOf(spoken[3], monthNamed(spoken[1] ?? ""), spoken[2]),
  ];
  return [...new Set(dates)].filter((date) => typeof date === "string");
}

/** A typed time that has two meanings: the one that is taken, and a note that says so. */
export function doubtfulMoment(text: string, { key }: Shape, start?: string | null) {
  const [date, other] = datesIn(text);
  if (date && other) {
    const note = `${text} is read as ${formatDate(date)}. If it is ${formatDate(other)}, type that.`;
    return { value: date, note };
  }
  if (!start || !YEAR.test(text)) return undefined;
  if (PAST.includes(key))
    return { value: `${text}-01-01`, note: `${text} is read as 1 Jan ${text}.` };
  const note = `${text} is read as days from the start. For the year, type 1/1/${text}.`;
  return { value: Number(text), note };
}
