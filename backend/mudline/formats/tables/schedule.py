"""A filling schedule: lifts by thickness, or dredging by volume."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import ClassVar, Self

from pydantic import model_validator

from mudline.core.document import Model
from mudline.core.errors import Choice, InputError
from mudline.core.limits import MAX_LIFTS
from mudline.core.units import DURATION, LENGTH, VOLUME
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, of_each_cell
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import in_time_order, read_moments
from mudline.formats.tables.quantities import (
    CELL,
    CELL_SECTIONS,
    PLANNED,
    TIME,
    VOID_RATIO,
    WATER_CONTENT,
)
from mudline.formats.tables.questions import ask
from mudline.formats.tables.series import keep_one_series
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.scenario.schedule import Dredging, Lift

SCHEDULE = Subject(
    (
        Quantity(
            "duration", "filling (?:time|period)|days of filling", DURATION, "fill(?:ing)?|pumping"
        ),
        Quantity("every", "interval|repeat", DURATION),
        Quantity("end", "finish|stop|completion", DURATION, f"date|time|{PLANNED}", holds="moment"),
        TIME,
        Quantity(
            "thickness",
            "thick|thk|height|h|(?:lift|fill) depth|depth of (?:lift|fill)",
            LENGTH,
            f"lift|fill|placed|added|layer|initial|dredged|material|new|0|{PLANNED}",
            hint="lift|thick",
            noun="thickness",
            explicit="lift",
            adds_up=True,
        ),
        Quantity(
            "volume",
            "vol|v|quantity|qty|yardage|dredged|dredging",
            VOLUME,
            "channel|in situ|in place|annual|material|sediment|dredge|placed|disposal"
            f"|bank|pay|{PLANNED}",
            named_by_unit=True,
            hint=".",
            noun="volume|quantity",
            adds_up=True,
        ),
        Quantity(
            "void_ratio",
            VOID_RATIO.names,
            extras="channel|in situ|placed|initial|00?",
            noun=VOID_RATIO.noun,
        ),
        WATER_CONTENT,
        Quantity("sand_void_ratio", "e sand"),
        Quantity("sand_fraction", "sand", extras="fraction|content|share|percent", holds="share"),
        Quantity("material", "soil", extras="name|type|id", holds="text"),
        Quantity("count", "repeats"),
        CELL,
    ),
    ("time", "thickness volume"),
    "date, thickness (ft)' or 'date, volume (cy), void ratio",
    sections=CELL_SECTIONS,
    guessable=("thickness volume",),
)


_PLANS = (
    r"scenario|alternative|\balt\b|\boption|^case|^plan\b|^basis|^(?:estimated?|actual|planned)\b"
    r"|^(?:low|high) (?:case|est)|(?:placement|disposal) (?:site|area|loc)|^(?:cdf|dmmp?a|pond)\b"
)
"""Labels of rows that are not all placed here, or are placed only under one plan of several."""


class DredgingRow(Dredging):
    """Dredging as a table gives it, which may still lack the sediment's state in the channel."""

    @model_validator(mode="after")
    def _check_state(self) -> Self:
        return self


def read_schedule(data: bytes, account: Account) -> tuple[list[Lift], list[DredgingRow]]:
    lifts, dredging = events(data, SCHEDULE, account, is_plan=True)
    if any(row.void_ratio is None and row.water_content is None for row in dredging):
        account.warn(
            "A volume also needs the sediment's void ratio or water content in the channel. "
            "Enter it where it is missing."
        )
    return lifts, dredging


def events(
    data: bytes, subject: Subject, account: Account, *, is_plan: bool
) -> tuple[list[Lift], list[DredgingRow]]:
    tables = of_each_cell(find_tables(data, subject, account), "a schedule")
    parts = [_events(table, is_plan) for table in tables]
    lifts, dredging = [row for p in parts for row in p[0]], [row for p in parts for row in p[1]]
    if not lifts and not dredging:
        raise InputError.at(tables[0].place, "nothing is placed in any row; fill in the amounts")
    return (
        (lifts, dredging) if len(tables) == 1 else (in_time_order(lifts), in_time_order(dredging))
    )


