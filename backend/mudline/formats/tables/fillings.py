"""A cell's past fillings, which are read as a schedule is."""

from dataclasses import replace
from typing import ClassVar

from mudline.core.document import Model
from mudline.core.errors import Choice, InputError
from mudline.core.limits import MAX_PAST_FILLINGS
from mudline.formats.tables.account import Account
from mudline.formats.tables.moments import in_time_order
from mudline.formats.tables.schedule import SCHEDULE, DredgingRow, events
from mudline.formats.tables.series import ALL, chosen_series
from mudline.formats.tables.spec import TableSpec
from mudline.scenario.history import PastFilling
from mudline.scenario.schedule import Lift

_FIELDS = {*PastFilling.model_fields, "end", "cell"}
FILLINGS = replace(SCHEDULE, quantities=tuple(q for q in SCHEDULE.quantities if q.field in _FIELDS))


def read_fillings(data: bytes, account: Account) -> list[PastFilling]:
    lifts, dredging = events(data, FILLINGS, account, is_plan=False)
    rows: list[Lift | DredgingRow] = in_time_order([*lifts, *dredging])
    cells = list(dict.fromkeys(row.cell for row in rows if row.cell))
    if len(cells) > 1 or account.options.series in cells:
        every = Choice("Read them all as one cell's", "series", ALL)
        chosen = chosen_series(account, "", "these are the fillings of several cells", cells, every)
        rows = [row for row in rows if chosen in (ALL, row.cell)]
    if len(rows) > MAX_PAST_FILLINGS:
        raise InputError.at("", f"a history may have {MAX_PAST_FILLINGS:,} fillings; join some")
    fields = set(PastFilling.model_fields)
    return [
        PastFilling.model_validate(row.model_dump(include=fields, exclude_unset=True))
        for row in rows
    ]


class FillingsParts(Model):
    fillings: list[PastFilling] = []
    """A history's `fillings`."""

    spec: ClassVar[TableSpec] = TableSpec(
        name="fillings",
        title="Import past fillings",
        hint="Dates or years, each with a volume dredged or the thickness of a lift.",
        places=("site.cells.*.history.fillings",),
        read=read_fillings,
        row_models=(PastFilling,),
        always_written="time",
        template="date volume thickness duration",
    )
