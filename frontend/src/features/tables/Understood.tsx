import type { Schemas } from "../../api/client";
import { words } from "../../forms/labels";
import { placeOf } from "../../forms/paths";
import { SchemaForm, type SchemaFormProps } from "../../forms/SchemaForm";
import { HelpLink } from "../../ui/Help";
import { Notice } from "../../ui/Notice";
import type { Units } from "../units/units";
import { useReworded } from "./Questions";
import type { Outcome } from "./targets";

/** A document as it will stand with the table in it. */
export interface Preview<T> extends Omit<Outcome, "scenario"> {
  form: Pick<SchemaFormProps<T>, "schema" | "value" | "context">;
}

interface UnderstoodProps<T> {
  read: Schemas["TableRead"];
  outcome: Preview<T>;
  shownUnits: Units;
}

/** Which column became what, what was left out, and the rows as they will stand. */
export function Understood<T>({ read, outcome, shownUnits }: UnderstoodProps<T>) {
  const { form, filled, note } = outcome;
  const reworded = useReworded();
  return (
    <section className="stack" aria-label="What was understood">
      <h3>What was understood</h3>
      <ul className="small">
        {read.columns.map(({ heading, field, unit }, index) => (
          <li key={index}>
            “{heading}” {field ? `is the ${words(field).toLowerCase()}` : "is left out"}
            {field && unit && `, in ${unit}`}.
          </li>
        ))}
        {read.skipped.map(({ place, message }) => (
          <li key={place}>
            Left out {place}: {message}
          </li>
        ))}
      </ul>
      {[...read.warnings.map(reworded), ...(note ? [note] : [])].map((warning) => (
        <Notice key={warning} tone="warning">
          <p>
            {warning} <HelpLink topic="data.md#warnings" />
          </p>
        </Notice>
      ))}
      <div className="tiles">
        {filled.map((path) => (
          <SchemaForm
            key={placeOf(path)}
            readOnly
            {...form}
            at={path}
            units={read.units}
            shownUnits={shownUnits}
            onChange={() => undefined}
          />
        ))}
      </div>
    </section>
  );
}
