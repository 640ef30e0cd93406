"""The largest lift, laid out for reading."""

from mudline.core.units import UnitSystem
from mudline.presentation import wording
from mudline.presentation.service_life import CAPACITY_NOTE
from mudline.presentation.sheet import Fact, Sheet
from mudline.studies.common.search.sheets import (
    ROUNDED_DOWN,
    search_sheet,
    size_facts,
    size_in_words,
)
from mudline.studies.largest_lift.documents import LargestLift, LargestLiftResult


def largest_lift_sheet(search: LargestLift, result: LargestLiftResult, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    when = wording.whole_day(result.time, search.scenario.start_date)
    where = result.cell if len(search.scenario.site.cells) > 1 else "the site"
    verdict = f"No lift fits in {where} on {when}."
    if result.size:
        verdict = f"On {when}, {where} can take {size_in_words(result.size, units)}."
    headroom = Fact(
        label="Headroom without it",
        value=wording.length(result.headroom, units),
        note="the least under the allowable level, from that day on",
    )
    later = "are kept, and must fit too" if search.keep_later else "are left out"
    return search_sheet("Largest lift", search, result, verdict, [result.history]).but(
        facts=[*size_facts(result.size, units), headroom],
        notes=[
            f"The cell's scheduled fillings from that day on {later}. {ROUNDED_DOWN}",
            CAPACITY_NOTE,
        ],
    )
