"""Weather by month: normals or a dated series, down the rows or across."""

import re
from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from itertools import pairwise, takewhile
from typing import ClassVar

from pydantic import ValidationError

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.limits import MAX_CLIMATE_MONTHS
from mudline.core.remedies import problems_in
from mudline.core.units import UnitSystem
from mudline.formats.tables.account import Account
from mudline.formats.tables.dates import month_named, month_number
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.grid import Cell, Grid, as_text
from mudline.formats.tables.header import Subject, has_value
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import read_dates
from mudline.formats.tables.months_across import WEATHER, down_the_rows
from mudline.formats.tables.noaa import read_noaa
from mudline.formats.tables.noaa.records import Months
from mudline.formats.tables.numbers import NO_VALUE, is_missing
from mudline.formats.tables.options import DateOrder
from mudline.formats.tables.quantities import EVAPORATION, RAINFALL
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.formats.tables.temperatures import temperatures
from mudline.formats.tables.years import (
    FISCAL_YEARS,
    calendar_year,
    is_fiscal,
    is_span,
    year_named,
    year_start,
)
from mudline.scenario.climate import Climate, DatedClimate, MonthlyClimate
from mudline.scenario.sanity import climate_warnings

_MONTH = Quantity("month", "months?|mon?|mth|mm|monat|mois|mes", extras="name|no|number|year")
_DATE = Quantity("date", "dates?|period|time", holds="moment")
_YEAR = Quantity(
    "year", "yr|yyyy|jahr|[fw]y", extras="calendar|water|fiscal|financial|hydrologic(?:al)?"
)
_STATIONS = "^(?:station|site|gau?ge|location|scenario)"
_NO_VALUE = re.compile(rf"{NO_VALUE.pattern}|-99(?:[.,][09]+)?")
_TRACE = re.compile(r"t|tr|trace|-7777(?:[.,]0+)?[CSRPQ]?", re.IGNORECASE)


def _with_month_heading(grid: Grid) -> Grid:
    """The names of months need no heading, and often have none."""
    wordy = list(takewhile(lambda row: not month_named(as_text(row.at(0))), grid.rows[:100]))
    if (
        0 < len(wordy) < min(len(grid.rows), 100)
        and wordy[-1].at(0) == ""
        and not has_value(wordy[-1])
    ):
        wordy[-1].cells[0] = "Month"
    return grid


CLIMATE = Subject(
    (_MONTH, _DATE, _YEAR, *WEATHER),
    ("month date", "rainfall evaporation temperature_max temperature_min"),
    "month, rainfall (in), evaporation (in)",
    lambda grid: _with_month_heading(down_the_rows(grid)),
    guessable=("rainfall", "evaporation"),
)


def read_climate(data: bytes, account: Account) -> Climate:
    if from_noaa := read_noaa(data, account):
        climate = _assemble(*from_noaa, "")
    else:
        tables = find_tables(data, CLIMATE, account)
        climate = _assemble(_months_of(tables), {}, tables[0].place)
    _warn_of_gaps(climate, account)
    for warning in climate_warnings(climate.normals or climate.series, account.units):
        account.warn(warning)
    return climate


def _months_of(tables: list[Table]) -> Months:
    found: Months = {}
    for quantity in WEATHER:
        name, is_depth = quantity.field, quantity in (RAINFALL, EVAPORATION)
        for table in tables:
            table.recode(name, _NO_VALUE, "")
            if is_depth:
                table.recode(name, _TRACE, 0.0)
        if not (holding := [table for table in tables if table.has(name)]):
            continue
        try:
            table = only(holding, name)
            keep_one_series(table, _keys(table), _STATIONS)
            values = table.numbers(name) if is_depth else temperatures(table, name)
        except InputError as error:
            # Beside rainfall, a bare "Max" may be anything, and the rest is of use without it.
            if is_depth or not found or name in tables[0].account.options.stated_units():
                raise
            tables[0].account.warn(f"No {name} was read: {error.problems[0].message}.")
            continue
        years, months = _years_and_months(table)
        if any(is_daily := table.per_day.get(name, [])):
            table.account.warn(f"The daily rates of {name} are multiplied by each month's days.")
            spans = zip(values, map(_days_in, years, months), is_daily, strict=True)
            values = [value and (value * days if rate else value) for value, days, rate in spans]
        rows = table.build(MonthlyClimate, {"month": months, name: values})
        for row, year, line in zip(rows, years, table.rows, strict=True):
            if name in found.setdefault((year, row.month), {}):
                message = f"month {row.month} is given twice; give one total for each month"
                raise InputError.at(line.place, message)
            found[year, row.month][name] = getattr(row, name)
    return found


def _keys(table: Table) -> list[tuple[Cell, ...]]:
    columns = [
        table.filled_down(n) for name in ("year", "month", "date") for n in table.indices(name)
    ]
    return list(zip(*columns, strict=True))


def _days_in(year: int | None, month: int | None) -> float:
    if year is None and month == 2:
        return 28.25
    return monthrange(year or 2001, month)[1] if month and month <= 12 else 0


def _years_and_months(table: Table) -> tuple[Sequence[int | None], Sequence[int | None]]:
    name = "month" if table.has("month") else "date"
    cells = table.cells(name)
    months = [month_number(cell) for cell in cells]
    if not any(months) and not all(map(is_missing, cells)):
        dates = read_dates(table, name, _order_of_firsts(cells) or _order_of_months(cells))
        return [d.year if d else None for d in dates], [d.month if d else None for d in dates]
    for row, cell, month in zip(table.rows, cells, months, strict=True):
        if month is None:
            message = f"cannot read '{as_text(cell):.40}' as a month; write its name, or 1 to 12"
            raise InputError.at(row.place, message)
    if (shifted := _from_fiscal_years(table, [month or 0 for month in months])) is not None:
        return shifted, months
    years = table.numbers("year")
    if years[0] and not any(a and a == b for a, b in pairwise(years)):
        # Each year is written only beside its first month.
        for index in range(1, len(years)):
            years[index] = years[index] or years[index - 1]
    for row, year in zip(table.rows, years, strict=True):
        if year is not None and not (year % 1 == 0 and 1000 <= year <= 9999):
            raise InputError.at(row.place, f"{year:g} is not a year; write it as 2031")
    return [None if year is None else int(year) for year in years], months


