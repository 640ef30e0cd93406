"""Build the dike stage by stage, waiting where a limit on r_u asks for it. In SI."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from mudline.core.progress import Progress
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.common.analysis.marching import widening_times
from mudline.studies.dike.documents import DikeStage
from mudline.studies.dike.section import Section, State, advance

_REST_STEPS, _RAISING_STEPS = 14, 10
_WAIT_TOLERANCE = 0.005
LONGEST_WAIT_YEARS = 100

Steps = list[tuple[float, State]]
"""Days from the start of a stage, and the state then."""


@dataclass(frozen=True)
class BuiltStage:
    wait: float
    waiting: Steps
    steps: Steps


def build(section: Section, limit: float | None, progress: Progress) -> Iterator[BuiltStage]:
    """With a limit, each raise first waits as long as it must, if any wait is enough."""
    dike, state = section.dike, None
    crests = np.cumsum([stage.rise for stage in dike.stages]).tolist()
    for index, (stage, crest) in enumerate(zip(dike.stages, crests, strict=True)):
        progress(index / len(crests), f"Building stage {index + 1}")
        built = BuiltStage(0, [], _steps(section, state, stage, crest))
        if limit and state and stage.rise and peak_ru(section, built.steps) > limit:
            built = _after_waiting(section, state, index, crest, limit) or built
        state = built.steps[-1][1]
        yield built


def peak_ru(section: Section, steps: Steps) -> float:
    """The highest r_u, as a mean over the section, at any of these steps."""
    return max(state.mean_ru(section.dike.unit_weight) for _, state in steps)


def _steps(section: Section, state: State | None, stage: DikeStage, crest: float) -> Steps:
    dike, start = section.dike, state.shape.crest if state else 0.0
    if stage.rise:
        levels = section.levels[(section.levels >= start) & (section.levels <= crest)]
        parts = math.ceil(_RAISING_STEPS / (len(levels) - 1))
        positions = np.arange(1, parts * (len(levels) - 1) + 1) / parts
        crests = np.interp(positions, np.arange(len(levels)), levels)
        days = stage.duration * (crests - start) / (crest - start)
    else:
        days = widening_times(0, stage.duration, _REST_STEPS, first=0.005)
        crests = np.full_like(days, crest)
    share = stage.pore_pressure_coefficient
    response = dike.unit_weight * (dike.pore_pressure_coefficient if share is None else share)
    steps = []
    for day, length, level in zip(days, np.diff(days, prepend=0), crests, strict=True):
        state = advance(section, state, level, length, stage.cv or dike.cv, response)
        steps.append((float(day), state))
    return steps


def _after_waiting(
    section: Section, state: State, index: int, crest: float, limit: float
) -> BuiltStage | None:
    """The stage after the fewest whole days that keep the limit. None if no wait does."""
    dike, stage = section.dike, section.dike.stages[index]
    cv = dike.stages[index - 1].cv or dike.cv
    tried: dict[float, BuiltStage] = {}

    def excess(wait: float) -> float:
        if wait not in tried:
            pause = DikeStage.model_construct(duration=wait, cv=cv)
            waiting = _steps(section, state, pause, state.shape.crest) if wait else []
            rested = waiting[-1][1] if waiting else state
            tried[wait] = BuiltStage(wait, waiting, _steps(section, rested, stage, crest))
        return peak_ru(section, tried[wait].steps) - limit

    path = min(state.shape.crest, dike.base_width / 2)
    # T = 4 leaves no pressure to speak of.
    longest = math.ceil(min(4 * path**2 / cv, LONGEST_WAIT_YEARS * DAYS_PER_YEAR))
    if excess(longest) > 0:
        return None
    # Pressures first fall with the root of time, so the search is nearly linear in that.
    roots = 0, math.sqrt(longest)
    scipy.optimize.brentq(
        lambda root: excess(math.ceil(root**2)), *roots, xtol=0.01, rtol=_WAIT_TOLERANCE / 2
    )
    return tried[min(wait for wait in tried if excess(wait) <= 0)]
