"""Surveys and settlement-plate readings."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import compress, pairwise
from typing import Any, ClassVar

from mudline.core.document import Model
from mudline.core.errors import Choice, InputError
from mudline.core.limits import MAX_READINGS
from mudline.core.units import LENGTH
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, of_each_cell
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import in_time_order, read_moments, times_of_day
from mudline.formats.tables.numbers import NO_VALUE
from mudline.formats.tables.options import DateOrder, ReadOptions
from mudline.formats.tables.quantities import CELL, CELL_SECTIONS, TIME
from mudline.formats.tables.questions import ask
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.signs import stated_sign
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.scenario.readings import QUANTITIES, Reading

_DATE_ORDERS: tuple[DateOrder, ...] = ("mdy", "dmy")
_MEASURED = "average|mean"
_PLACES = (
    r"plate|station|gau?ge|instrument|^point|location|marker|monument|^s[pm]\b|stake|^site"
    r"|^(?:fill|mud|pond|water)(?: surface)?$"
)
"""Labels of readings that were taken at different places."""
_NOT_THE_FILL = r"\b(?:plates?|pond|pool|water (?:level|surface|elev)|piezo\w*|tide|crest|weir)\b"
_SURVEY_NOISE = 0.1  # m
_LONGEST_TIMED_RECORD = 60  # days
_PLATE_ELEVATION = Quantity(
    "plate_elevation",
    "plate (?:elev(?:ation)?|el|level)|(?:elev(?:ation)?|el|level) plate",
    LENGTH,
    "settlement|top",
    is_offered=False,
)
READINGS = Subject(
    (
        TIME,
        Quantity(
            "surface_elevation",
            "elev(?:ation)?|el|level|surface|top of (?:fill|mud)",
            LENGTH,
            f"{_MEASURED}|fill|top|mud(?:line)?|ground|dredged|material|sediment",
            hint=r"\bel\b|level|surface",
            noun="elev",
            explicit="surface|fill|mud",
        ),
        Quantity(
            "fill_height",
            "height|thickness|h",
            LENGTH,
            f"{_MEASURED}|fill|material|layer|dredged|mud",
            noun="height|thickness",
            explicit="fill|mud|material",
        ),
        Quantity(
            "foundation_settlement",
            "(?:foundation|plate|floor|base) settlement|settlement (?:of )?(?:foundation|plate)",
            LENGTH,
            f"{_MEASURED}|total|cumulative",
            noun="(?:foundation|plate).*settlement|settlement.*(?:foundation|plate)",
        ),
        Quantity(
            "settlement",
            "settlements",
            LENGTH,
            f"{_MEASURED}|surface|total|fill|cumulative",
            noun="settlement",
            is_offered=False,
        ),
        _PLATE_ELEVATION,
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
    tables = of_each_cell(find_tables(data, READINGS, account), "readings")
    readings = [reading for table in tables for reading in _readings(table)]
    return readings if len(tables) == 1 else in_time_order(readings)


def _readings(table: Table) -> list[Reading]:
    table.check_length(MAX_READINGS)
    for name in QUANTITIES:
        table.recode(name, NO_VALUE, "")
    _say_what_settled(table)
    _check_bare_elevation(table)
    measured = [any(row) for row in zip(*map(table.given, QUANTITIES), strict=True)]
    if any(measured):
        table.keep(measured, "nothing was measured")
    if not table.account.has_calendar:
        _prefer_elapsed_time(table)
    cells, hours = table.names("cell"), times_of_day(table, "time")
    moments = read_moments(table, "time")
    kept = keep_one_series(
        table, list(zip(moments, hours, cells, strict=True)), _PLACES, "cell", cells
    )
    cells, hours = list(compress(cells, kept)), list(compress(hours, kept))
    columns: dict[str, Sequence[object]] = {
        "surface_elevation": table.numbers("surface_elevation"),
        "fill_height": _heights(table),
        "foundation_settlement": _settlements(table),
        "time": _with_hours(table, list(compress(moments, kept)), hours),
    }
    return table.build(Reading, {"cell": cells, **columns})


def _say_what_settled(table: Table) -> None:
    """A bare "Settlement" is the foundation's if it is the fall of a plate's elevation."""
    if not table.has("settlement") or table.has("foundation_settlement"):
        return
    index = table.indices("settlement")[0]
    text, heading = table.columns[index]
    if heading and _follows_the_plate(table):
        quantity = next(q for q in READINGS.quantities if q.field == "foundation_settlement")
        table.columns[index] = text, replace(heading, quantity=quantity)
        table.account.warn(f"'{text}' follows the plate, and is taken for the foundation's.")
    elif not any(map(table.has, QUANTITIES)):
        meaning = f"{table.key(index)}=foundation settlement"
        raise ask(
            table.place,
            f"'{text}' is ambiguous, as it does not say what settled, or from where. If the "
            "surface did, add a column 'surface elevation', with the elevation that the "
            "settlement is counted from, less the settlement",
            Choice("A plate under the fill sank by this much", "meanings", meaning),
            remedy="if a plate under the fill sank by this much, change the heading to "
            f"'foundation settlement', or set the option meanings to '{meaning}'",
        )


def _follows_the_plate(table: Table) -> bool:
    try:
        aside = replace(table, account=Account(table.account.options, "si"))
        pairs = zip(aside.numbers("plate_elevation"), aside.numbers("settlement"), strict=True)
    except InputError:
        return False
    known = [(plate, abs(fall)) for plate, fall in pairs if plate is not None and fall is not None]
    starts = [plate + fall for plate, fall in known]
    return any(fall for _, fall in known) and len(known) > 1 and max(starts) - min(starts) < 0.01


def _check_bare_elevation(table: Table) -> None:
    """Under "Settlement plate 3" or "Pond levels", an "Elevation" need not be the fill's."""
    for index in table.indices("surface_elevation"):
        text, heading = table.columns[index]
        if not heading or heading.meaning or re.search(heading.quantity.explicit, heading.words):
            return
        labels = (table.columns[n][0] for n in table.unread())
        around = " ".join([*table.notes.texts[:5], *labels]).casefold()
        if (word := re.search(_NOT_THE_FILL, around)) and not re.search(
            r"\b(?:fill|mud)\b", around
        ):
            raise ask(
                table.place,
                f"'{text}' may not be the fill's surface, as the table speaks of '{word[0]}'",
                Choice(
                    "It is the fill's surface", "meanings", f"{table.key(index)}=surface elevation"
                ),
                Choice("Leave it out", "meanings", f"{table.key(index)}=-"),
            )


