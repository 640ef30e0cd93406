import { Fragment, type ReactNode } from "react";
import { Link } from "react-router";
import { Prose } from "../../ui/Prose";
import { Table } from "../../ui/Table";
import { choicesOf, modelName, type Shape } from "./openapi";

export function modelAddress(name: string): string {
  return `/reference/models/${encodeURIComponent(name)}`;
}

/** A type in words, with links to the models in it. */
export function TypeOf({ shape }: { shape: Shape }) {
  return choicesOf(shape).map((choice, index) => (
    <Fragment key={index}>
      {index > 0 && " or "}
      {describe(choice)}
    </Fragment>
  ));
}

function describe(shape: Shape): ReactNode {
  const name = modelName(shape);
  if (name) return <Link to={modelAddress(name)}>{name}</Link>;
  const values = shape.enum ?? (shape.const === undefined ? undefined : [shape.const]);
  if (values) return <code>{values.map((value) => JSON.stringify(value)).join(" | ")}</code>;
  const { items, additionalProperties: members } = shape;
  const inner = items ?? (typeof members === "object" ? members : undefined);
  if (!inner) return shape.format ?? shape.type ?? "anything";
  return (
    <>
      {items ? "list" : "object"} of <TypeOf shape={inner} />
    </>
  );
}

export interface FieldRow {
  name: string;
  shape: Shape;
  required?: boolean;
  description?: string;
  /** Where a parameter goes: path, query or header. */
  place?: string;
}

export function fieldsOf({ properties = {}, required = [] }: Shape): FieldRow[] {
  return Object.entries(properties).map(([name, shape]) => ({
    name,
    shape,
    required: required.includes(name),
  }));
}

export function FieldTable({ label, fields }: { label: string; fields: FieldRow[] }) {
  return (
    <div className="reference-fields">
      <Table label={label}>
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Type</th>
            <th scope="col">Meaning</th>
          </tr>
        </thead>
        <tbody>
          {fields.map(({ name, shape, required, place, description = shape.description }) => (
            <tr key={`${place} ${name}`}>
              <td>
                <code>{name}</code>
                <p className="muted small">
                  {[place && `in the ${place}`, required && "required"].filter(Boolean).join(", ")}
                </p>
              </td>
              <td>
                <TypeOf shape={shape} />
              </td>
              <td>
                <Prose text={description} />
                <p className="muted small">{particulars(shape)}</p>
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
    </div>
  );
}

const BOUNDS = {
  exclusiveMinimum: "above",
  minimum: "at least",
  exclusiveMaximum: "below",
  maximum: "at most",
} as const;

function particulars(shape: Shape): string {
  const all: Shape = Object.assign({}, ...choicesOf(shape), shape);
  const unit = all["x-unit"] ?? all.items?.["x-unit"];
  return [
    unit && (unit.us === unit.si ? `in ${unit.si}` : `in ${unit.us} or ${unit.si}`),
    ...Object.entries(BOUNDS).map(([key, words]) => key in all && `${words} ${all[key as never]}`),
    all.default != null && `default ${JSON.stringify(all.default)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}
