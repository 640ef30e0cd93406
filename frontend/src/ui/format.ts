// Numbers and dates read the same on every machine, as they do in the sheets from the server.
const LOCALE = "en-US";

const significant = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 4 });
const moment = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const day = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium" });
const fixed = new Map<number, Intl.NumberFormat>();

/** With `decimals` digits after the point, or else four significant ones. */
export function formatNumber(value: number, decimals?: number | null): string {
  if (decimals == null) {
    const size = Math.abs(value);
    if (size === 0) return "0";
    if (size < 1e-3 || size >= 1e12) return value.toExponential(3);
    return size >= 1e4 ? formatNumber(value, 0) : significant.format(value);
  }
  const format =
    fixed.get(decimals) ??
    new Intl.NumberFormat(LOCALE, {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: "negative",
    });
  fixed.set(decimals, format);
  return format.format(value);
}

export function formatMoment(iso: string): string {
  return moment.format(new Date(iso));
}

export function formatDay(iso: string): string {
  return day.format(new Date(iso));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const calendarDay = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/** "15 Apr 2031", for a date that has no time of day. */
export function formatDate(date: Date | string): string {
  return calendarDay.format(new Date(date));
}
