"""The screening of a scenario's dike through time. In SI."""

from collections.abc import Iterator, Sequence

import numpy as np

from mudline.core.errors import InputError
from mudline.core.progress import Progress, portion
from mudline.core.units import STRESS, UnitSystem
from mudline.studies.common.analysis.sheet_parts import few, quantity
from mudline.studies.stability.documents import (
    Screening,
    Stability,
    StabilityResult,
    StrengthProfile,
    Trace,
)
from mudline.studies.stability.findings import findings
from mudline.studies.stability.site_forecast import CellOutlook
from mudline.studies.stability.site_screen import DikeScreen, critical_slip, highest_crest

_MOST_RAISES, _MOST_LOADINGS, _EVEN_DAYS = 20, 10, 6
_SOFTEST_GROUND = 2.0
"""[kPa] About the strength of clay at its liquid limit."""


def site_findings(given: Stability, units: UnitSystem, progress: Progress) -> StabilityResult:
    """`units` are those of its warnings."""
    assert given.scenario
    scenario = given.scenario.in_units("si")
    outlook = CellOutlook.of(scenario, given.cell, portion(progress, 0, 0.1))
    events, subsidence = _events(outlook), scenario.site.daily_subsidence
    asked = None if given.time is None else scenario.day(given.time)
    if asked is not None:
        events.setdefault(asked, "Date asked for")
    screen = DikeScreen(outlook, events, given.site_strengths)
    found = {}
    for row, day in enumerate(screen.days):
        progress(0.2 + 0.6 * row / len(events), "Screening the dike through time")
        if critical := critical_slip(screen.on(day)):
            found[day] = critical
    if not found or (asked is not None and asked not in found):
        raise InputError.at("time", "the crest is then no higher than the ground; choose another")
    day = min(found, key=lambda each: found[each].factor) if asked is None else asked
    allowed = highest_crest(screen.on(day), given.required_factor, portion(progress, 0.8, 1))
    result = _lowered(findings(found[day].section, found[day].arc, units), subsidence * day)
    return result.but(
        cell=outlook.cell.name,
        time=day,
        highest_crest=None if allowed is None else allowed - subsidence * day,
        history=[
            Screening(
                time=each,
                event=events[each],
                crest_elevation=outlook.dike.crest_on(each) - subsidence * each,
                factor_of_safety=critical.factor,
            )
            for each, critical in found.items()
        ],
        strength_profiles=list(_profiles(screen, day, subsidence * day)),
        warnings=[*_cautions(screen, day, units), *result.warnings],
    )


def _events(outlook: CellOutlook) -> dict[float, str]:
    """The days on which a load has just come on, and some between, until the cell is full."""
    column, full_at = outlook.column, outlook.full_at
    built = outlook.dike.banks[0].earthworks[0].day
    first = max(built or 0.0, 0.0)
    raises = [work.day for work in outlook.dike.raises if work.day is not None]
    last = max(first, column.horizon if full_at is None else full_at, *raises)
    loadings = {change.end: "Surcharge" for change in column.load_changes if change.change > 0}
    loadings |= {filling.end: "Filling ends" for filling in column.fillings}
    days = sorted(day for day in loadings if first <= day <= last)
    events = {float(day): "" for day in np.linspace(first, last, _EVEN_DAYS)[1:-1].round()}
    events |= {day: loadings[day] for day in _some(days, _MOST_LOADINGS)}
    events |= {column.horizon: "Horizon"} if full_at is None else {full_at: "Cell full"}
    events[first] = "Dike built" if built == first else "Start"
    events |= dict.fromkeys(_some(raises, _MOST_RAISES), "Raise")
    return {day: event for day, event in events.items() if first <= day <= last}


def _some(days: Sequence[float], most: int) -> list[float]:
    return [days[row] for row in few(len(days), most)] if days else []


def _lowered(result: StabilityResult, by: float) -> StabilityResult:
    """The whole site subsides together."""

    def lower(trace: Trace) -> Trace:
        return trace.but(elevation=trace.elevation - by)

    slip = result.slip
    return result.but(
        slip=slip.but(
            circle=slip.circle.but(elevation=slip.circle.elevation - by),
            path=lower(slip.path),
            slices=slip.slices.but(elevation=slip.slices.elevation - by),
        ),
        surface=lower(result.surface),
        water=result.water and lower(result.water),
        zones=[zone.but(bottom=lower(zone.bottom)) for zone in result.zones],
    )


def _profiles(screen: DikeScreen, day: float, subsided: float) -> Iterator[StrengthProfile]:
    verticals, materials = screen.verticals(day), screen.outlook.column.materials
    places = {
        "Beyond the toe": verticals[0][1],
        "Under the crest": min(verticals, key=lambda each: abs(each[0]))[1],
        "Under the fill": verticals[-1][1],
    }
    for place, vertical in places.items():
        clays = [body for body in vertical.strata if not materials[body.material].free_draining]
        if clays:
            yield StrengthProfile(
                place=place,
                elevation=np.concatenate([body.elevation[::-1] for body in clays]) - subsided,
                effective_stress=np.concatenate([body.effective_stress[::-1] for body in clays]),
                undrained_strength=np.concatenate([body.strength[::-1] for body in clays]),
            )


def _cautions(screen: DikeScreen, day: float, units: UnitSystem) -> Iterator[str]:
    outlook, outside = screen.outlook, screen.verticals(day)[0][1].strata
    if not outside:
        yield (
            "The cell has no foundation layers, so its floor is taken as firm ground. If the dike "
            "stands on clay, add that: it usually decides the factor."
        )
        return
    if outlook.dike.banks[0].earthworks[0].day is None:
        yield (
            "The dike has no date of building, so the clay under it is taken to have gained all "
            "the strength that its weight can give. A young dike is far less safe; give the date."
        )
    top = outside[0]
    is_clay = not outlook.column.materials[top.material].free_draining
    if is_clay and top.strength[-1] < _SOFTEST_GROUND:
        weakest = quantity(top.strength[-1] * STRESS.factor("si", units), STRESS, units)
        yield (
            f"Beyond the toe the clay's strength falls to {weakest} at the surface, because it has "
            "never carried a load. Real ground usually has a crust, and a far higher factor. Give "
            "the layer its preconsolidation stress, or set a least strength from vane tests."
        )
