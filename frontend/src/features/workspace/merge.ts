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
  return { merged: join(base, mine, theirs, []) as T, clashes };
}
