import {
  type KeyboardEvent,
  type RefObject,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { datesIn } from "../dates";
import type { TableExtras } from "../scope";
import { readBlock, writeBlock } from "./clipboard";
import { boundsOf, isBlock, type Range, type Spot, single, spotsOf } from "./range";
import type { Sheet } from "./sheet";

const STEPS: Record<string, [down: number, across: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
};

/** A cell's text is all selected until it is typed in. */
function typed({ value, selectionStart, selectionEnd }: HTMLInputElement): boolean {
  return value !== "" && selectionStart === selectionEnd;
}

interface GridInput {
  table: RefObject<HTMLElement | null>;
  sheet: Sheet;
  /** Counts the empty row at the end, in which a new one is typed. */
  rowCount: number;
  readOnly: boolean;
  onRows: (rows: unknown[]) => void;
  onPasteTable?: TableExtras["onPasteTable"];
}

/** The selection of a grid, with the keys and the clipboard of a spreadsheet. */
export function useGridInput({
  table,
  sheet,
  rowCount,
  readOnly,
  onRows,
  onPasteTable,
}: GridInput) {
  const [chosen, setWanted] = useState<Range>();
  const wanted = chosen ?? single({ row: 0, column: 0 });
  const [refusal, setRefusal] = useState<string>();
  /** Where a run of tabs began, to which Enter returns. */
  const firstColumn = useRef<number>(undefined);
  /** Where a move went. Only the render that shows it may take the focus, not one just before. */
  const follow = useRef<Range>(undefined);
  const lastColumn = sheet.columns.length - 1;
  const inside = ({ row, column }: Spot): Spot => ({
    row: Math.max(0, Math.min(row, rowCount - 1)),
    column: Math.max(0, Math.min(column, lastColumn)),
  });
  const range = { cursor: inside(wanted.cursor), corner: inside(wanted.corner) };
  const { cursor, corner } = range;

  function select(next: Range) {
    follow.current = next;
    firstColumn.current = undefined;
    setRefusal(undefined);
    setWanted(next);
  }

  const moveTo = (spot: Spot) => select(single(inside(spot)));
  const extendTo = (spot: Spot) => select({ cursor, corner: inside(spot) });

  function fill(text: string) {
    const spots = spotsOf(range).flat();
    const filled = spots.filter(({ row }) => row < sheet.rows.length);
    if (!readOnly) onRows(sheet.withTexts(filled.map((spot) => [spot, text])));
  }

  function fillDown() {
    const { top, bottom } = boundsOf(range);
    const from = top === bottom ? top - 1 : top;
    if (readOnly || from < 0) return;
    const copies = spotsOf(range)
      .flat()
      .map((spot): [Spot, unknown] => [spot, sheet.valueAt({ ...spot, row: from })]);
    onRows(sheet.withValues(copies));
  }

  /** Whether the key was the grid's, rather than the text box's or the browser's. */
  function handle({ key, shiftKey, ctrlKey, metaKey, altKey, target }: KeyboardEvent): boolean {
    const box = target instanceof HTMLInputElement ? target : undefined;
    const [from, to, length] = [box?.selectionStart ?? 0, box?.selectionEnd, box?.value.length];
    const [down, across] = STEPS[key] ?? [];
    const command = ctrlKey || metaKey;
    if (altKey) return false;
    if (down !== undefined && across !== undefined) {
      if ((across < 0 && from > 0) || (across > 0 && to !== length)) return false;
      const reach = command ? rowCount + lastColumn : 1;
      const { row, column } = shiftKey ? corner : cursor;
      (shiftKey ? extendTo : moveTo)({ row: row + down * reach, column: column + across * reach });
    } else if (key === "Enter") {
      moveTo({
        row: cursor.row + (shiftKey ? -1 : 1),
        column: firstColumn.current ?? cursor.column,
      });
    } else if (key === "Tab" && cursor.column !== (shiftKey ? 0 : lastColumn)) {
      const first = firstColumn.current ?? cursor.column;
      moveTo({ row: cursor.row, column: cursor.column + (shiftKey ? -1 : 1) });
      firstColumn.current = first;
    } else if (key === "Tab" && !shiftKey && cursor.row < sheet.rows.length && box && typed(box)) {
      // Whoever is typing rows goes on to the next; otherwise Tab leaves the table.
      moveTo({ row: cursor.row + 1, column: 0 });
    } else if (key === "d" && command) {
      fillDown();
    } else if (key === "F2") {
      box?.setSelectionRange(box.value.length, box.value.length);
    } else if (key === "a" && command && from === 0 && to === length) {
      const last = { row: sheet.rows.length - 1, column: lastColumn };
      select({ cursor: { row: 0, column: 0 }, corner: last });
    } else if ((key === "Delete" || key === "Backspace") && (isBlock(range) || !box)) {
      fill("");
    } else {
      return false;
    }
    return true;
  }

  function paste(text: string, block: string[][]) {
    const { top, left } = boundsOf(range);
    const width = block.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
    const tooWide = left + width > sheet.columns.length;
    const headed = sheet.hasHeadings(block, left);
    // Headings may give another order or other units, and 3/4/2030 has two meanings.
    const unclear = headed || block.flat().some((cell) => datesIn(cell.trim()).length > 1);
    const dated = /\d[/.]\d+[/.]\d/.test(text);
    if ((unclear || dated || tooWide) && width > 1 && onPasteTable) {
      const headings = headed || tooWide ? [] : [sheet.headings().slice(left, left + width)];
      return onPasteTable(writeBlock([...headings, ...block]), top >= sheet.rows.length && top > 0);
    }
    if (unclear) {
      return setRefusal(
        "Nothing was pasted. Copy the values without headings, in the order and units of these columns, with dates as 2031-04-15.",
      );
    }
    if (tooWide) {
      return setRefusal(`Nothing was pasted: ${width} columns do not fit from this cell on.`);
    }
    if (top + block.length > sheet.mostRows) {
      return setRefusal(`Nothing was pasted: this table takes ${sheet.mostRows} rows at most.`);
    }
    const texts = block.flatMap((cells, down) =>
      cells
        .slice(0, width)
        .map((cell, across): [Spot, string] => [{ row: top + down, column: left + across }, cell]),
    );
    onRows(sheet.withTexts(texts));
    const end = { row: top + block.length - 1, column: left + width - 1 };
    select({ cursor: { row: top, column: left }, corner: end });
  }

  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    const data = event.clipboardData;
    if (!data || !table.current?.contains(document.activeElement)) return;
    if (event.type === "paste") {
      const text = data.getData("text/plain");
      const block = readBlock(text);
      const oneCell = block.flat().length === 1;
      if (readOnly || block.length === 0 || (oneCell && !isBlock(range))) return;
      if (oneCell) fill(block.flat().join());
      else paste(text, block);
    } else {
      if (!isBlock(range)) return;
      const texts = spotsOf(range).map((spots) => spots.map((spot) => sheet.textAt(spot)));
      data.setData("text/plain", writeBlock(texts));
      if (event.type === "cut") fill("");
    }
    event.preventDefault();
  });

  // On the document, because a drop-down list with the focus gets no clipboard events.
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const) {
      document.addEventListener(type, (event) => onClipboard(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  useLayoutEffect(() => {
    if (!chosen || chosen !== follow.current) return;
    follow.current = undefined;
    const control = table.current?.querySelector<HTMLElement>("input, select");
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  });

  const onKeyDown = (event: KeyboardEvent) => handle(event) && event.preventDefault();
  const onFocus = () => setWanted((now) => now ?? wanted);
  return { range, entered: !!chosen, onFocus, refusal, select, moveTo, extendTo, onKeyDown };
}
