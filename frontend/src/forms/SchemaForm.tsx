import type { Units } from "../features/units/units";
import { Contents } from "./fields";
import { getAt, type Path, pathOf, setAt } from "./paths";
import { blank, descend, type JsonSchema, rootShape, type Shape } from "./schema";
import { type FormContext, type Scope, ScopeContext } from "./scope";
import "./SchemaForm.css";

export type { FormContext, JsonSchema };

export interface SchemaFormProps<T> {
  /** The JSON schema of a model. Its references must point inside it. */
  schema: JsonSchema;
  value: T;
  /** Called at each keystroke. Text such as "6 in" stays text, for the server to read. */
  onChange: (value: T, edited: Path) => void;
  /** The units that `value` is in. */
  units: Units;
  /** The units to show and type in, if they differ. */
  shownUnits?: Units;
  /** From an `ApiError`. Each place is a path into `value`. */
  problems?: { place: string; message: string }[];
  context?: FormContext;
  readOnly?: boolean;
  /** Edit only the object or list at this path. */
  at?: Path;
  /** Show just these fields or groups of fields, or all but those. */
  only?: string[];
  omit?: string[];
  tableExtras?: Scope["tableExtras"];
}

/** The program sets these, not the user. */
const BOOKKEEPING = ["units", "format_version"];

const isAmong = (names: string[], field: Shape) =>
  names.some((name) => name === field.key || name === field["x-group"]);

/** What the fields of one form share. */
export function scopeOf(form: Omit<SchemaFormProps<unknown>, "schema" | "value" | "onChange">) {
  const { units, shownUnits = units, context = {}, problems = [], readOnly = false } = form;
  return {
    units,
    shownUnits,
    context,
    problems: problems.map(({ place, message }) => ({ path: pathOf(place), message })),
    readOnly,
    tableExtras: form.tableExtras,
  } satisfies Scope;
}

/** A form for any of the server's models. */
export function SchemaForm<T>(props: SchemaFormProps<T>) {
  const { schema, value, onChange, at = [], only, omit = [] } = props;
  const root = rootShape(schema);
  const [shape, part] = descend(root, value, at);

  function change(next: unknown, edited: Path) {
    // The way to `at` may lead through defaults, which must be written out with the change.
    let whole = value;
    for (let depth = 1; depth < at.length; depth++) {
      const way = at.slice(0, depth);
      if (getAt(whole, way) === undefined) whole = setAt(whole, way, descend(root, whole, way)[1]);
    }
    onChange(setAt(whole, at, next), edited);
  }

  const hidden = [...BOOKKEEPING, ...omit];
  const partial = only || omit.length > 0 || at.length === 0;
  return (
    <ScopeContext value={scopeOf(props)}>
      <div className="form">
        <Contents
          shape={shape}
          path={at}
          value={part}
          onChange={change}
          show={
            partial ? (field) => (only ? isAmong(only, field) : !isAmong(hidden, field)) : undefined
          }
        />
      </div>
    </ScopeContext>
  );
}

/** A value to start a form from. Fields left out take the server's defaults. */
export function blankValue(schema: JsonSchema): Record<string, unknown> {
  return blank(rootShape(schema)) as Record<string, unknown>;
}