def _noise(table: Table) -> float:
    return _SURVEY_NOISE * LENGTH.factor("si", table.account.units)


def _heights(table: Table) -> list[float | None]:
    heights = table.numbers("fill_height")
    is_noise = [bool(height and -_noise(table) <= height < 0) for height in heights]
    if any(is_noise):
        table.account.warn(
            "Fill heights just under zero are taken for survey noise, and read as 0."
        )
    return [0.0 if noise else height for height, noise in zip(heights, is_noise, strict=True)]


def _settlements(table: Table) -> list[float | None]:
    values = table.numbers("foundation_settlement")
    if not (given := list(filter(None, values))):
        return values
    heading = table.heading("foundation_settlement")
    sign = stated_sign(table, heading)
    if not sign and min(given) < 0 and -min(given) > max(given):
        # Noise, a fixed offset, and a rise that Mudline itself wrote mean what they say.
        is_offset = len(values) > 1 and len(set(values)) == 1
        is_movement = -min(given) > _noise(table) / 5 and not is_offset
        if is_movement and not heading.startswith("foundation_settlement"):
            raise ask(
                table.place,
                f"the numbers under '{heading}' are negative, which would mean a rise",
                Choice("The plate sank", "downward", "negative"),
                Choice("The plate rose", "downward", "positive"),
            )
        table.account.warn(
            "The settlements are negative, which means a rise. Downward is positive."
        )
    return [value and -value for value in values] if sign == "negative" else values


def _with_hours(
    table: Table, moments: list[float | date | None], hours: list[float]
) -> list[float | date | None]:
    """A date has no time of day, so readings that need theirs become days from a start."""
    account = table.account
    dates = [moment for moment in moments if isinstance(moment, date)]
    if not dates:
        return moments
    zero, zero_hour = account.options.day_zero, 0.0
    if zero:
        account.heed("day_zero")
    elif len(set(zip(moments, hours, strict=True))) == len(set(moments)):
        return moments
    elif not (zero := account.start_date):
        remedy = "set the option day_zero to the date of the scenario's day 0"
        if (max(dates) - min(dates)).days > _LONGEST_TIMED_RECORD:
            account.warn(f"The times of day were dropped. To keep them, {remedy}.")
            return moments
        zero, zero_hour = min(
            (m, h) for m, h in zip(moments, hours, strict=True) if isinstance(m, date)
        )
        account.warn(
            "To keep the times of day, times are in days from the first reading, on "
            f"{zero}. If the scenario starts at another time, {remedy}."
        )
    return [
        round((moment - zero).days + hour - zero_hour, 10) if isinstance(moment, date) else moment
        for moment, hour in zip(moments, hours, strict=True)
    ]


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
