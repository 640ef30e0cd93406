export interface Spot {
  row: number;
  column: number;
}

/** The cell with the cursor, and the opposite corner of the selection. */
export interface Range {
  cursor: Spot;
  corner: Spot;
}

export function single(spot: Spot): Range {
  return { cursor: spot, corner: spot };
}

export function boundsOf({ cursor, corner }: Range) {
  return {
    top: Math.min(cursor.row, corner.row),
    bottom: Math.max(cursor.row, corner.row),
    left: Math.min(cursor.column, corner.column),
    right: Math.max(cursor.column, corner.column),
  };
}

export function contains(range: Range, { row, column }: Spot): boolean {
  const { top, bottom, left, right } = boundsOf(range);
  return top <= row && row <= bottom && left <= column && column <= right;
}

export function isBlock({ cursor, corner }: Range): boolean {
  return cursor.row !== corner.row || cursor.column !== corner.column;
}

/** The selected cells, row by row. */
export function spotsOf(range: Range): Spot[][] {
  const { top, bottom, left, right } = boundsOf(range);
  return Array.from({ length: bottom - top + 1 }, (_, down) =>
    Array.from({ length: right - left + 1 }, (_, across) => ({
      row: top + down,
      column: left + across,
    })),
  );
}
