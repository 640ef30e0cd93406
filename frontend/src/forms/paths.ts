/** Steps into a document, such as `["schedule", "lifts", 2, "time"]`. */
export type Path = (string | number)[];

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function getAt(value: unknown, path: Path): unknown {
  return path.reduce((inner, step) => Object(inner)[step], value);
}

/** A copy with one place changed. `undefined` removes a field, so that its default applies. */
export function setAt<T>(value: T, [step, ...rest]: Path, to: unknown): T {
  if (step === undefined) return to as T;
  const copy = Object(Array.isArray(value) ? [...value] : { ...value });
  copy[step] = setAt(copy[step] ?? (typeof rest[0] === "number" ? [] : {}), rest, to);
  if (copy[step] === undefined && typeof step === "string") delete copy[step];
  return copy;
}

/** The path as the server names it in a problem: `schedule.lifts[2].time`. */
export function placeOf(path: Path): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
}

export function pathOf(place: string): Path {
  return [...place.matchAll(/\[(\d+)\]|[^.[\]]+/g)].map(([name, index]) => (index ? +index : name));
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((step, index) => path[index] === step);
}

/** Deep equality, in which a missing field equals null. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b || (a == null && b == null)) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => same(item, b[index]));
  }
  return isFields(a) && isFields(b) && Object.keys({ ...a, ...b }).every((k) => same(a[k], b[k]));
}
