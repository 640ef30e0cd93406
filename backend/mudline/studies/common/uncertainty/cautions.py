"""What a reader should know about the ranges behind a result."""

from collections.abc import Iterator

from mudline.scenario import Scenario
from mudline.scenario.uncertainty import YEARLY_PARAMETERS
from mudline.studies.common.uncertainty.parameters import applies, label, with_ranges
from mudline.studies.common.uncertainty.weather import has_calendar_years


def range_cautions(scenario: Scenario) -> Iterator[str]:
    if not scenario.uncertainty.ranges:
        yield (
            "The scenario has no ranges, so suggested ones were used. They are assumptions, not "
            "this site's data; set your own under uncertainty.ranges, or calibrate to readings."
        )
    elif all(item.basis == "calibrated" for item in with_ranges(scenario).uncertainty.ranges):
        yield (
            "Only the calibrated inputs vary here. Future volumes, the weather and the rest are "
            "taken as exact, so the real uncertainty is wider; add ranges for them."
        )
    used = []
    for item in with_ranges(scenario).uncertainty.ranges:
        if applies(scenario, item):
            used.append(item.parameter)
        else:
            yield f"{label(item)} has a range, but this scenario makes no use of it."
    if set(used) & set(YEARLY_PARAMETERS) and not has_calendar_years(scenario):
        yield (
            "The drying months here belong to no calendar year, as in a deck. So each sample "
            "takes the average of its wet and dry years, and single years vary too little."
        )
