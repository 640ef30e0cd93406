"""Oedometer increments reduced to av, k, cv and g (Cargill 1983, paragraphs 108-112)."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from mudline.core.document import (
    Diffusivity,
    Measured,
    Model,
    Name,
    Number,
    Permeability,
    PerStress,
    Stress,
)
from mudline.core.fields import Shown
from mudline.core.units import Dimension
from mudline.soil.compressibility import MAX_STRESS, MAX_VOID_RATIO

SPECIMEN_LENGTH = Dimension("length", "in", "mm", 25.4)
TEST_TIME = Dimension("time", "min", "min", 1.0)
SpecimenLength = Annotated[float, Measured(SPECIMEN_LENGTH)]
TestTime = Annotated[float, Measured(TEST_TIME)]

_TIME_FACTOR_50, _TIME_FACTOR_90 = 0.197, 0.848
_METRES_PER_MM, _MINUTES_PER_DAY = 1e-3, 1440
_SAME_LOAD = 1e-6


class Increment(Model):
    """One load of a test, in the order applied. One measure of its rate gives a permeability."""

    specimen: Name = "1"
    """Which test it belongs to."""
    stress: Stress = Field(ge=0, le=MAX_STRESS)
    """Effective stress at the end."""
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Void ratio at the end."""
    drainage_path: SpecimenLength | None = Field(None, ge=1e-3, le=1e5)
    """Mean drainage path: half the specimen's height if both faces drain."""
    t50: Annotated[TestTime | None, Shown("t50")] = Field(None, ge=1e-6, le=1e9)
    """Time to half of the primary consolidation."""
    t90: Annotated[TestTime | None, Shown("t90")] = Field(None, ge=1e-6, le=1e9)
    """Time to 90% of it, if there is no t50."""
    cv: Annotated[Diffusivity | None, Shown("cv")] = Field(None, ge=1e-20, le=1e9)
    """Coefficient of consolidation, if the laboratory has worked it out."""
    permeability: Permeability | None = Field(None, ge=1e-20, le=1e6)
    """Permeability, if it was measured or has been worked out."""
    av: Annotated[PerStress | None, Shown("av")] = Field(None, ge=1e-15, le=1e6)
    """Coefficient of compressibility read from the curve. The secant, unless set."""
    start_stress: Stress | None = Field(None, ge=0, le=MAX_STRESS)
    """Stress at the start. The row before's, unless set; zero for a first row."""
    start_void_ratio: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
    """Void ratio at the start. The row before's, unless set."""


class ReducedIncrement(Model):
    specimen: str
    branch: Literal["loading", "unloading", "reloading"]
    """Only loading is on the first-loading curve."""
    stress: Stress
    void_ratio: float
    mean_void_ratio: float | None = None
    """The void ratio that the coefficients belong to."""
    av: Annotated[PerStress | None, Shown("av")] = None
    permeability: Permeability | None = None
    cv: Annotated[Diffusivity | None, Shown("cv")] = None
    g: Annotated[Diffusivity | None, Shown("g")] = None


def consolidation_coefficient(
    permeability: float, void_ratio: float, av: float, water_unit_weight: float
) -> float:
    """cv = k(1 + e)/(γw·av), Equation 21, for av > 0. Any consistent units."""
    return permeability * (1 + void_ratio) / (water_unit_weight * av)


def finite_strain_coefficient(cv: float, void_ratio: float) -> float:
    """g = cv/(1 + e)², from Equations 21 and 42, in the unit of cv."""
    return cv / (1 + void_ratio) ** 2


def reduce_increments(
    increments: Sequence[Increment], water_unit_weight: float
) -> list[ReducedIncrement]:
    """Each specimen's rows, given in SI. One that states its start gains a row for that."""
    tests: dict[str, list[Increment]] = {}
    for increment in increments:
        tests.setdefault(increment.specimen, []).append(increment)
    return [row for test in tests.values() for row in _reduce_test(test, water_unit_weight)]


def _reduce_test(test: list[Increment], water_unit_weight: float) -> Iterator[ReducedIncrement]:
    if (first := test[0]).start_void_ratio is not None:
        stress, void_ratio = first.start_stress or 0, first.start_void_ratio
        test = [Increment(specimen=first.specimen, stress=stress, void_ratio=void_ratio), *test]
    before, peak = None, -1.0
    for step in test:
        row = ReducedIncrement(
            specimen=step.specimen, branch="loading", stress=step.stress, void_ratio=step.void_ratio
        )
        if before and step.stress <= peak * (1 + _SAME_LOAD):
            row = row.but(branch="unloading" if step.stress < before.stress else "reloading")
        yield row.but(**_coefficients(before, step, water_unit_weight))
        before, peak = step, max(peak, step.stress)


def _coefficients(
    before: Increment | None, step: Increment, water_unit_weight: float
) -> dict[str, float | None]:
    start = before or step
    start_stress = start.stress if step.start_stress is None else step.start_stress
    start_void_ratio = step.start_void_ratio or start.void_ratio
    mean = (start_void_ratio + step.void_ratio) / 2
    load = step.stress - start_stress
    av = step.av or ((start_void_ratio - step.void_ratio) / load if abs(load) > 1e-9 else 0.0)
    cv, k = step.cv or _cv_from_times(step), step.permeability
    if av > 0 and cv and not k:
        k = cv * water_unit_weight * av / (1 + mean)  # Equation 79, with cv for T·H²/t
    elif av > 0 and k and not cv:
        cv = consolidation_coefficient(k, mean, av, water_unit_weight)
    return {
        "mean_void_ratio": mean if before or k else None,
        "av": av if av > 0 else None,
        "permeability": k,
        "cv": cv,
        "g": cv and finite_strain_coefficient(cv, mean),
    }


def _cv_from_times(step: Increment) -> float | None:
    minutes = step.t50 or step.t90
    if not (minutes and step.drainage_path):
        return None
    time_factor = _TIME_FACTOR_50 if step.t50 else _TIME_FACTOR_90
    return time_factor * (step.drainage_path * _METRES_PER_MM) ** 2 * _MINUTES_PER_DAY / minutes


def recompression_index(rows: Sequence[ReducedIncrement]) -> float | None:
    """Cr: the mean of the chords of the unloading branches, in e against log stress."""
    chords = []
    for is_unloading, run in groupby(
        pairwise(rows), key=lambda step: step[1].branch == "unloading"
    ):
        loaded = [step for step in run if step[1].stress > 0]
        if is_unloading and loaded:
            peak, foot = loaded[0][0], loaded[-1][1]
            decades = math.log10(peak.stress / foot.stress)
            if decades > 0:
                chords.append((foot.void_ratio - peak.void_ratio) / decades)
    return max(float(np.mean(chords)), 0.0) if chords else None
