"""The trench analysis against the cases of Koppula (1970)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from mudline.core.check import DEGREE_TOLERANCE, EXACT_TOLERANCE, Chapter, Check, worst_along
from mudline.core.computed import computed_by
from mudline.studies.trenches.calculation import calculate
from mudline.studies.trenches.documents import Trenches, TrenchesResult

_BLOCKS = [(0.25, 1), (1, 0), (1, 1), (1, math.inf), (2, 10), (5, 0.1), (10, 1), (10, math.inf)]


def _block(factors: list[float], **fields: Any) -> TrenchesResult:
    """Scaled so that a day is one unit of T, and the permeability ratio is λ."""
    scaled = {"units": "si", "spacing": 2, "cv": 1, "load": 1, "thickness": 1}
    times = {"horizon": factors[-1], "report_times": factors}
    return calculate(Trenches.parse({**scaled, **times, **fields}))


def impeded_drainage() -> Iterator[Check]:
    """A block of height L and half-width H, beside a drain of impedance factor λ."""
    source, cases = computed_by("impeded")
    for shape, impedance in _BLOCKS:
        expected = cases[f"L/H = {shape:g}, lambda = {impedance:g}"]
        skin = {"drain_thickness": 1, "drain_permeability_ratio": impedance}
        history = _block(
            [*expected], thickness=shape, **(skin if impedance < math.inf else {})
        ).history
        case = f"Impeded drainage, L/H = {shape:g}, λ = {impedance:g}".replace("inf", "∞")
        computed = np.interp([*expected], history.time, history.degree)
        yield worst_along(case, "U", source, "T = {:g}", expected, computed, EXACT_TOLERANCE)

    skin = {"drain_thickness": 24, "drain_permeability_ratio": 10}
    found = _block([1], spacing=20, **skin).impedance or math.nan
    source, rounding = "Printed: Koppula (1970), chapter 5", 0.005
    yield Check("Nanak Sagar Dam", "impedance factor λ", source, 4.17, found, rounding)


def davis_raymond() -> Iterator[Check]:
    """A square block with open faces. N is the final over the initial effective stress."""
    source, cases = computed_by("davis_raymond")
    fields = {"U": "degree", "U of pressure": "pressure_degree", "highest u/u0": "highest_pressure"}
    for ratio in (2, 16):
        case, factors = f"Davis-Raymond, N = {ratio}", [*cases[f"N = {ratio}, U"]]
        history = _block(factors, initial_stress=1 / (ratio - 1)).history
        for name, field in fields.items():
            expected = cases[f"N = {ratio}, {name}"]
            computed = np.interp(factors, history.time, getattr(history, field))
            yield worst_along(case, name, source, "T = {:g}", expected, computed, DEGREE_TOLERANCE)


def chapter() -> Chapter:
    return Chapter(
        "Trenches",
        "Koppula (1970) gives his results as plots, so the references were computed from his "
        "inputs.",
        {"Impeded drainage": impeded_drainage, "Davis-Raymond": davis_raymond},
    )
