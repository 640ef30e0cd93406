import { datesIn, monthNamed } from "../dates";
import { fromText, isMonth, isNumeric, toText } from "../entry";
import { words } from "../labels";
import { getAt, type Path, same, setAt } from "../paths";
import { blank, fieldsOf, isScalar, itemOf, type Shape } from "../schema";
import { problemsUnder, type Scope } from "../scope";
import type { Spot } from "./range";

const MOST_COLUMNS_IN_VIEW = 8;

/** Optional columns that a wide table's rows leave blank. They would push used ones out of view. */
export function blankColumns(list: Shape, value: unknown): string[] {
  const fields = fieldsOf(itemOf(list)).filter((field) => !field["x-fold"]);
  const rows = Array.isArray(value) ? value : [];
  if (rows.length === 0 || fields.length <= MOST_COLUMNS_IN_VIEW) return [];
  const isBlank = ({ key }: Shape) => rows.every((row) => getAt(row, [key]) == null);
  return fields.filter((field) => field.nullable && isBlank(field)).map(({ key }) => key);
}

/** A list seen as rows and columns. A list of plain values has one column. */
export class Sheet {
  readonly rows: unknown[];
  readonly columns: Shape[];
  /** Whether some rarely used columns can be hidden. */
  readonly hasSpareColumns: boolean;
  readonly mostRows: number;
  private readonly item: Shape;
  private readonly scope: Scope;

  constructor(
    list: Shape,
    path: Path,
    value: unknown,
    scope: Scope,
    allColumns: boolean,
    blanks: string[],
  ) {
    this.rows = Array.isArray(value) ? value : [];
    this.item = itemOf(list);
    this.scope = scope;
    this.mostRows = list.maxItems ?? Number.POSITIVE_INFINITY;
    const fields = isScalar(this.item) ? [this.item] : fieldsOf(this.item);
    const faulty = problemsUnder(scope, path).map((problem) => problem.path[path.length + 1]);
    const isIdle = (field: Shape) =>
      !faulty.includes(field.key) &&
      this.rows.every((row) => same(getAt(row, [field.key]) ?? field.default, field.default));
    const isMoot = (field: Shape) =>
      /^(cells?|turn)$/.test(field.key) &&
      field.nullable &&
      scope.context.cells?.length === 1 &&
      isIdle(field);
    const spare = fields.filter(
      (field) => (field["x-fold"] || blanks.includes(field.key)) && isIdle(field),
    );
    this.hasSpareColumns = spare.length > 0;
    this.columns = fields.filter((f) => !isMoot(f) && (allColumns || !spare.includes(f)));
  }

  /** The way from the list to a cell. */
  stepsTo({ row, column }: Spot): Path {
    return isScalar(this.item) ? [row] : [row, this.columns[column]?.key ?? ""];
  }

  valueAt(spot: Spot): unknown {
    return getAt(this.rows, this.stepsTo(spot));
  }

  textAt(spot: Spot): string {
    const column = this.columns[spot.column];
    return column ? toText(this.valueAt(spot), column, this.scope) : "";
  }

  withRowAt(row: number): unknown[] {
    return this.rows.toSpliced(row, 0, blank(this.item) ?? null);
  }

  /** The rows with these cells set. Rows are added as needed, and empty last ones dropped. */
  withValues(changes: [Spot, unknown][]): unknown[] {
    const rows = [...this.rows];
    const empty = blank(this.item) ?? null;
    for (const [spot, value] of changes) {
      while (rows.length <= spot.row) rows.push(empty);
      rows[spot.row] = setAt(rows[spot.row], this.stepsTo(spot).slice(1), value) ?? null;
    }
    return rows.slice(0, rows.findLastIndex((row) => !same(row, empty)) + 1);
  }

  withTexts(texts: [Spot, string][]): unknown[] {
    return this.withValues(
      texts.flatMap(([spot, text]): [Spot, unknown][] => {
        const column = this.columns[spot.column];
        return column ? [[spot, fromText(text, column, this.scope)]] : [];
      }),
    );
  }

  /** Whether a word stands above the numbers of a block that is pasted from column `left` on. */
  hasHeadings([first = [], second]: string[][], left: number): boolean {
    const isHeading = (cell: string, across: number) => {
      const column = this.columns[left + across];
      if (!column || (isMonth(column) && monthNamed(cell))) return false;
      if (column["x-moment"] && datesIn(cell.trim()).length > 0) return false;
      return (isNumeric(column) || !!column["x-moment"]) && /^\s*\p{L}/u.test(cell);
    };
    return !!second && first.some(isHeading);
  }

  headings(): string[] {
    return this.columns.map(({ key, "x-unit": unit }) =>
      unit ? `${words(key)} (${unit[this.scope.shownUnits]})` : words(key),
    );
  }
}
