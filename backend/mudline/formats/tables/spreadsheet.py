"""A workbook's sheets as grids."""

import io
import re
import zipfile
from datetime import date, datetime, time
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES, MAX_TABLE_ROWS
from mudline.formats.tables.grid import Cell, Grid, Row, check_extent, tidy
from mudline.formats.tables.old_workbook import Merge, old_sheets
from mudline.formats.tables.questions import one_of
from mudline.formats.tables.shown_cells import as_shown

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED = 5 * MAX_FILE_BYTES
_LONGEST_MERGE = 400
_FILLED_CELL = re.compile(rb"<(?:\w{1,9}:)?c\s[^<>]{0,200}?\br=[\"']([A-Z]+)(\d{1,9})[^<>]*(?<!/)>")
_UNREADABLE = "this is damaged or is not an XLSX workbook; save it again as XLSX or CSV"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def workbook_grids(data: bytes, sheet: str) -> list[Grid]:
    """The sheet of that name, or else every visible one."""
    if data.startswith(_OLD_OFFICE):
        sheets = old_sheets(data)
        chosen = _chosen({name: is_visible for name, (is_visible, _, _) in sheets.items()}, sheet)
        return [_grid(name, *sheets[name][1:]) for name in chosen]
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            book = CalamineWorkbook.from_filelike(as_shown(archive))
        listed = (s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet)
        chosen = _chosen({s.name: s.visible == SheetVisibleEnum.Visible for s in listed}, sheet)
        return [
            _grid(s.name, s.to_python(skip_empty_area=False), s.merged_cell_ranges or [])
            for s in map(book.get_sheet_by_name, chosen)
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine's Rust is no Exception
        raise InputError.at("", _UNREADABLE) from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    """Calamine lays a sheet out whole, so one far-off cell would use up the memory."""
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > _MOST_UNPACKED:
        raise InputError.at("", "this workbook is too large; copy the table into a new one")
    if not any(part.filename.lower().endswith("workbook.xml") for part in parts):
        raise InputError.at("", _UNREADABLE)
    for part in parts:
        rows = columns = 0
        for letters, row in _FILLED_CELL.findall(archive.read(part)):
            rows, columns = max(rows, int(row)), max(columns, _column_number(letters))
        check_extent(rows, columns)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:4]:
        number = 26 * number + letter - ord("A") + 1
    return number


def _chosen(is_visible: dict[str, bool], wanted: str) -> list[str]:
    names = list(is_visible)
    if not wanted:
        return [name for name in names if is_visible[name]]
    if found := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]:
        return found
    raise one_of("", f"there is no sheet '{wanted}'", "sheet", names)


def _grid(name: str, values: list[list[Any]], merges: list[Merge]) -> Grid:
    # A name that is merged down several rows belongs to each. An amount would be counted twice.
    for (top, column), (bottom, last) in merges[:MAX_TABLE_ROWS]:
        if column == last and top < len(values) and column < len(values[top]):
            label = values[top][column]
            if isinstance(label, date) or (isinstance(label, str) and label[:1].isalpha()):
                for row in values[top + 1 : min(bottom + 1, top + _LONGEST_MERGE)]:
                    row[column] = label if any(cell != "" for cell in row) else ""
    rows = (
        Row(f"sheet '{name}', row {number}", [_cell(value) for value in row], number=number)
        for number, row in enumerate(values, start=1)
    )
    return Grid([row for row in rows if row.filled], sheet=name)


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value if value.time() != time() else value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return tidy(str(value))
