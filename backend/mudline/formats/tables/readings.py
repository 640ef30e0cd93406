"""Surveys and settlement-plate readings."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import Any, ClassVar

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_READINGS
from mudline.core.units import LENGTH
from mudline.formats.tables.account import Account, DateOrder, ReadOptions
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import read_moments
from mudline.formats.tables.numbers import NO_VALUE
from mudline.formats.tables.quantities import CELL, CELL_SECTIONS, TIME
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.scenario.readings import QUANTITIES, Reading

_DATE_ORDERS: tuple[DateOrder, ...] = ("mdy", "dmy")
_MEASURED = "measured|observed|surveyed|average|mean"
READINGS = Subject(
    (
        TIME,
        Quantity(
            "surface_elevation",
            "elev(?:ation)?|el|level|surface",
            LENGTH,
            f"{_MEASURED}|fill|top|mud(?:line)?|ground",
        ),
        Quantity(
            "fill_height",
            "height|thickness|h",
            LENGTH,
            f"{_MEASURED}|fill|material|layer|dredged|mud",
        ),
        Quantity(
            "foundation_settlement",
            "(?:foundation|plate|floor|base) settlement|settlement (?:of )?(?:foundation|plate)",
            LENGTH,
            _MEASURED,
        ),
        Quantity("settlement", "settlements", LENGTH, f"{_MEASURED}|surface|total|fill|cumulative"),
        CELL,
    ),
    ("time", " ".join([*QUANTITIES, "settlement"])),
    "date, surface elevation (ft), fill height (ft), foundation settlement (ft)",
    sections=CELL_SECTIONS,
)


def _with_psp_columns(options: ReadOptions, filename: str) -> ReadOptions:
    """PSDDF's file of elevations has no headings."""
    is_bare = filename.lower().endswith(".psp") and not options.columns
    return options.but(columns="time, surface elevation") if is_bare else options


def readings_in(data: bytes, account: Account) -> list[Reading]:
    table = only(find_tables(data, READINGS, account), "readings")
    table.check_length(MAX_READINGS)
    if table.has("settlement") and not any(map(table.has, QUANTITIES)):
        raise InputError.at(
            table.place,
            f"'{table.heading('settlement')}' is ambiguous, as it does not say what settled, or "
            "from where. If a plate under the fill sank by this much, change the heading to "
            "'foundation settlement'. If the surface did, a new heading is not enough: add a "
            "column 'surface elevation', with the elevation that the settlement is counted from, "
            "less the settlement",
        )
    for name in QUANTITIES:
        table.recode(name, NO_VALUE, "")
    measured = [any(row) for row in zip(*map(table.given, QUANTITIES), strict=True)]
    if any(measured):
        table.keep(measured, "nothing was measured")
    if not account.has_calendar:
        _prefer_elapsed_time(table)
    columns: dict[str, list[float | None]] = {name: table.numbers(name) for name in QUANTITIES}
    if max(filter(None, columns["foundation_settlement"]), default=0) < 0:
        account.warn("Every settlement is negative, which means a rise. Downward is positive.")
    return table.build(
        Reading, {"time": read_moments(table, "time"), "cell": table.names("cell"), **columns}
    )


def _prefer_elapsed_time(table: Table) -> None:
    """Only if it rises with the dates beside it, which a time of day or a month does not."""
    indices = table.indices("time")
    if len(indices) < 2 or any(re.fullmatch("(?i)month|mon", table.columns[n][0]) for n in indices):
        return
    columns = [(n, _moments_in(table, n, order)) for n in indices for order in _DATE_ORDERS]
    dates = [found for _, found in columns if all(isinstance(m, date) for m in found)]
    for index, days in columns:
        if all(isinstance(day, float) for day in days) and any(_in_step(days, d) for d in dates):
            for other in set(indices) - {index}:
                table.ignore(other)
            return


def _moments_in(table: Table, index: int, order: DateOrder) -> Sequence[float | date | None]:
    """What one column would give, off the record."""
    account = Account(table.account.options.but(date_order=order))
    alone = replace(table, columns=dict(table.columns), account=account)
    for other in set(table.indices("time")) - {index}:
        alone.ignore(other)
    try:
        return read_moments(alone, "time")
    except InputError:
        return [None]


def _in_step(days: Sequence[Any], dates: Sequence[Any]) -> bool:
    pairs = sorted(set(zip(dates, days, strict=True)))
    return all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(pairs))


class ReadingsParts(Model):
    readings: list[Reading] = []
    """A site's `readings`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="readings",
        title="Import readings",
        hint="Dates or days, with surface elevation, fill height or foundation settlement.",
        places=("site.readings",),
        read=readings_in,
        row_models=(Reading,),
        always_written="time",
        template="date surface_elevation fill_height foundation_settlement cell",
        options_for_file=_with_psp_columns,
    )
