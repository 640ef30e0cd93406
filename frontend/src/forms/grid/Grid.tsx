// Not a library: Tabulator 6.7 and RevoGrid 4.28 both drop pasted rows past a table's end, blank the
// row under a block from Excel, and fail axe. Only the cell with the cursor holds a control.
import { Columns3, ListPlus, ListX } from "lucide-react";
import { type CSSProperties, type MouseEvent, useId, useRef, useState } from "react";
import { Button } from "../../ui/Button";
import { useWholeNumbers } from "../../ui/useWholeNumbers";
import { Control, choicesOf } from "../Control";
import { grouped, inShownTerms, isNumeric, toText } from "../entry";
import { labelOf } from "../labels";
import { Messages, Reading } from "../Messages";
import { helpOf } from "../mentions";
import { placeOf, same } from "../paths";
import type { Shape } from "../schema";
import { type FieldProps, problemsUnder, unitOf, useScope } from "../scope";
import { boundsOf, contains, isBlock, type Spot } from "./range";
import { blankColumns, Sheet } from "./sheet";
import { useGridInput } from "./useGridInput";
import "./Grid.css";

const PAGE_ROWS = 200;
const ROWS_IN_VIEW = 12;
const MOST_PROBLEMS_LISTED = 5;

/** A list of flat objects, or of plain values, as a spreadsheet. */
export function Grid({ shape, path, value, onChange }: FieldProps) {
  const id = useId();
  const scope = useScope();
  const table = useRef<HTMLTableElement>(null);
  const frame = useWholeNumbers<HTMLDivElement>();
  const [allColumns, setAllColumns] = useState(false);
  // As it was on opening, so that no column goes from under the cursor.
  const [blanks] = useState(() => blankColumns(shape, value));
  const [notes, setNotes] = useState<Record<string, string | undefined>>({});
  const sheet = new Sheet(shape, path, value, scope, allColumns, blanks);
  const { rows, columns } = sheet;
  const { readOnly } = scope;
  const canGrow = !readOnly && rows.length < sheet.mostRows;
  const rowCount = rows.length + Number(canGrow);
  const { actions, onPasteTable } = scope.tableExtras?.(path) ?? {};
  const onRows = (next: unknown[]) => onChange(next, path);
  const input = useGridInput({ table, sheet, rowCount, readOnly, onRows, onPasteTable });
  const { cursor } = input.range;
  const { top, bottom } = boundsOf(input.range);
  const first = cursor.row - (cursor.row % PAGE_ROWS);
  const shown = Array.from({ length: Math.min(PAGE_ROWS, rowCount - first) }, (_, n) => first + n);

  const problems = problemsUnder(scope, path).map((problem) => {
    const [row, key] = problem.path.slice(path.length);
    const column = columns.find((candidate) => candidate.key === key);
    const where = `Row ${Number(row) + 1}${column ? `, ${labelOf(column)}` : ""}: `;
    const message = inShownTerms(problem.message, column);
    return { row, key, near: column ?? shape, message: (row === undefined ? "" : where) + message };
  });

  function press(event: MouseEvent, spot: Spot) {
    // A second click in a cell places the caret.
    const editing = event.target === document.activeElement && !isBlock(input.range);
    if (event.button !== 0 || editing) return;
    if (!(event.target instanceof HTMLSelectElement)) event.preventDefault();
    (event.shiftKey ? input.extendTo : input.moveTo)(spot);
  }

  function cell(spot: Spot, column: Shape) {
    const place = [...path, ...sheet.stepsTo(spot)];
    const held = sheet.valueAt(spot);
    const fault = problems.find((p) => p.row === spot.row && (p.key ?? column.key) === column.key);
    const byDefault = held == null && spot.row < rows.length;
    const named = choicesOf(column, scope)?.find((c) => c.value === (held ?? column.default));
    const text = named?.label ?? toText(held ?? column.default, column, scope);
    const active = same(spot, cursor);
    return (
      <td
        key={column.key}
        className={isNumeric(column) ? "number" : undefined}
        data-place={placeOf(place)}
        data-default={byDefault}
        data-selected={contains(input.range, spot)}
        data-faulty={!!fault}
        title={fault?.message}
        onMouseDown={(event) => press(event, spot)}
        onMouseEnter={(event) =>
          event.buttons === 1 && table.current?.matches(":focus-within") && input.extendTo(spot)
        }
      >
        <span aria-hidden={active}>
          {(held != null || byDefault) && (isNumeric(column) ? grouped(text) : text)}
        </span>
        {active && (
          <Control
            aria-label={`${labelOf(column)}, row ${spot.row + 1}`}
            aria-invalid={!!fault}
            aria-describedby={`${id}-help`}
            shape={spot.row < rows.length ? column : { ...column, default: undefined }}
            value={held}
            onNote={(next) =>
              // It stays while the rest of the table is typed, until its own column is again.
              setNotes((before) => ({ ...before, [column.key]: next }))
            }
            onFocus={({ target }) => target instanceof HTMLInputElement && target.select()}
            onChange={(next) => onChange(sheet.withValues([[spot, next]]), place)}
          />
        )}
      </td>
    );
  }

  if (rowCount === 0) return <p className="muted">None.</p>;
  const activeColumn = columns[cursor.column];
  const selected = input.entered ? Math.min(bottom + 1, rows.length) - top : 0;
  return (
    <div
      className="grid"
      data-place={placeOf(path)}
      style={{ "--columns": columns.length } as CSSProperties}
    >
      <div ref={frame} className="grid-frame scrolls">
        <table
          ref={table}
          // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's own pattern
          role="grid"
          aria-label={labelOf(shape)}
          onKeyDown={input.onKeyDown}
          onFocus={input.onFocus}
        >
          <thead>
            <tr>
              <th scope="col">
                <span className="visually-hidden">Row</span>
              </th>
              {columns.map((column) => (
                <th
                  key={column.key}
                  scope="col"
                  className={isNumeric(column) ? "number" : undefined}
                  title={helpOf(column)}
                >
                  {labelOf(column)}{" "}
                  {unitOf(column, scope) && (
                    <span className="form-unit">({unitOf(column, scope)})</span>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row}>
                <th
                  scope="row"
                  onMouseDown={(event) => {
                    event.preventDefault();
                    const start = { row: event.shiftKey ? cursor.row : row, column: 0 };
                    input.select({ cursor: start, corner: { row, column: columns.length - 1 } });
                  }}
                >
                  {row < rows.length ? row + 1 : "New"}
                </th>
                {columns.map((column, index) => cell({ row, column: index }, column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Messages
        problems={
          input.refusal ? [{ message: input.refusal }] : problems.slice(0, MOST_PROBLEMS_LISTED)
        }
      />
      <Reading note={Object.values(notes).filter(Boolean).join(" ")} />
      <p id={`${id}-help`} className="form-help grid-help">
        <span className="grid-idle">
          {rows.length > ROWS_IN_VIEW && `${rows.length} rows. `}
          {!readOnly && "Type in a cell, or paste from Excel."}
        </span>
        <span className="grid-active">{activeColumn && helpOf(activeColumn)}</span>
      </p>
      <div className="grid-tools row screen-only">
        {!readOnly && actions}
        {!readOnly && sheet.hasSpareColumns && (
          <Button variant="quiet" icon={Columns3} onClick={() => setAllColumns(!allColumns)}>
            {allColumns ? "Fewer columns" : "More columns"}
          </Button>
        )}
        {canGrow && selected > 0 && (
          <Button variant="quiet" icon={ListPlus} onClick={() => onRows(sheet.withRowAt(top))}>
            Insert row
          </Button>
        )}
        {!readOnly && selected > 0 && (
          <Button
            variant="quiet"
            icon={ListX}
            onClick={() => onRows(rows.toSpliced(top, selected))}
          >
            {selected > 1 ? `Delete rows ${top + 1}–${top + selected}` : `Delete row ${top + 1}`}
          </Button>
        )}
        {first > 0 && (
          <Button variant="quiet" onClick={() => input.moveTo({ ...cursor, row: first - 1 })}>
            Earlier rows
          </Button>
        )}
        {first + PAGE_ROWS < rowCount && (
          <Button
            variant="quiet"
            onClick={() => input.moveTo({ ...cursor, row: first + PAGE_ROWS })}
          >
            Later rows
          </Button>
        )}
      </div>
    </div>
  );
}
