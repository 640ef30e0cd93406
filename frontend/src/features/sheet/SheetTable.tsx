import { useState } from "react";
import type { Schemas } from "../../api/client";
import { FieldLink } from "../../forms/Message";
import { Button } from "../../ui/Button";
import { formatNumber } from "../../ui/format";
import { Table } from "../../ui/Table";

/** Thousands of rows would slow every redraw, so the rest wait until they are asked for. */
const FIRST_ROWS = 300;

export function SheetTable({ table }: { table: Schemas["Table"] }) {
  const [showAll, setShowAll] = useState(false);
  const rows = showAll ? table.rows : table.rows.slice(0, FIRST_ROWS);
  const cut = rows.length < table.rows.length;
  const looks = table.columns.map((_, column) => lookOf(table.rows.map((row) => row[column])));
  // On a telephone, a column of sentences would push the numbers off the screen.
  const wordy = rows.some((row) => row.some((cell) => String(cell).length > 50));
  const long = table.rows.length > (wordy ? 8 : 15);
  const headings = table.columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
  return (
    <div className="sheet-table" data-long={long} data-wordy={wordy}>
      <h2>{table.title}</h2>
      <Table label={table.title} list={wordy}>
        <thead>
          <tr>
            {table.columns.map(({ title, unit }, column) => (
              <th key={column} scope="col" className={looks[column]}>
                {title} {unit && <span className="sheet-unit">({unit})</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td key={column} className={looks[column]} data-heading={headings[column]}>
                  {typeof cell === "number"
                    ? formatNumber(cell, table.columns[column]?.decimals)
                    : (cell ?? "–")}
                  {column === 0 && table.places?.[index] && (
                    <span className="screen-only">
                      {" "}
                      <FieldLink place={table.places[index]}>Edit</FieldLink>
                    </span>
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
      {(table.note || long) && (
        <footer className="row spread muted small">
          <p>{table.note}</p>
          {long && (
            <p className="row">
              Rows: {cut && `the first ${FIRST_ROWS} of `}
              {formatNumber(table.rows.length, 0)}
              {cut && <Button onClick={() => setShowAll(true)}>Show all</Button>}
            </p>
          )}
        </footer>
      )}
    </div>
  );
}

/** Numbers line up on the right, and short text such as a date stays on one line. */
function lookOf(cells: unknown[]): string | undefined {
  if (cells.some((cell) => typeof cell === "number")) return "number";
  return cells.every((cell) => String(cell).length <= 20) ? "short" : undefined;
}
