"""Rainfall and evaporation by month: normals or a dated series, down the rows or across."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mudline.errors import InputError
from mudline.formats.tables import noaa
from mudline.formats.tables.account import Account
from mudline.formats.tables.dates import month_named
from mudline.formats.tables.finding import Subject, find_tables, only
from mudline.formats.tables.grid import Cell, Grid, Row, as_text
from mudline.formats.tables.headings import Heading, Quantity, recognise
from mudline.formats.tables.numbers import is_missing
from mudline.formats.tables.table import Table
from mudline.limits import MAX_CLIMATE_MONTHS
from mudline.scenario.climate import Climate, DatedClimate, MonthlyClimate
from mudline.scenario.sanity import climate_doubts
from mudline.units import LENGTH

_ALONGSIDE = "average|avg|mean|monthly|normals?|total|depth|amount"
_DEPTHS = (
    Quantity("rainfall", "rain|precip(?:itation)?|prcp|ppt|p|rf?|niederschlag", LENGTH, _ALONGSIDE),
    Quantity(
        "evaporation",
        "evapn?|pan|ep?|pe|verdunstung",
        LENGTH,
        f"{_ALONGSIDE}|class a|potential",
    ),
)
_MONTH = Quantity("month", "months?|mon?|mth|monat|mois|mes", extras="name|no|number|year")
_DATE = Quantity("date", "dates?|period|time", holds="moment")
_YEAR = Quantity("year", "yr|jahr")
_IN_A_TITLE = {"rainfall": "rain|precip", "evaporation": "evap"}
_NO_VALUE = re.compile(r"-(?:99+|8888|6666|5555)(?:[.,][09]+)?")
_TRACE = re.compile(r"t|tr|trace|-7777(?:[.,]0+)?", re.IGNORECASE)


def _month_number(cell: Cell) -> int | None:
    text = as_text(cell)
    whole = re.fullmatch(r"([0-9]{1,2})(?:[.,]0*)?(?:\W+(\D+))?", text)
    return int(whole[1]) if whole and (not whole[2] or month_named(whole[2])) else month_named(text)


def _months_across(row: Row) -> dict[int, int]:
    """The month of each column, if the row names all twelve."""
    found = {index: n for index, cell in enumerate(row.cells[:40]) if (n := _month_number(cell))}
    months = list(found.values())
    in_order = len(months) == 12 and months == [(months[0] + n - 1) % 12 + 1 for n in range(12)]
    return found if in_order else {}


def _down_the_rows(grid: Grid) -> Grid:
    """Turn a table with months across its columns. Its rows may be quantities or years."""
    starts = [n for n, row in enumerate(grid.rows[:2000]) if _months_across(row)]
    if not starts:
        return grid
    months: dict[int, int] = {}
    headings: dict[str, str] = {}
    values: dict[tuple[str, int], dict[str, Cell]] = {}
    places: dict[tuple[str, int], str] = {}
    above = None
    for row in grid.rows:
        months = _months_across(row) or months
        is_data = months and not _months_across(row) and any(row.at(n) != "" for n in months)
        labels = [as_text(cell) for cell in row.cells[: min(months) if is_data else 1]]
        year = next((text for text in labels if re.fullmatch(r"[0-9]{4}", text)), "")
        label = " ".join(text for text in labels if text and text != year)
        heading = recognise(label, _DEPTHS)
        if not is_data:
            above = heading or _titled(row.text) or above
        elif heading := heading or (above if year or not label else None):
            field = heading.quantity.field
            headings.setdefault(field, heading.text)
            for index, month in months.items():
                if field in values.setdefault((year, month), {}) or headings[field] != heading.text:
                    raise InputError.at(row.place, f"this is a second row of {field}; keep one")
                values[year, month][field] = row.at(index)
                places.setdefault((year, month), f"{row.place} or below, month {month}")
    header = Row(grid.rows[starts[0]].place, ["Year", "Month", *headings.values()])
    body = [
        Row(places[year, month], [year, float(month), *(found.get(name, "") for name in headings)])
        for (year, month), found in values.items()
    ]
    return replace(grid, rows=[*grid.rows[: starts[0]], header, *body])


def _titled(title: str) -> Heading | None:
    """The one quantity that a title such as "Rainfall at Norfolk (in)" speaks of."""
    named = [q.field for q in _DEPTHS if re.search(_IN_A_TITLE[q.field], title.casefold())]
    unit = re.search(r"\([^()]{1,20}\)\W*$", title)
    return recognise(f"{named[0]} {unit[0] if unit else ''}", _DEPTHS) if len(named) == 1 else None


CLIMATE = Subject(
    (*noaa.QUANTITIES, _MONTH, _DATE, _YEAR, *_DEPTHS),
    ("month date", f"rainfall evaporation {noaa.NORMAL}"),
    "month, rainfall (in), evaporation (in)",
    _down_the_rows,
)


def read_climate(data: bytes, account: Account) -> Climate:
    tables = find_tables(data, CLIMATE, account)
    about: dict[str, str] = {}
    depths: dict[tuple[int | None, int], dict[str, float | None]] = {}
    for table in tables:
        _read_codes(table)
    for name in ("rainfall", "evaporation"):
        holding = [t for t in tables if t.has(name) or (name == "rainfall" and t.has(noaa.NORMAL))]
        if not holding:
            continue
        table = only(holding, name)
        if name == "rainfall" and table.has(noaa.NORMAL):
            about, values = noaa.station(table), noaa.rainfall(table)
        else:
            values = table.numbers(name)
        years, months = _years_and_months(table)
        if about and name == "rainfall":  # normals, though some files date them all in 2010
            years = [None] * len(years)
        rows = table.build(MonthlyClimate, {"month": months, name: values})
        for row, year, line in zip(rows, years, table.rows, strict=True):
            if name in depths.setdefault((year, row.month), {}):
                message = f"month {row.month} is given twice; give one total for each month"
                raise InputError.at(line.place, message)
            depths[year, row.month][name] = getattr(row, name)
    climate = _assemble(depths, about, tables[0].place)
    _warn_of_gaps(climate, account)
    for doubt in climate_doubts(climate.normals or climate.series, account.units):
        account.warn(doubt)
    return climate


def _read_codes(table: Table) -> None:
    """Weather records write -9999 for no value, and T or -7777 for a trace."""
    for name in ("rainfall", "evaporation", noaa.NORMAL):
        for index in table.indices(name):
            for row in table.rows:
                text = as_text(row.at(index))
                if _NO_VALUE.fullmatch(text) or _TRACE.fullmatch(text):
                    row.cells[index] = "" if _NO_VALUE.fullmatch(text) else 0.0


def _years_and_months(table: Table) -> tuple[Sequence[int | None], Sequence[int | None]]:
    name = "month" if table.has("month") else "date"
    cells = table.cells(name)
    months = [_month_number(cell) for cell in cells]
    if not any(months) and not all(map(is_missing, cells)):
        dates = table.dates(name)
        return [day and day.year for day in dates], [day and day.month for day in dates]
    for row, cell, month in zip(table.rows, cells, months, strict=True):
        if month is None:
            message = f"cannot read '{as_text(cell):.40}' as a month; write its name, or 1 to 12"
            raise InputError.at(row.place, message)
    years = table.numbers("year")
    for row, year in zip(table.rows, years, strict=True):
        if year is not None and not (year % 1 == 0 and 1000 <= year <= 9999):
            raise InputError.at(row.place, f"{year:g} is not a year; write it as 2031")
    return [None if year is None else int(year) for year in years], months


def _assemble(
    depths: dict[tuple[int | None, int], dict[str, float | None]], about: dict[str, str], place: str
) -> Climate:
    rows = sorted(depths.items(), key=lambda item: (item[0][0] or 0, item[0][1]))
    normals = [MonthlyClimate(month=m, **values) for (year, m), values in rows if year is None]
    series = [DatedClimate(year=year, month=m, **values) for (year, m), values in rows if year]
    missing = sorted(set(range(1, 13)) - {row.month for row in normals})
    if not rows:
        raise InputError.at(place, "there is no rainfall or evaporation here; fill them in")
    if normals and missing:
        message = f"these months have no row: {', '.join(map(str, missing))}; add them"
        raise InputError.at(place, message + (", or give every row a year" if series else ""))
    if len(series) > MAX_CLIMATE_MONTHS:
        raise InputError.at(place, f"a series may have {MAX_CLIMATE_MONTHS:,} months; shorten it")
    return Climate.model_validate({"normals": normals, "series": series, **about})


def _warn_of_gaps(climate: Climate, account: Account) -> None:
    rows = climate.normals or climate.series
    for name, wanted in (("rainfall", "rainfall"), ("evaporation", "Class A pan evaporation")):
        if gaps := sum(getattr(row, name) is None for row in rows):
            where = "" if gaps == len(rows) else f" for {gaps} of the months"
            account.warn(
                f"There is no {name}{where}. It is left empty, not zero; "
                f"enter the {wanted} before forecasting with drying."
            )
