import { Download, FileUp } from "lucide-react";
import { useId, useRef, useState } from "react";
import type { Schemas } from "../../api/client";
import { Button, LinkButton } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Segmented } from "../../ui/Segmented";
import { Loading } from "../../ui/States";
import { useSettled } from "../../ui/useSettled";
import { useEditor } from "../inputs/editor";
import { formContext } from "../inputs/names";
import type { Units } from "../units/units";
import { Questions } from "./Questions";
import { type Answers, type Source, templateAddress, useTableRead } from "./queries";
import { type How, type TableTarget, withTable } from "./targets";
import { type Preview, Understood } from "./Understood";
import "./ImportDialog.css";

interface ImportDialogProps {
  target: TableTarget;
  /** What was pasted into a table, to start from. */
  text?: string;
  /** It was pasted under the last row. */
  append?: boolean;
  onClose: () => void;
}

/** A table for the scenario being edited. */
export function ImportDialog(props: ImportDialogProps) {
  const { scenario: before, edit, schema, shownUnits } = useEditor();
  return (
    <TableDialog
      {...props}
      units={before.units}
      shownUnits={shownUnits}
      preview={(read, how) => {
        const { scenario, ...rest } = withTable(before, props.target, read, how);
        return { ...rest, form: { schema, value: scenario, context: formContext(scenario) } };
      }}
      onUse={edit}
    />
  );
}

interface TableDialogProps<T> extends ImportDialogProps {
  /** Those of the document that takes the table. */
  units: Units;
  shownUnits: Units;
  preview: (read: Schemas["TableRead"], how: How) => Preview<T>;
  onUse: (document: T) => void;
}

/** A pasted or uploaded table. Nothing changes until the user has seen how it was read. */
export function TableDialog<T>(props: TableDialogProps<T>) {
  const { target, text = "", units, shownUnits, preview, onUse, onClose } = props;
  const id = useId();
  const chooser = useRef<HTMLInputElement>(null);
  const [given, setGiven] = useState<{ source: Source; answers: Answers }>({
    source: { text },
    answers: {},
  });
  const [placing, setPlacing] = useState<"replace" | "append">(props.append ? "append" : "replace");
  const settled = useSettled(given);
  const read = useTableRead(target.kind, settled.source, settled.answers, units);
  const fileName = given.source.upload?.file.name;
  const how = { append: placing === "append", origin: fileName ?? "a pasted table" };
  const outcome = read.data && preview(read.data, how);

  function take(file: File | undefined) {
    if (file)
      setGiven({ source: { text: "", upload: { file, chosenAt: Date.now() } }, answers: {} });
  }

  function apply() {
    if (outcome) onUse(outcome.form.value);
    onClose();
  }

  return (
    <Dialog
      title={target.title}
      onClose={onClose}
      actions={
        <>
          {target.gives_rows && (
            <Segmented
              label="The rows already there"
              options={[
                { value: "replace", label: "Replace all rows" },
                { value: "append", label: "Add to them" },
              ]}
              value={placing}
              onChange={setPlacing}
            />
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" disabled={!outcome || settled !== given} onClick={apply}>
            Use this table
          </Button>
        </>
      }
    >
      <div className="import form-field">
        <label htmlFor={id}>Paste cells with their headings, or drop a file</label>
        <textarea
          id={id}
          className="form-control"
          rows={4}
          wrap="off"
          value={given.source.text}
          placeholder={fileName}
          onChange={(event) => setGiven({ ...given, source: { text: event.target.value } })}
          onDrop={(event) => {
            if (event.dataTransfer.files.length > 0) event.preventDefault();
            take(event.dataTransfer.files[0]);
          }}
        />
        <p className="form-help">
          {target.hint} Name each unit in its heading. A file may be CSV or an Excel workbook.
        </p>
      </div>
      <div className="row">
        <Button icon={FileUp} onClick={() => chooser.current?.click()}>
          Choose a file
        </Button>
        <LinkButton
          variant="quiet"
          icon={Download}
          to={templateAddress(target.kind, shownUnits)}
          download
        >
          Blank template
        </LinkButton>
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ target }) => {
            take(target.files?.[0]);
            target.value = "";
          }}
        />
      </div>
      <Questions
        error={read.error}
        warnings={read.data?.warnings}
        answers={given.answers}
        onChange={(answers) => setGiven({ ...given, answers })}
      />
      {read.isFetching && <Loading label="Reading" />}
      {read.data && outcome && (
        <Understood read={read.data} outcome={outcome} shownUnits={shownUnits} />
      )}
    </Dialog>
  );
}
