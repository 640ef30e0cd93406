"""The chosen station of a CSV, a workbook or a fixed-width `.dly` file."""

import calendar
import re
from contextlib import suppress
from datetime import date

from mudline.core.errors import Choice, InputError, Question
from mudline.formats.tables.account import Account
from mudline.formats.tables.dates import month_number
from mudline.formats.tables.grid import Cell, Grid, Row, as_text, text_grid
from mudline.formats.tables.noaa.records import KNOWN, MEASURES, Product, Station
from mudline.formats.tables.numbers import is_missing, parse_number, unreadable
from mudline.formats.tables.options import DecimalMark
from mudline.formats.tables.questions import one_of
from mudline.formats.tables.spreadsheet import is_workbook, workbook_grids
from mudline.formats.text import check_size, decode_text

_CODE = re.compile(r"(?:GHCND:)?[A-Z]{2}[A-Z0-9]{9}")
_DLY_LINE = re.compile(r"([A-Z]{2}[A-Z0-9]{9})([0-9]{4})([0-9]{2})([A-Z0-9*]{4})(?=[ \d-]{5})")
_HEADING_ROWS = 30
_MOST_CHOICES = 30
_UNUSABLE = ("M", "V", "Y", "Z")
_WEAK = {"P": "provisional", "E": "estimated", "Q": "quasi-normal"}
_TRACES = (-7777, -777.7, -77.77, -77.77 * 25.4)
"""The code for a trace, and what NOAA's service makes of it when it scales a column."""


def read_station(data: bytes, account: Account) -> Station | None:
    check_size(data)
    if account.options.columns or account.options.meanings:
        return None
    if is_workbook(data):
        grids = workbook_grids(data, account.options.sheet)
    elif _DLY_LINE.match(text := decode_text(data).lstrip()):
        return _from_dly(text, account)
    elif re.search("(?i)prcp|tmax|tmin|evap", text[:20_000]):
        grids = [text_grid(text, lambda grid: _start(grid) is not None)]
    else:
        return None
    found = [(grid, start) for grid in grids if (start := _start(grid)) is not None]
    if len(found) > 1:
        sheets = [grid.sheet for grid, _ in found]
        raise one_of("", "several sheets hold weather", "sheet", sheets)
    if not found:
        return None
    if found[0][0].sheet:
        account.heed("sheet")
    grid = account.admit(found[0][0])
    return None if (start := _start(grid)) is None else _from_grid(grid, start, account)


def _columns(row: Row) -> dict[str, int]:
    names = (re.sub(r"[\s_-]+", "_", as_text(cell).upper()) for cell in row.cells)
    return {name: index for index, name in enumerate(names)}


def _start(grid: Grid) -> int | None:
    """The row of headings. Short ones such as PRCP are NOAA's only over one of its stations."""
    for index, row in enumerate(grid.rows[:_HEADING_ROWS]):
        columns = _columns(row)
        if any(f"MLY_{name}_NORMAL" in columns for name in MEASURES):
            return index if columns.keys() & {"DATE", "MONTH"} else None
        if {"STATION", "DATE"} <= columns.keys() and columns.keys() & MEASURES.keys():
            codes = (as_text(r.at(columns["STATION"])) for r in grid.rows[index + 1 : index + 4])
            return index if any(map(_CODE.fullmatch, codes)) else None
    return None


def _chosen(stations: dict[str, str], place: str, account: Account) -> str:
    """The code of the one to read, from their names by code."""
    labels = {f"{code} {name}".strip(): code for code, name in stations.items()}
    if (wanted := account.options.specimen.strip().casefold()) or len(labels) > 1:
        fitting = [label for label in labels if wanted in label.casefold()]
        if len(fitting) == 1:
            account.heed("specimen")
            return labels[fitting[0]]
        offered = (fitting or list(labels))[:_MOST_CHOICES]
        doubt = f"this holds {len(labels)} stations"
        if not fitting:
            doubt = f"there is no station '{account.options.specimen:.40}'"
        message = f"{doubt}; set the option specimen to one of {offered}"
        choices = tuple(Choice(label, "specimen", labels[label]) for label in offered)
        raise InputError([Question(place, message, doubt, choices)])
    return next(iter(stations))


