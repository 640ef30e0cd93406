import type { Schemas } from "../../api/client";
import { Fold } from "../../forms/Fold";
import { capitalised } from "../../ui/format";
import { Head, Table } from "../../ui/Table";
import { type Answers, itemsOf, withAnswer, without } from "./answers";

const LEFT_OUT = "-";
/** The reasons for leaving a row out that the user can overrule. */
const JUDGED = /^a (total|note)/;

interface LayoutProps {
  preview: Schemas["TablePreview"];
  answers: Answers;
  onChange: (answers: Answers) => void;
}

/** The file's columns and rows. Any column can be given a meaning and a unit, any row left out. */
export function Layout(props: LayoutProps) {
  const { columns, rows, table, questions } = props.preview;
  const unused = rows.filter((row) => row.left_out).length;
  const needsColumns = !table && questions.every(({ choices }) => choices.length === 0);
  return (
    <div className="stack">
      {columns.length > 0 && (
        <Fold title="Columns: set a meaning or a unit" opened={needsColumns}>
          <Columns {...props} />
        </Fold>
      )}
      {rows.length > 0 && (
        <Fold title={`Rows: ${unused || "none"} left out`}>
          <Rows {...props} />
        </Fold>
      )}
    </div>
  );
}

function Columns({ preview, answers, onChange }: LayoutProps) {
  const columns = new Map(preview.columns.map((column) => [column.key, column]));
  return (
    <Table label="Columns of the file">
      <Head titles={["Heading", "Meaning", "Unit"]} />
      <tbody>
        {[...columns.values()].map(({ key, heading, field, likely, unit }) => {
          const stated = itemsOf(answers, "meanings").find((item) => item.startsWith(`${key}=`));
          const [, statedMeaning, statedUnit] = stated?.match(/=([^(]*?)(?: \((.*)\))?$/) ?? [];
          const read = field ?? (preview.table ? null : likely);
          const meaning = statedMeaning ?? read?.replaceAll("_", " ") ?? LEFT_OUT;
          const state = (text: string) =>
            onChange(withAnswer(answers, "meanings", `${key}=${text}`));
          return (
            <tr key={key}>
              <th scope="row">{heading}</th>
              <td>
                <select
                  className="form-control"
                  aria-label={`Meaning of ${heading}`}
                  value={meaning}
                  onChange={({ target }) => state(target.value)}
                >
                  {[...new Set([LEFT_OUT, ...preview.meanings, meaning])].map((name) => (
                    <option key={name} value={name}>
                      {name === LEFT_OUT ? "Left out" : capitalised(name)}
                    </option>
                  ))}
                </select>
              </td>
              <td>
                <input
                  className="form-control"
                  aria-label={`Unit of ${heading}`}
                  disabled={meaning === LEFT_OUT}
                  value={statedUnit ?? ""}
                  placeholder={unit}
                  onChange={({ target }) => {
                    const typed = target.value.replace(/[();=]/g, "");
                    state(typed ? `${meaning} (${typed})` : meaning);
                  }}
                />
              </td>
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}

function Rows({ preview, answers, onChange }: LayoutProps) {
  const has = (option: string, key: string) => itemsOf(answers, option).includes(key);

  function use(key: string, wanted: boolean) {
    const [set, unset] = wanted ? ["keep_rows", "skip_rows"] : ["skip_rows", "keep_rows"];
    onChange(has(unset, key) ? without(answers, unset, key) : withAnswer(answers, set, key));
  }

  return (
    <Table label="Rows of the file">
      <Head titles={["Use", "Cells", "Why it is left out"]} />
      <tbody>
        {preview.rows.map(({ key, place, cells, left_out }) => {
          const isTold = has("skip_rows", key) || left_out.startsWith("you");
          const isUsed = has("keep_rows", key) || !(isTold ? has("skip_rows", key) : left_out);
          return (
            <tr key={place}>
              <td>
                <label className="row">
                  <input
                    type="checkbox"
                    checked={isUsed}
                    disabled={!isUsed && !isTold && !JUDGED.test(left_out)}
                    onChange={({ target }) => use(key, target.checked)}
                  />
                  {capitalised(place)}
                </label>
              </td>
              <td className={isUsed ? undefined : "muted"}>{cells.filter(Boolean).join(" · ")}</td>
              <td className="muted">{capitalised(left_out)}</td>
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}
