"""Carry out the dike analysis."""

from collections.abc import Iterator

import numpy as np

from mudline.core.progress import Progress, portion, silent
from mudline.studies.dike.documents import (
    USUAL_INITIAL_STRESS,
    Construction,
    Dike,
    DikeField,
    DikeHistory,
    DikeResult,
    Piezometer,
    StageOutcome,
)
from mudline.studies.dike.section import Section, State
from mudline.studies.dike.stages import LONGEST_WAIT_YEARS, BuiltStage, build, peak_ru

_LARGE_RISE = 2.0
"""Final over initial effective stress."""
_WORTH_SAYING = 0.02
"""In mean r_u."""


def calculate(given: Dike, progress: Progress = silent) -> DikeResult:
    section = Section(given.in_units("si"))
    built = list(build(section, None, portion(progress, 0, 0.2)))
    planned, with_waits = _construction(section, built), None
    if not all(stage.keeps_limit for stage in planned.stages):
        slower = list(build(section, given.ru_limit, portion(progress, 0.2, 1)))
        with_waits = _construction(section, slower)
    return DikeResult(
        units="si",
        planned=planned,
        with_waits=with_waits,
        distance=section.x,
        fields=[
            _field(section, outcome.end, stage.steps[-1][1])
            for outcome, stage in zip(planned.stages, built, strict=True)
        ],
        warnings=[
            *_cautions(given, with_waits),
            *_stiffness_cautions(given, planned, portion(progress, 1, 1)),
        ],
    ).in_units(given.units)


def _construction(section: Section, built: list[BuiltStage]) -> Construction:
    dike, clock = section.dike, 0.0
    outcomes, timeline = [], []
    for given, stage in zip(dike.stages, built, strict=True):
        timeline += [(clock + day, state) for day, state in stage.waiting]
        timeline += [(clock + stage.wait + day, state) for day, state in stage.steps]
        clock, last = timeline[-1]
        peak = peak_ru(section, stage.steps)
        outcomes.append(
            StageOutcome(
                wait=stage.wait,
                end=clock,
                height=last.shape.crest,
                peak_mean_ru=peak,
                mean_ru=last.mean_ru(dike.unit_weight),
                highest_pressure=last.pressure.max(),
                keeps_limit=not given.rise or peak <= (dike.ru_limit or np.inf) + 1e-9,
            )
        )
    states = [state for _, state in timeline]
    readings = [
        np.array([(0, 0), *(_reading(section, state, point) for state in states)]).T
        for point in dike.piezometers
    ]
    history = DikeHistory(
        time=np.array([0, *(day for day, _ in timeline)]),
        height=np.array([0, *(state.shape.crest for state in states)]),
        mean_ru=np.array([0, *(state.mean_ru(dike.unit_weight) for state in states)]),
        highest_pressure=np.array([0, *(state.pressure.max() for state in states)]),
        piezometer_pressure=[pressure for pressure, _ in readings],
        piezometer_ru=[ru for _, ru in readings],
    )
    return Construction(stages=outcomes, history=history)


def _reading(section: Section, state: State, point: Piezometer) -> tuple[float, float]:
    """u and r_u, between the elements and the drained boundaries nearest to the point."""
    dike, shape, x = section.dike, state.shape, point.distance
    faces = x / max(dike.left_slope, 1e-12), (dike.base_width - x) / max(dike.right_slope, 1e-12)
    surface = min(shape.crest, *faces)
    if point.height >= surface:
        return 0.0, 0.0
    profile = {surface: 0.0}
    for row in np.flatnonzero(shape.height < surface):
        left, right = dike.faces_at(shape.height[row])
        inside = (section.x > left) & (section.x < right)
        across, values = [left, *section.x[inside], right], [0, *state.pressure[row, inside], 0]
        profile[shape.height[row]] = float(np.interp(x, across, values))
    drained = section.drained[:, np.abs(section.x - x).argmin()] > 0.5
    profile |= dict.fromkeys(section.levels[drained & (section.levels < surface)], 0.0)
    heights, pressures = np.array(sorted(profile.items())).T
    pressure = float(np.interp(point.height, heights, pressures))
    if point.height < heights[0] and len(heights) > 1:
        # Over a sealed base the pressure is a parabola, once flow has reached the base.
        bend = (pressures[0] - pressures[1]) / (heights[1] ** 2 - heights[0] ** 2)
        pressure += bend * (heights[0] ** 2 - point.height**2)
    return pressure, pressure / (dike.unit_weight * (surface - point.height))


def _field(section: Section, day: float, state: State) -> DikeField:
    weight = section.dike.unit_weight * state.shape.depth
    ru = np.divide(state.pressure, weight, out=np.zeros_like(weight), where=weight > 0)
    return DikeField(
        time=day,
        crest=state.shape.crest,
        height=state.shape.height,
        pore_pressure=list(state.pressure),
        ru=list(ru),
    )


def _cautions(dike: Dike, with_waits: Construction | None) -> Iterator[str]:
    if dike.loading == "uniform" and (dike.left_slope or dike.right_slope):
        yield (
            "Every point takes the weight of every lift, as in Koppula's thesis. That overstates "
            "the pressure under the slopes, where r_u can pass B̄."
        )
    if with_waits:
        for row, outcome in enumerate(with_waits.stages):
            if not outcome.keeps_limit:
                yield (
                    f"No wait of up to {LONGEST_WAIT_YEARS} years keeps stage {row + 1} under the "
                    "limit. Raise it more slowly, split it, or add a blanket."
                )


def _stiffness_cautions(given: Dike, planned: Construction, progress: Progress) -> Iterator[str]:
    """Sized by building the same dike under the other theory. Either can give the higher r_u."""
    si = given.in_units("si")
    rise = 1 + si.unit_weight * si.height / (si.initial_stress or USUAL_INITIAL_STRESS)
    if rise < _LARGE_RISE:
        return
    section = Section(si.but(initial_stress=None if si.initial_stress else USUAL_INITIAL_STRESS))
    ends = [stage.steps[-1][1] for stage in build(section, None, progress)]
    other = np.array([state.mean_ru(si.unit_weight) for state in ends])
    gaps = other - [stage.mean_ru for stage in planned.stages]
    row = int(gaps.argmax())
    if gaps[row] < _WORTH_SAYING:  # the chosen theory is the safer
        return
    effect = (
        f"the mean r_u after stage {row + 1} would be {other[row]:.2f}, not "
        f"{planned.stages[row].mean_ru:.2f}"
    )
    if si.initial_stress:
        yield (
            "The fill is taken to be soft as placed, and to stiffen. If it kept one stiffness, "
            f"{effect}. Check its initial stress, and leave that out for compacted or dried fill."
        )
    else:
        yield (
            "The fill is taken to keep one stiffness, as compacted or dried fill nearly does. If "
            f"it were placed so soft that its stress rose up to {rise:.0f} times, {effect}. "
            "For such fill, give its initial stress."
        )
