import { FileUp } from "lucide-react";
import { useState } from "react";
import type { Path } from "../../forms/paths";
import { Button } from "../../ui/Button";
import type { Kind } from "../runs/kinds";
import type { RunInput } from "../runs/queries";
import { TableDialog } from "../tables/ImportDialog";
import type { Units } from "../units/units";

/** The tables that the server has a reader for, by their field. */
const TARGETS = {
  increments: {
    kind: "oedometer",
    title: "Import oedometer tests",
    hint: "Each load’s stress and void ratio, with t50, t90 or cv if known, or an AGS4 file.",
    canAppend: true,
  },
  borings: {
    kind: "borings",
    title: "Import borings",
    hint: "Samples down each boring, with water content or void ratio.",
    canAppend: true,
  },
} as const;

type Field = keyof typeof TARGETS;

/** Lets an analysis take laboratory tables from a file, or pasted with their headings. */
export function useImports(
  kind: Kind,
  value: RunInput,
  units: Units,
  onUse: (next: RunInput) => void,
) {
  const [importing, setImporting] = useState<{ field: Field; text?: string; append?: boolean }>();

  function tableExtras([key, deeper]: Path) {
    if (deeper !== undefined || !Object.hasOwn(TARGETS, String(key))) return undefined;
    const field = key as Field;
    return {
      actions: (
        <Button variant="quiet" icon={FileUp} onClick={() => setImporting({ field })}>
          {TARGETS[field].title}
        </Button>
      ),
      onPasteTable: (text: string, append: boolean) => setImporting({ field, text, append }),
    };
  }

  const dialog = importing && (
    <TableDialog
      target={TARGETS[importing.field]}
      text={importing.text}
      append={importing.append}
      units={value.units}
      shownUnits={units}
      preview={(read, { append }) => {
        const { field } = importing;
        const before = (append && (value[field] as unknown[] | undefined)) || [];
        const next = { ...value, [field]: [...before, ...read[field]] };
        return { filled: [[field]], form: { schema: kind.input_schema, value: next } };
      }}
      onUse={onUse}
      onClose={() => setImporting(undefined)}
    />
  );
  return { tableExtras, dialog };
}
