import { FileUp } from "lucide-react";
import { useState } from "react";
import { getAt, placeOf } from "../../forms/paths";
import { SchemaForm, type SchemaFormProps } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { ImportDialog } from "../tables/ImportDialog";
import { useTargets } from "../tables/queries";
import type { TableTarget } from "../tables/targets";
import { useEditor } from "./editor";
import { followRenaming, formContext, type Scenario } from "./names";

type Part = Pick<SchemaFormProps<Scenario>, "at" | "only" | "omit">;

/** The form for one part of the scenario being edited. */
export function ScenarioForm(part: Part) {
  const { scenario, edit, schema, shownUnits, problems, readOnly } = useEditor();
  const targetAt = useTargets();
  const [importing, setImporting] = useState<{
    target: TableTarget;
    text?: string;
    append?: boolean;
  }>();
  return (
    <>
      <SchemaForm
        {...part}
        schema={schema}
        value={scenario}
        units={scenario.units}
        shownUnits={shownUnits}
        problems={problems}
        readOnly={readOnly}
        context={formContext(scenario)}
        onChange={(next, edited) => {
          // The keystrokes in one box are one step to undo; each change to a whole table is its own.
          const typed = !(getAt(next, edited) instanceof Object);
          edit(followRenaming(scenario, next, edited), typed ? placeOf(edited) : undefined);
        }}
        tableExtras={(path) => {
          const target = targetAt(path);
          return (
            target && {
              actions: (
                <Button variant="quiet" icon={FileUp} onClick={() => setImporting({ target })}>
                  Import a table
                </Button>
              ),
              onPasteTable: (text, append) => setImporting({ target, text, append }),
            }
          );
        }}
      />
      {importing && <ImportDialog {...importing} onClose={() => setImporting(undefined)} />}
    </>
  );
}
