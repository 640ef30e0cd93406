import { getAt, isFields, type Path, same } from "../../forms/paths";

/** The steps into values of one build, or nothing if they can only be compared whole. */
function commonSteps(...values: unknown[]): Path | undefined {
  if (values.every(isFields)) {
    // Two laws have different fields, so half of one and half of the other is no law.
    const oneLaw = values.every(({ law }) => law === values[0]?.law);
    return oneLaw ? Object.keys(Object.assign({}, ...values)) : undefined;
  }
  const [first] = values;
  const alike = (value: unknown) => Array.isArray(value) && value.length === Object(first).length;
  return Array.isArray(first) && values.every(alike) ? [...first.keys()] : undefined;
}

/** How many rows two lists start with in common. */
function sharedRows(a: unknown[], b: unknown[]): number {
  const first = a.findIndex((row, index) => index >= b.length || !same(row, b[index]));
  return first < 0 ? a.length : first;
}

/** The places at which two documents differ. */
export function differences(a: unknown, b: unknown, path: Path = []): Path[] {
  if (same(a, b)) return [];
  const steps = commonSteps(a, b);
  if (!steps) return [path];
  return steps.flatMap((step) => differences(getAt(a, [step]), getAt(b, [step]), [...path, step]));
}

/** Two people's changes to `base` in one document. Where they clash, `mine` stands. */
export function merge<T>(base: T, mine: T, theirs: T): { merged: T; clashes: Path[] } {
  const clashes: Path[] = [];
  function join(was: unknown, my: unknown, their: unknown, path: Path): unknown {
    if (same(was, my)) return their;
    if (same(was, their) || same(my, their)) return my;
    const steps = commonSteps(was, my, their);
    if (!steps && Array.isArray(was) && Array.isArray(my) && Array.isArray(their)) {
      return joinResized(was, my, their, path);
    }
    if (!steps) {
      clashes.push(path);
      return my;
    }
    const joined = steps.map((step) => [
      step,
      join(getAt(was, [step]), getAt(my, [step]), getAt(their, [step]), [...path, step]),
    ]);
    return Array.isArray(my) ? joined.map(([, value]) => value) : Object.fromEntries(joined);
  }
  /** Rows were added or removed. Those before and after that stretch still line up. */
  function joinResized(was: unknown[], my: unknown[], their: unknown[], path: Path): unknown[] {
    const resized = [my, their].filter((list) => list.length !== was.length);
    const head = Math.min(...resized.map((list) => sharedRows(was, list)));
    const tail = Math.min(
      ...resized.map((list) => sharedRows(was.slice(head).reverse(), list.slice(head).reverse())),
    );
    const row = (at: number) =>
      join(was.at(at), my.at(at), their.at(at), [...path, at < 0 ? their.length + at : at]);
    const [old, mine, theirs] = [was, my, their].map((list) =>
      list.slice(head, list.length - tail),
    );
    const onlyTheirs = same(old, mine);
    if (!onlyTheirs && !same(old, theirs) && !same(mine, theirs)) clashes.push(path);
    return [
      ...Array.from({ length: head }, (_, n) => row(n)),
      ...((onlyTheirs ? theirs : mine) ?? []),
      ...Array.from({ length: tail }, (_, n) => row(n - tail)),
    ];
  }

  return { merged: join(base, mine, theirs, []) as T, clashes };
}