def _from_fiscal_years(table: Table, months: list[int]) -> list[int | None] | None:
    """Also where a year's twelve months run on through December, as from October to September."""
    if not table.has("year"):
        return None
    named, heading = table.filled_down(table.indices("year")[0]), table.heading("year")
    steps = zip(pairwise(named), pairwise(months), strict=True)
    wraps = table.is_full(table.indices("year")[0]) or len(set(named)) > 1
    wraps = wraps and any(a == b and pair == (12, 1) for (a, b), pair in steps)
    is_told = is_fiscal(f"{heading} {named[0]}") or table.account.options.year_starts
    if not (wraps or is_told or is_span(named[0]) or table.notes.say(FISCAL_YEARS)):
        return None
    table.cells("year")
    start = year_start(table, heading)
    for row, cell in zip(table.rows, named, strict=True):
        if year_named(cell) is None:
            raise InputError.at(row.place, f"'{as_text(cell):.20}' is not a year; write it as 2031")
    return [calendar_year(cell, month, start) for cell, month in zip(named, months, strict=True)]


def _order_of_months(cells: list[Cell]) -> DateOrder | None:
    """In a table of months, the number in "20-Jan" or "Jan 20" is the year."""
    return "my" if all(re.search(r"[^\W\d]{3}", as_text(cell)) for cell in cells) else None


def _order_of_firsts(cells: list[Cell]) -> DateOrder | None:
    """Months are dated by their first days, so the part that is always 1 is the day."""
    parts = [re.findall("[0-9]+", as_text(cell)) for cell in cells]
    if not all(len(numbers) == 3 for numbers in parts):
        return None
    first, second = ({numbers[n].lstrip("0") for numbers in parts} == {"1"} for n in (0, 1))
    return None if first == second else "dmy" if first else "mdy"


def _assemble(months: Months, about: dict[str, object], place: str) -> Climate:
    rows = sorted(months.items(), key=lambda item: (item[0][0] or 0, item[0][1]))
    built = [_month(year, month, values) for (year, month), values in rows]
    series = [row for row in built if isinstance(row, DatedClimate)]
    normals = built[: len(built) - len(series)]
    missing = sorted(set(range(1, 13)) - {row.month for row in normals})
    if not rows:
        raise InputError.at(place, "there is no rainfall or evaporation here; fill them in")
    if normals and missing:
        message = f"these months have no row: {', '.join(map(str, missing))}; add them"
        raise InputError.at(place, message + (", or give every row a year" if series else ""))
    if len(series) > MAX_CLIMATE_MONTHS:
        raise InputError.at(place, f"a series may have {MAX_CLIMATE_MONTHS:,} months; shorten it")
    return Climate.model_validate({"normals": normals, "series": series, **about})


def _month(year: int | None, month: int, values: dict[str, float | None]) -> MonthlyClimate:
    data = {"month": month, **({"year": year} if year else {}), **values}
    try:
        return (DatedClimate if year else MonthlyClimate).model_validate(data)
    except ValidationError as error:
        place = f"{year}-{month:02}" if year else f"month {month}"
        found = problems_in(error.errors(), data)
        raise InputError([Problem(f"{place}, {p.place}", p.message) for p in found]) from None


def _warn_of_gaps(climate: Climate, account: Account) -> None:
    rows = climate.normals or climate.series
    if (
        len(rows) == 12
        and not climate.normals
        and len(years := {row.year for row in climate.series}) == 1
    ):
        account.warn(
            f"These are read as the months of {years.pop()} alone. If they are averages for any "
            "year, give the months without a year."
        )
    for name, wanted in (("rainfall", "rainfall"), ("evaporation", "Class A pan evaporation")):
        empty = [row for row in rows if getattr(row, name) is None]
        if name == "evaporation" and any(row.is_estimated for row in empty):
            need = "" if climate.latitude is not None else " Enter the latitude for that."
            account.warn(
                "Where there is no evaporation, it is left empty, not zero, and a forecast "
                f"estimates it from the temperatures.{need}"
            )
            empty = [row for row in empty if not row.is_estimated]
        if gaps := len(empty):
            where = "" if gaps == len(rows) else f" for {gaps} of the months"
            account.warn(
                f"There is no {name}{where}. It is left empty, not zero; "
                f"enter the {wanted} before forecasting with drying."
            )


def _blank(units: UnitSystem) -> list[list[str]]:
    unit = "in" if units == "us" else "mm"  # as weather records have it
    months = ([f"{date(2000, month, 1):%b}", "", ""] for month in range(1, 13))
    return [["month", f"rainfall ({unit})", f"evaporation ({unit})"], *months]


class ClimateParts(Model):
    climate: Climate | None = None
    """A scenario's `climate`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="climate",
        title="Import a climate",
        hint="Months with rainfall, and pan evaporation or daily highs and lows; or a NOAA file of "
        "normals, monthly summaries or daily records.",
        places=("climate",),
        read=read_climate,
        row_models=(DatedClimate,),
        always_written="month rainfall evaporation",
        blank=_blank,
        rows=lambda table: [*table.climate.normals, *table.climate.series],
        bare_headings=True,
    )
