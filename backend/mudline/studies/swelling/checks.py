"""The swelling analysis against the cases of Koppula (1970)."""

from collections.abc import Iterator

import numpy as np

from mudline.core.check import DEGREE_TOLERANCE, Chapter, Check, worst_along
from mudline.core.computed import computed_by
from mudline.core.units import DAYS_PER_YEAR
from mudline.studies.swelling.calculation import calculate
from mudline.studies.swelling.documents import Swelling

# c in ft²/yr, and the years of cutting and of rest
_CUTS = [(0.1, 5000, 15000), (1, 10000, 10000), (10, 15000, 9000), (100, 5000, 15000)]


def erosion() -> Iterator[Check]:
    """Suction under a cut of depth D, over the effective stress that the cut takes off."""
    source, cases = computed_by("erosion")
    for coefficient, cutting, rest in _CUTS:
        given = {
            "units": "us",
            "cut_depth": 250,
            "cut_duration": cutting * DAYS_PER_YEAR,
            "horizon": (cutting + rest) * DAYS_PER_YEAR,
            "report_times": [(cutting + rest) * DAYS_PER_YEAR],
            "unit_weight": 130,
            "swelling_coefficient": coefficient / DAYS_PER_YEAR,
        }
        case, result = f"Erosion, c = {coefficient} ft²/yr", calculate(Swelling.parse(given))
        for when, profile in zip(("cut", "rest"), result.profiles, strict=True):
            quantity, expected = f"−u/(γ′D) after the {when}", cases[f"c = {coefficient}, {when}"]
            found = np.interp(
                [*expected], profile.depth, -profile.excess_pore_pressure / result.relief
            )
            yield worst_along(
                case, quantity, source, "{:g} ft down", expected, found, DEGREE_TOLERANCE
            )


def chapter() -> Chapter:
    return Chapter(
        "Swelling after excavation",
        "The four cuts of 250 ft in Koppula (1970), who gives their results as plots.",
        {"Erosion": erosion},
    )
