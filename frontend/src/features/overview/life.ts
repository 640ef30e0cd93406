import type { Schemas } from "../../api/client";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { formatMonth, formatNumber } from "../../ui/format";

export type Outlook = Schemas["ScenarioOutlook"];

export interface Life {
  /** Left from today, or from the start for a plan without dates. Absent when unknown. */
  years?: number;
  /** The forecast ends before the site fills, so `years` is only a lower bound. */
  atLeast?: boolean;
  text: string;
  note: string;
}

const DAY_MS = 86_400_000;

export function lifeOf({ forecast }: Outlook): Life {
  if (!forecast?.summary) return { text: "Not forecast yet", note: "" };
  const { has_dike, start_date, full_at, horizon } = forecast.summary;
  if (!has_dike) return { text: "No dike", note: "Its life needs a crest elevation" };
  const atLeast = full_at == null;
  const days = full_at ?? horizon;
  const lasting = (years: number, note: string) => {
    return { years, atLeast, text: `${atLeast ? "Over " : ""}${span(years)}`, note };
  };
  if (!start_date) return lasting(days / DAYS_PER_YEAR, "From its start; it has no dates");
  const end = Date.parse(start_date) + days * DAY_MS;
  const years = (end - Date.now()) / DAY_MS / DAYS_PER_YEAR;
  const month = formatMonth(end);
  if (years > 0) return lasting(years, `${atLeast ? "Not full by" : "Full in"} ${month}`);
  return atLeast
    ? { text: "Forecast has run out", note: `Not full by ${month}` }
    : { years: 0, text: "Full", note: `Since ${month}` };
}

export function span(years: number): string {
  if (years >= 1) return `${formatNumber(years, 1)} years`;
  const [count, unit] =
    years >= 1 / 12
      ? [Math.floor(years * 12), "month"]
      : [Math.floor(years * DAYS_PER_YEAR), "day"];
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

/** For sorting: the shortest life first, and unknown ones last. */
export function urgency(scenario: Outlook): number {
  return lifeOf(scenario).years ?? Number.MAX_VALUE;
}