def _put(station: Station, element: str, day: date, value: float | None, place: str) -> None:
    if day in (values := station.values.setdefault(element, {})):
        when = {"normals": f"month {day.month}", "monthly": f"{day:%Y-%m}"}.get(
            station.product, day
        )
        raise InputError.at(place, f"{when} is given twice; keep one row for it")
    if value is not None and any(abs(value / code - 1) < 1e-4 for code in _TRACES):
        value = 0.0
    elif value is not None and re.fullmatch(
        r"-(?:9{3,}|8888|6666|5555)", f"{value:.10g}".replace(".", "")
    ):
        # In whole tenths, -99.9 would be a code, but -9.99 is a temperature.
        value = value if element in ("TMAX", "TMIN") and value > -90 else None
    elif value is not None and value < (-1000 if element in ("TMAX", "TMIN") else -50):
        value = None  # a code that was converted like a value
    elif value is not None and value < 0 and element not in ("TMAX", "TMIN"):
        raise InputError.at(place, f"{element} is negative, at {value:g}; correct it")
    values[day] = value


def _from_dly(text: str, account: Account) -> Station:
    lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        if head := _DLY_LINE.match(line):
            lines.append((f"line {number}", head, line))
        elif line.strip():
            raise InputError.at(f"line {number}", "this is not a line of a .dly file; remove it")
    code = _chosen({head[1]: "" for _, head, _ in lines}, "", account)
    station, flagged = Station("daily", "", code, is_in_tenths=True), 0
    for place, head, line in lines:
        if head[1] != code or head[4] not in KNOWN:
            continue
        station.headings.setdefault(head[4], (len(station.headings), head[4]))
        try:
            year, month = int(head[2]), int(head[3])
            for day in range(1, calendar.monthrange(year, month)[1] + 1):
                at = 13 + 8 * day
                if len(line) < at + 5:
                    raise ValueError
                failed = bool(line[at + 6 : at + 7].strip())
                flagged += failed
                value = None if failed else float(int(line[at : at + 5]))
                _put(station, head[4], date(year, month, day), value, place)
        except ValueError:
            message = "this line is cut short or out of its columns; download the file again"
            raise InputError.at(place, message) from None
    _warn_of_failed(flagged, account)
    return station


def _warn_of_failed(count: int, account: Account) -> None:
    if count:
        account.warn(f"NOAA's quality checks failed {count:,} of the values, which are left out.")


def _from_grid(grid: Grid, start: int, account: Account) -> Station:
    head, columns = grid.rows[start], _columns(grid.rows[start])
    rows = []
    for row in grid.rows[start + 1 :]:
        if len(row.filled) > 1 and row.cells != head.cells:
            rows.append(row)
        else:
            account.skip(row.place, f"it is not a row of figures: {row.text[:60]}")
    if not rows:
        raise InputError.at(head.place, "there are no rows under these headings; fill them in")

    def text(row: Row, *names: str) -> str:
        cell = next((row.at(columns[name]) for name in names if name in columns), "")
        return "".join(filter(str.isprintable, as_text(cell)))[:100].strip()

    names = {text(row, "STATION", "STATION_ID"): text(row, "NAME", "STATION_NAME") for row in rows}
    if len(names) == 2 and "" in names:  # its code may stand only on the first row
        del names[""]
    code = _chosen(names, head.place, account)
    rows = [row for row in rows if len(names) == 1 or text(row, "STATION", "STATION_ID") == code]
    mark = _decimal_mark(grid, rows, account)
    is_normals = any(f"MLY_{name}_NORMAL" in columns for name in MEASURES)
    product, days = _days(rows, columns.get("DATE", columns.get("MONTH", 0)), is_normals, account)
    station = Station(product, head.place, code, names[code])
    if (latitude := parse_number(text(rows[0], "LATITUDE"), mark)) and abs(latitude[0]) <= 90:
        station.latitude = latitude[0]
    failed = 0
    for element in KNOWN:
        name = f"MLY_{element}_NORMAL" if is_normals else element
        if name not in columns:
            continue
        heading = as_text(head.at(columns[name]))
        if sum(as_text(cell) == heading for cell in head.cells) > 1:
            raise InputError.at(head.place, f"'{heading}' heads two columns; remove one")
        station.headings[element] = columns[name], heading
        for row, day in zip(rows, days, strict=True):
            cell = row.at(columns[name])
            value, flag = _number(cell, mark, row.place, heading)
            flags = text(row, f"COMP_FLAG_{name}", f"{name}_ATTRIBUTES").upper()
            if is_normals:
                if weak := _WEAK.get(flag or flags):
                    account.warn(f"NOAA marks some of these normals as {weak} ({flag or flags}).")
                value = None if text(row, f"MEAS_FLAG_{name}").upper() in _UNUSABLE else value
            elif _has_failed(flags, product):
                value, failed = None, failed + 1
            _put(station, element, day, value, row.place)
            if station.values[element][day] == value is not None:
                written = re.search(r"[.,]([0-9]+)", as_text(cell))
                most = max(station.decimals.get(element, 0), len(written[1]) if written else 0)
                station.decimals[element] = most
    _warn_of_failed(failed, account)
    return station


