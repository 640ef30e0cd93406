"""The sheets of an XLS workbook.

They are read with xlrd, since calamine drops their percent formats and their errors.
"""

import io
from typing import Any

from mudline.core.errors import InputError
from mudline.formats.tables.grid import check_extent
from mudline.formats.tables.shown_cells import is_percent_format

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell, and of its last."""


def old_sheets(data: bytes) -> dict[str, tuple[bool, list[list[Any]], list[Merge]]]:
    """By name: whether it is visible, its cells as they show, and its merged ranges."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        sheets = {}
        for sheet in book.sheets():
            check_extent(sheet.nrows, sheet.ncols)
            rows = [[_shown(cell, book) for cell in sheet.row(n)] for n in range(sheet.nrows)]
            rows = [row + [""] * (sheet.ncols - len(row)) for row in rows]
            merges = [((r, c), (r_end - 1, c_end - 1)) for r, r_end, c, c_end in sheet.merged_cells]
            sheets[sheet.name] = not sheet.visibility, rows, merges
    except InputError:
        raise
    except Exception:  # xlrd meets damage with errors of every kind
        message = "this is a damaged, very old or password-protected Office file"
        raise InputError.at("", f"{message}; save it as plain XLSX or CSV") from None
    return sheets


def _shown(cell: Any, book: Any) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return moment.time() if cell.value < 1 else moment
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if style and is_percent_format(style.format_str or ""):
            return f"{100 * cell.value:.14g}%"
    return cell.value