def _events(table: Table, is_plan: bool) -> tuple[list[Lift], list[DredgingRow]]:
    account = table.account
    table.check_length(MAX_LIFTS)
    table.texts("material")
    keep_one_series(table, None, _PLANS, "cell", table.names("cell"))
    _check_status(table)
    thickness, volume = table.numbers("thickness"), table.numbers("volume")
    is_idle = [0 in amounts and not any(amounts) for amounts in zip(thickness, volume, strict=True)]
    table.keep([not idle for idle in is_idle], "nothing is placed")
    if not table.rows:
        return [], []
    times = read_moments(table, "time", is_plan=is_plan)
    shared = {
        "time": times,
        "duration": _durations(table, times, is_plan),
        "void_ratio": table.numbers("void_ratio"),
        "material": table.texts("material"),
        "cell": table.names("cell"),
    }
    by_volume = table.given("volume")
    if any(a and b for a, b in zip(by_volume, table.given("thickness"), strict=True)):
        account.warn("Where a row has both a volume and a thickness, the volume is used.")
    if not table.has("thickness"):
        by_volume = [table.has("volume")] * len(by_volume)
    columns = {**shared, "thickness": table.numbers("thickness")}
    lifts = table.build(Lift, columns, where=[not is_volume for is_volume in by_volume])
    dredging = _dredging(table, shared, by_volume) if any(by_volume) else []
    return lifts, dredging


def _check_status(table: Table) -> None:
    for row in (row for row in table.rows if not row.is_kept):
        if word := re.search(r"(?i)\b(?:cancel+ed|superseded|not (?:dredged|awarded))\b", row.text):
            raise ask(
                row.place,
                f"this row says '{word[0]}'",
                Choice("Leave it out", "skip_rows", row.key),
                Choice("It is placed: keep it", "keep_rows", row.key),
            )


def _dredging(
    table: Table, shared: Mapping[str, Sequence[object]], where: list[bool]
) -> list[DredgingRow]:
    columns = {
        name: table.numbers(name)
        for name in ("volume", "sand_fraction", "sand_void_ratio", "count")
    }
    columns["every"] = table.numbers("every", "day")
    stated = table.given("void_ratio")
    columns["water_content"] = [
        None if has_void_ratio else percent
        for percent, has_void_ratio in zip(table.percents("water_content"), stated, strict=True)
    ]
    return table.build(DredgingRow, {**shared, **columns}, where)


def _durations(
    table: Table, times: Sequence[float | date | None], is_plan: bool
) -> Sequence[float | None]:
    if table.has("duration") or not table.has("end"):
        return table.numbers("duration", "day")
    durations: list[float | None] = []
    for row, start, end in zip(
        table.rows, times, read_moments(table, "end", is_plan=is_plan), strict=True
    ):
        if start is None or end is None:
            durations.append(None)
        elif isinstance(start, date) and isinstance(end, date) and end >= start:
            durations.append((end - start).days)
        elif isinstance(start, float) and isinstance(end, float) and end >= start:
            durations.append(end - start)
        else:
            message = "the end must follow the start, and both be dates or both be times"
            raise InputError.at(row.place, message)
    return durations


class ScheduleParts(Model):
    lifts: list[Lift] = []
    """Of a schedule: its `lifts`."""
    dredging: list[DredgingRow] = []
    """Of a schedule: its `dredging`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="schedule",
        title="Import a schedule",
        hint="Dates or days, each with the thickness of a lift or a volume dredged.",
        places=("schedule.lifts", "schedule.dredging"),
        read=read_schedule,
        row_models=(Lift, DredgingRow),
        always_written="time",
        template="date thickness volume void_ratio water_content sand_fraction duration "
        "material cell",
    )
