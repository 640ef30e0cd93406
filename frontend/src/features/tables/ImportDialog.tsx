import { Download, FileUp } from "lucide-react";
import { useId, useRef, useState } from "react";
import type { Schemas } from "../../api/client";
import { useDownload } from "../../api/useDownload";
import { Button, LinkButton } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Notice } from "../../ui/Notice";
import { Segmented } from "../../ui/Segmented";
import { Failure, Loading } from "../../ui/States";
import { useSettled } from "../../ui/useSettled";
import { useEditor } from "../inputs/editor";
import { formContext } from "../inputs/names";
import type { Units } from "../units/units";
import { type Answers, recalled, remember } from "./answers";
import { Layout } from "./Layout";
import { Questions } from "./Questions";
import { type Source, templateAddress, usePreview } from "./queries";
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
      startDate={before.start_date}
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
  startDate?: string | null;
  preview: (read: Schemas["TableRead"], how: How) => Preview<T>;
  onUse: (document: T) => void;
}

/** A pasted or uploaded table. Nothing changes until the user has seen how it was read. */
export function TableDialog<T>(props: TableDialogProps<T>) {
  const { target, text = "", units, shownUnits, preview, onUse, onClose } = props;
  const id = useId();
  const download = useDownload();
  const chooser = useRef<HTMLInputElement>(null);
  // Until the user gives answers, those for the last table with these headings serve.
  const [given, setGiven] = useState<{ source: Source; answers?: Answers }>({ source: { text } });
  const [placing, setPlacing] = useState<"replace" | "append">(props.append ? "append" : "replace");
  const settled = useSettled(given);
  const context = { start_date: props.startDate };
  const plain = usePreview(target.kind, settled.source, context, units);
  const earlier = plain.data && !plain.isPlaceholderData ? recalled(target.kind, plain.data) : {};
  const sent = { ...context, ...(settled.answers ?? earlier) };
  const read = usePreview(target.kind, settled.source, sent, units);
  const answers = given.answers ?? earlier;
  const onAnswers = (answers: Answers) => setGiven({ ...given, answers });
  const isCurrent = settled === given && !plain.isFetching && !read.isFetching;
  // After a refused answer, such as a year half typed, its field must still be there.
  const shown = read.data ?? plain.data;
  const table = read.data?.table;
  const fileName = given.source.upload?.file.name;
  const how = { append: placing === "append", origin: fileName ?? "a pasted table" };
  const outcome = table && preview(table, how);

  function take(file: File | undefined) {
    if (file) setGiven({ source: { text: "", upload: { file, chosenAt: Date.now() } } });
  }

  function apply() {
    if (plain.data) remember(target.kind, plain.data, answers);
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
          <Button variant="primary" disabled={!outcome || !isCurrent} onClick={apply}>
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
          onChange={(event) => {
            // Lines may have moved, so their numbers no longer name the same rows.
            const kept = given.answers && { ...given.answers, skip_rows: "", keep_rows: "" };
            setGiven({ source: { text: event.target.value }, answers: kept });
          }}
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
          {...download.link(templateAddress(target.kind, shownUnits))}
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
      {Object.values(answers).some(Boolean) && (
        <Notice tone="info" action={<Button onClick={() => onAnswers({})}>Start again</Button>}>
          {given.answers
            ? "Your choices will be remembered for the next table with these headings."
            : "This is read with your choices for the last table with these headings."}
        </Notice>
      )}
      {download.error && <Failure title="The file could not be made" error={download.error} />}
      {read.error && <Failure title="The table could not be read" error={read.error} />}
      {shown && <Questions preview={shown} answers={answers} onChange={onAnswers} />}
      {shown && <Layout preview={shown} answers={answers} onChange={onAnswers} />}
      {read.isLoading && <Loading label="Reading" />}
      {table && outcome && <Understood read={table} outcome={outcome} shownUnits={shownUnits} />}
    </Dialog>
  );
}
