"""A file or a paste as rows of cells, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

from mudline.core.errors import InputError
from mudline.core.limits import MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS

Cell = str | float | date
"""Only a workbook gives numbers and dates. An empty cell is ""."""

SPACES = " "
UNCALCULATED = "#FORMULA!"
"""Stands for a workbook's formula that has no saved result."""
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_LINES_TO_TRY = 120
_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_WORD_AND_UNIT = re.compile(r"\S+(?: [(\[][^()\[\]]{0,40}[)\]])?")


@dataclass(frozen=True)
class Row:
    place: str
    """Such as "line 7"."""
    cells: list[Cell]
    section: str = ""
    """What a line of text above calls its group of rows."""
    is_first: bool = False
    """Whether it is the first row of data under a row of headings."""
    note: str = ""
    """The last line of text above it, whatever that says."""
    is_kept: bool = False
    """The user says that it is data."""
    number: int = 0
    """Of its line in the file; 0 for a row that was put together."""
    spans: tuple[range, ...] = ()
    """Where each cell stands in its line, if spaces divide them."""

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def text(self) -> str:
        return " ".join(map(as_text, self.filled))

    @property
    def key(self) -> str:
        """Its name in the options skip_rows and keep_rows."""
        sheet = re.match(r"sheet '(.*)', row", self.place)
        return f"{sheet_key(sheet[1])}!{self.number}" if sheet else str(self.number)


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    """Without the blank ones."""
    sheet: str = ""
    delimiter: str = ""
    """Empty for a workbook."""


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def sheet_key(name: str) -> str:
    return " ".join(re.sub("[,;]", " ", name).split())


def tidy(text: str) -> str:
    """A cell without padding, line breaks or Excel's marks for text."""
    text = " ".join(text.translate(_INVISIBLE).split())
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if re.match(r"'[=+\-@\d]", text) and not text.endswith("'") else text


def check_extent(rows: int, columns: int, place: str = "") -> None:
    if rows > MAX_TABLE_ROWS or columns > MAX_TABLE_COLUMNS or rows * columns > MAX_TABLE_CELLS:
        raise InputError.at(
            place,
            f"a table may have {MAX_TABLE_ROWS:,} rows, {MAX_TABLE_COLUMNS:,} columns and "
            f"{MAX_TABLE_CELLS:,} cells at most; keep only the part that is needed",
        )


def text_grid(text: str, merit: Callable[[Grid], float]) -> Grid:
    """Split by the delimiter that gives the opening lines the most `merit`."""
    check_extent(text.count("\n"), 1)
    if stated := re.match(r'(?i)"?sep=(.)"?[,;\t]*\n', text):
        return split("\n" + text[stated.end() :], stated[1])
    opening = "\n".join(text.split("\n", _LINES_TO_TRY)[:_LINES_TO_TRY])[:200_000]

    def trial(delimiter: str) -> tuple[float, int]:
        try:
            grid = split(opening, delimiter, strict=False)
        except InputError:
            return -1, 0
        divided = sum(len(row.cells) > 1 for row in grid.rows)
        return merit(grid), divided if delimiter != SPACES else min(divided, 1)

    return split(text, max(_DELIMITERS, key=trial))


def split(text: str, delimiter: str, *, strict: bool = True) -> Grid:
    rows: list[Row] = []
    widest = 0
    lines = text.split("\n") if delimiter == SPACES else []
    for line, cells in _records(text, delimiter, strict):
        widest = max(widest, len(cells))
        check_extent(len(rows) + 1, widest, f"line {line}")
        tidied: list[Cell] = [tidy(cell) for cell in cells]
        if any(tidied):
            spans = tuple(_spans(lines[line - 1], cells)) if lines else ()
            rows.append(Row(f"line {line}", tidied, number=line, spans=spans))
    return Grid(rows, delimiter=delimiter)


def _spans(line: str, cells: list[str]) -> Iterator[range]:
    end = 0
    for cell in cells:
        start = line.index(cell, end)
        yield range(start, end := start + len(cell))


def _records(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    if delimiter == SPACES:
        yield from enumerate(map(_split_at_spaces, text.split("\n")), start=1)
        return
    # A quotation mark in a comment must not swallow the lines under it.
    lines = (line.replace('"', "'") if line[0] == "#" else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if strict and any(_has_swallowed_rows(cell, delimiter) for cell in cells):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = "a cell runs on, as after an unclosed quotation mark; close or remove it"
        raise InputError.at(f"line {line}", message) from None


def _has_swallowed_rows(cell: str, delimiter: str) -> bool:
    later_lines = cell.split("\n")[1:]
    return any(delimiter in line and re.match(r"\s*-?\d", line) for line in later_lines)


def _split_at_spaces(line: str) -> list[str]:
    line = line.strip()
    if re.search(r"\s\s|\t", line) and re.search(r"[^\W\deE]", line):
        return re.split(r"\s{2,}|\t|(?<=\d[*#]) ", line)
    return _WORD_AND_UNIT.findall(line)
