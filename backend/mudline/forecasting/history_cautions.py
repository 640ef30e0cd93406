"""What a reader should know about a cell's old fill, in plain words."""

from collections.abc import Iterator

from mudline.core.fields import place_in_words
from mudline.core.units import FOOT, LENGTH, UnitSystem
from mudline.forecasting.observations import observations_of
from mudline.forecasting.results import CellForecast, Past
from mudline.scenario import Scenario
from mudline.scenario.site import Cell

_STATELESS_ERROR = 1.8 * FOOT
"""The most that was measured over 20 years, on an illustrative site 32 years old."""
_LIKELY_SCALES = (2 / 3, 3 / 2)
_THICK_FILLING = 20 * FOOT
_BORING_TOLERANCE = 0.1
"""Of the fill's thickness. Like the two above, it is a judgement."""


def history_cautions(
    scenario: Scenario, cell: Cell, solved: CellForecast, units: UnitSystem
) -> Iterator[str]:
    """Both are in SI. The warnings are in `units`."""
    history = place_in_words(scenario, f"site.cells[{scenario.site.cells.index(cell)}].history")
    if solved.past:
        yield from _record_cautions(solved.past, history, units)
        yield from _boring_cautions(scenario, solved, units)
    elif cell.existing_fill and solved.series.desiccation_settlement.any():
        top = cell.existing_fill[0]
        stated = top.model_dump(exclude={"material", "thickness"}, exclude_none=True)
        if not stated and scenario.material(top.material).can_dry:
            until = solved.lifts[0].start if solved.lifts else solved.series.time[-1]
            lost = float(solved.series.at(until).desiccation_settlement[0])
            worth = f", by {_length(lost, units)} before any new fill" if lost > 0.003 else ""
            yield (
                f"The existing fill has no stress history, so it dries like fresh mud{worth}. "
                "A real old fill has done much of that already, so the surface may be as much as "
                f"{_length(_STATELESS_ERROR, units)} too low. Use {history} instead."
            )


def _length(metres: float, units: UnitSystem) -> str:
    return f"{metres * LENGTH.factor('si', units):,.1f} {LENGTH.unit(units)}"


def _record_cautions(past: Past, history: str, units: UnitSystem) -> Iterator[str]:
    low, high = _LIKELY_SCALES
    if past.scale is not None and not low <= past.scale <= high:
        soil = "denser" if past.scale > 1 else "looser"
        yield (
            f"The past fillings had to be multiplied by {past.scale:.3g} to match the survey. So "
            f"either the records under {history} are wrong, or the floor is, or the soil's curves "
            f"are {soil} than the real fill. Check them before relying on the forecast."
        )
    thickest = max((lift.thickness for lift in past.lifts if lift.end == lift.start), default=0)
    if past.scale is None and thickest > _THICK_FILLING:
        yield (
            f"To match the survey, each past filling had to be {_length(thickest, units)} thick. "
            f"Check the floor, and the dates under {history}."
        )


def _boring_cautions(scenario: Scenario, solved: CellForecast, units: UnitSystem) -> Iterator[str]:
    """Of the last thickness that was measured by day 0."""
    for observed in observations_of(scenario)[0]:
        taken = observed.time <= 0
        if (observed.cell, observed.quantity) == (solved.name, "fill_height") and taken.any():
            day = observed.time[taken][-1]
            measured = float(observed.value[observed.time == day].mean())
            found = float(solved.since_first_filling().at(day).fill_height[0])
            if abs(found - measured) > max(_BORING_TOLERANCE * measured, FOOT):
                yield (
                    f"The borings found {_length(measured, units)} of fill where the history gives "
                    f"{_length(found, units)}. Check the floor's elevation and the foundation, or "
                    "give the thickness of the fill in place of the floor."
                )
