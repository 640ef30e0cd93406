import { type Fields, getAt, isFields, type Path } from "./paths";

export interface Unit {
  us: string;
  si: string;
  us_in_si: number;
  /** For a temperature, whose scales have different zeros. */
  us_at_si_zero?: number;
  /** How many of these make one of the stored unit, if they are not the same. */
  per?: { us: number; si: number };
}

/** Weather is stored in feet or metres like any depth, but nobody reads it so. */
const WEATHER_DEPTH: Unit = { us: "in", si: "mm", us_in_si: 0.3048, per: { us: 12, si: 1000 } };

/** A share is stored as 0.15, and shown and typed as 15. */
const PERCENT: Unit = { us: "%", si: "%", us_in_si: 1, per: { us: 100, si: 100 } };

/** The parts of JSON Schema that our models use. */
export interface JsonSchema {
  $ref?: string;
  type?: string;
  format?: string;
  title?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  items?: JsonSchema;
  minItems?: number;
  maxItems?: number;
  maxLength?: number;
  maximum?: number;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  discriminator?: { propertyName: string };
  "x-unit"?: Unit;
  "x-moment"?: boolean;
  "x-percent"?: boolean;
  // These are declared with `Shown`, in core/fields.py.
  "x-fold"?: string;
  "x-group"?: string;
  "x-choices"?: Record<string, string>;
}

/** A schema with its reference followed and "or null" taken out. */
export interface Shape extends JsonSchema {
  /** The schema that references point into. */
  root: JsonSchema;
  /** The name of the field. */
  key: string;
  label?: string;
  /** The name of the field's own model, if it is one. */
  model: string;
  /** The fields of the model that it belongs to. */
  siblings?: JsonSchema["properties"];
  nullable: boolean;
  needed: boolean;
}

export function rootShape(root: JsonSchema): Shape {
  return resolve(root, { root, key: "", model: "", nullable: false, needed: true });
}

function resolve(schema: JsonSchema, known: Shape): Shape {
  const { $ref, anyOf, title, ...own } = schema;
  const shape = { ...own, ...known };
  if ($ref) return resolve(getAt(known.root, $ref.split("/").slice(1)) as JsonSchema, shape);
  if (!anyOf) return { ...shape, model: schema.properties ? (title ?? "") : "" };
  const kinds = anyOf.filter((kind) => kind.type !== "null");
  shape.nullable ||= kinds.length < anyOf.length;
  const [first = {}] = kinds;
  return kinds.length > 1 && !first.type ? { ...shape, oneOf: kinds } : resolve(first, shape);
}

function inner(parent: Shape, schema: JsonSchema, key: string, needed: boolean): Shape {
  const known = { root: parent.root, key, label: schema.title, model: "", nullable: false, needed };
  const shape = resolve(schema, { ...known, siblings: parent.properties ?? parent.siblings });
  if (shape["x-percent"]) return { ...shape, "x-unit": PERCENT };
  const isWeather = /^(rainfall|evaporation)$/.test(key) && shape["x-unit"]?.si === "m";
  return isWeather ? { ...shape, "x-unit": WEATHER_DEPTH } : shape;
}

/** The fields that a user may set, which leaves out a union's tag. */
export function fieldsOf(shape: Shape): Shape[] {
  return Object.entries(shape.properties ?? {})
    .map(([key, schema]) => inner(shape, schema, key, shape.required?.includes(key) ?? false))
    .filter((field) => field.const === undefined);
}

export function itemOf(list: Shape): Shape {
  const item = inner(list, list.items ?? {}, list.key, true);
  return { "x-unit": list["x-unit"], "x-choices": list["x-choices"], ...item, label: list.label };
}

export function variantsOf(union: Shape): Shape[] {
  return (union.oneOf ?? []).map((schema) => inner(union, schema, union.key, true));
}

/** The field that tells this variant of a union from the others. */
export function tagOf(union: Shape, variant: Shape): JsonSchema | undefined {
  return variant.properties?.[union.discriminator?.propertyName ?? ""];
}

export function variantFor(union: Shape, value: unknown): Shape | undefined {
  const given = isFields(value) ? value : {};
  const tag = union.discriminator?.propertyName;
  return variantsOf(union).find((variant) =>
    tag
      ? tagOf(union, variant)?.const === given[tag]
      : Object.keys(given).every((key) => key in (variant.properties ?? {})),
  );
}

export function isScalar(shape: Shape): boolean {
  return !shape.properties && !shape.oneOf && shape.type !== "array";
}

export function stepInto(shape: Shape, value: unknown, step: Path[number]): Shape | undefined {
  const here = (shape.oneOf && variantFor(shape, value)) || shape;
  return typeof step === "number" ? itemOf(here) : fieldsOf(here).find(({ key }) => key === step);
}

/** The shape at `path` in `value`, and what stands there, or else its default. */
export function descend(shape: Shape, value: unknown, [step, ...rest]: Path): [Shape, unknown] {
  const present = value === undefined ? shape.default : value;
  if (step === undefined) return [shape, present];
  const next = stepInto(shape, present, step);
  if (!next) throw new Error(`${shape.model} has no field '${step}'.`);
  return descend(next, getAt(present, [step]), rest);
}

/** The least that a form needs to start from: tags, and the objects and lists that must be there. */
export function blank(shape: Shape): unknown {
  if (shape.default != null) return shape.default;
  const [variant] = variantsOf(shape);
  if (variant) return blank(variant);
  if (shape.type === "array") {
    const item = itemOf(shape);
    return shape.minItems && !isTable(shape) && !isScalar(item) ? [blank(item)] : [];
  }
  if (!shape.properties) return undefined;
  const value: Fields = {};
  for (const [key, schema] of Object.entries(shape.properties)) {
    if (schema.const !== undefined) value[key] = schema.const;
  }
  for (const field of fieldsOf(shape)) {
    if (field.needed && !isScalar(field)) value[field.key] = blank(field);
  }
  return value;
}

/** A list that reads as rows and columns. */
export function isTable(list: Shape): boolean {
  const item = itemOf(list);
  return !!item.properties && fieldsOf(item).every(isScalar);
}
