import { FileUp } from "lucide-react";
import { useState } from "react";
import type { Path } from "../../forms/paths";
import { Button } from "../../ui/Button";
import type { Kind } from "../runs/kinds";
import type { RunInput } from "../runs/queries";
import { TableDialog } from "../tables/ImportDialog";
import { useTargets } from "../tables/queries";
import { type TableTarget, withRows } from "../tables/targets";
import type { Units } from "../units/units";

/** Lets an analysis take laboratory tables from a file, or pasted with their headings. */
export function useImports(
  kind: Kind,
  value: RunInput,
  units: Units,
  onUse: (next: RunInput) => void,
) {
  const targetAt = useTargets();
  const [importing, setImporting] = useState<{
    target: TableTarget;
    text?: string;
    append?: boolean;
  }>();

  function tableExtras(path: Path) {
    const target = targetAt(path);
    if (!target?.gives_rows) return undefined;
    return {
      actions: (
        <Button variant="quiet" icon={FileUp} onClick={() => setImporting({ target })}>
          {target.title}
        </Button>
      ),
      onPasteTable: (text: string, append: boolean) => setImporting({ target, text, append }),
    };
  }

  const dialog = importing && (
    <TableDialog
      {...importing}
      units={value.units}
      shownUnits={units}
      preview={(read, how) => {
        const { value: next, filled } = withRows(value, importing.target, read, how);
        return { filled, form: { schema: kind.input_schema, value: next } };
      }}
      onUse={onUse}
      onClose={() => setImporting(undefined)}
    />
  );
  return { tableExtras, dialog };
}