def _decimal_mark(grid: Grid, rows: list[Row], account: Account) -> DecimalMark:
    """NOAA groups no thousands, so a comma between digits is a spreadsheet's decimal mark."""
    cells = (as_text(cell) for row in rows[:500] for cell in row.cells)
    has_comma = grid.delimiter != "," and any(re.fullmatch(r"-?\d+,\d{1,2}", c) for c in cells)
    return account.options.decimal or ("comma" if has_comma else "point")


def _has_failed(attributes: str, product: Product) -> bool:
    """A day's are its measurement, quality and source flags. A month's start with days missing."""
    flags = attributes.split(",")
    return (
        bool(flags[1].strip())
        if product == "daily" and len(flags) > 2
        else len(flags) == 4 and bool(flags[2].strip())
    )


def _number(cell: Cell, mark: DecimalMark, place: str, heading: str) -> tuple[float | None, str]:
    """With the flag that the older normals' text files put after it."""
    if is_missing(cell):
        return None, ""
    if as_text(cell).upper() in ("T", "TRACE"):
        return 0.0, ""
    if (number := parse_number(cell, mark)) is None or number[1] not in ("", *"CSRPQ"):
        raise InputError.at(place, unreadable(cell, heading))
    return number


def _days(
    rows: list[Row], index: int, is_normals: bool, account: Account
) -> tuple[Product, list[date]]:
    cells = [as_text(row.at(index)) for row in rows]
    if is_normals and all(months := [month_number(row.at(index)) for row in rows]):
        named = zip(months, rows, cells, strict=True)
        return "normals", [_day([2010, month or 1], row.place, cell) for month, row, cell in named]
    parts = [_parts(cell) for cell in cells]
    order = account.options.date_order
    if year_last := [p for p in parts if len(p) == 3 and p[2] > 31]:
        firsts, seconds = ({p[n] for p in year_last} for n in (0, 1))
        # A daily file passes the twelfth, and a monthly one never leaves the first.
        if not order and (max(firsts) > 12 or (firsts == {1} != seconds and is_normals)):
            order = "dmy"
        elif not order and max(seconds) <= 12 and not (seconds == {1} and is_normals):
            message = "these dates may have the month or the day first"
            raise InputError.at(
                rows[0].place, f"{message}; set the option date_order to mdy or dmy"
            )
        parts = [
            p if len(p) != 3 or p[2] <= 31 else [p[2], *(p[1::-1] if order == "dmy" else p[:2])]
            for p in parts
        ]
    days = [
        _day(found, row.place, cell) for found, row, cell in zip(parts, rows, cells, strict=True)
    ]
    if is_normals:
        return "normals", [date(2010, day.month, 1) for day in days]
    return "monthly" if all(day.day == 1 for day in days) else "daily", days


def _parts(text: str) -> list[int]:
    if packed := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})?", text):
        return [int(part) for part in packed.groups() if part]
    found = re.fullmatch(
        r"([0-9]{1,4})[-/.]([0-9]{1,2})(?:[-/.]([0-9]{1,4}))?(?:[T ][0:. ]+Z?)?", text
    )
    return [int(part) for part in found.groups() if part] if found else []


def _day(parts: list[int], place: str, text: str) -> date:
    if parts and parts[0] >= 1000:
        with suppress(ValueError):
            return date(parts[0], parts[1], parts[2] if len(parts) > 2 else 1)
    message = "write it as NOAA does, 1965-07-01 or 1965-07, or use the file as it was downloaded"
    raise InputError.at(place, f"cannot read '{text:.40}' as a date; {message}")
