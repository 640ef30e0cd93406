import type { Schemas } from "../../api/client";
import { words } from "../../forms/labels";
import { placeOf } from "../../forms/paths";
import { SchemaForm } from "../../forms/SchemaForm";
import { Notice } from "../../ui/Notice";
import { useEditor } from "../inputs/editor";
import { formContext } from "../inputs/names";
import type { Outcome } from "./targets";

/** Which column became what, what was left out, and the rows as they will stand. */
export function Understood({ read, outcome }: { read: Schemas["TableRead"]; outcome: Outcome }) {
  const { schema, shownUnits } = useEditor();
  const { scenario, filled, note } = outcome;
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
      {[...read.warnings, ...(note ? [note] : [])].map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <div className="tiles">
        {filled.map((path) => (
          <SchemaForm
            key={placeOf(path)}
            readOnly
            schema={schema}
            value={scenario}
            at={path}
            units={scenario.units}
            shownUnits={shownUnits}
            context={formContext(scenario)}
            onChange={() => undefined}
          />
        ))}
      </div>
    </section>
  );
}
