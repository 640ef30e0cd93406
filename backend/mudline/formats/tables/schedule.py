"""A filling schedule: lifts by thickness, or dredging by volume."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import ClassVar, Self

from pydantic import model_validator

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_LIFTS
from mudline.core.units import DURATION, LENGTH, VOLUME
from mudline.formats.tables.account import Account
from mudline.formats.tables.finding import find_tables, only
from mudline.formats.tables.header import Subject
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.moments import read_moments
from mudline.formats.tables.quantities import CELL, CELL_SECTIONS, TIME, VOID_RATIO, WATER_CONTENT
from mudline.formats.tables.spec import TableSpec
from mudline.formats.tables.table import Table
from mudline.scenario.schedule import Dredging, Lift

SCHEDULE = Subject(
    (
        Quantity(
            "duration", "filling (?:time|period)|days of filling", DURATION, "fill(?:ing)?|pumping"
        ),
        Quantity("every", "interval|repeat", DURATION),
        Quantity("end", "finish|stop", DURATION, "date|time", holds="moment"),
        TIME,
        Quantity(
            "thickness",
            "thick|thk|height|h|(?:lift|fill) depth|depth of (?:lift|fill)",
            LENGTH,
            "lift|fill|placed|added|layer|initial|dredged|material|new|0",
            hint="lift|thick",
        ),
        Quantity(
            "volume",
            "vol|v|quantity|qty|yardage|dredged|dredging",
            VOLUME,
            "channel|in situ|in place|annual|material|sediment|dredge|placed|disposal"
            "|est(?:imated)?",
            named_by_unit=True,
            hint="vol|amount|quantity|dredg",
        ),
        Quantity("void_ratio", VOID_RATIO.names, extras="channel|in situ|placed|initial|00?"),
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


class DredgingRow(Dredging):
    """Dredging as a table gives it, which may still lack the sediment's state in the channel."""

    @model_validator(mode="after")
    def _check_state(self) -> Self:
        return self


def read_schedule(data: bytes, account: Account) -> tuple[list[Lift], list[DredgingRow]]:
    table = only(find_tables(data, SCHEDULE, account), "a schedule")
    table.check_length(MAX_LIFTS)
    thickness, volume = table.numbers("thickness"), table.numbers("volume")
    is_idle = [0 in amounts and not any(amounts) for amounts in zip(thickness, volume, strict=True)]
    table.keep([not idle for idle in is_idle], "nothing is placed")
    times = read_moments(table, "time")
    shared = {
        "time": times,
        "duration": _durations(table, times),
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
    if not lifts and not dredging:
        raise InputError.at(table.place, "nothing is placed in any row; fill in the amounts")
    return lifts, dredging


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
    rows = table.build(DredgingRow, {**shared, **columns}, where)
    if any(row.void_ratio is None and row.water_content is None for row in rows):
        table.account.warn(
            "A volume also needs the sediment's void ratio or water content in the channel. "
            "Enter it where it is missing."
        )
    return rows


def _durations(table: Table, times: Sequence[float | date | None]) -> Sequence[float | None]:
    if table.has("duration") or not table.has("end"):
        return table.numbers("duration", "day")
    durations: list[float | None] = []
    for row, start, end in zip(table.rows, times, read_moments(table, "end"), strict=True):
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
