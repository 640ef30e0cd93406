"""Published finite-strain benchmarks, and what creep and continuous filling must tend to."""

import math
from collections.abc import Iterator

import numpy as np

from mudline.core.check import Check
from mudline.core.computed import computed_by
from mudline.core.units import DAYS_PER_YEAR, FOOT, PSF
from mudline.examples.idealised import (
    WATER,
    Fields,
    elastic_soil,
    filled_site,
    loaded_ground,
    series_of,
)
from mudline.scenario import Scenario
from mudline.studies.common.analysis.slab import slab_degree

_CLAY_ERROR = 0.002
"""A share of the settlement. Clay has no slurry front and no crust, so `standard` accuracy should
do twice as well as the 0.4% that it keeps on nine sites in ten (docs/performance.md)."""

FOX_PU_DAYS = 365 * np.array([0.05, 0.1, 0.5, 1, 2, 3, 4, 5, 10, 20, 40, 60])
FOX_PU_SETTLEMENTS = {
    # (Gs, overconsolidated): metres, as transcribed by the frozen-ground-fem project
    (1.0, False): (.215, .304, .679, .961, 1.358, 1.662, 1.910, 2.113, 2.642, 2.806, 2.815, 2.815),
    (2.78, False): (.188, .265, .592, .835, 1.178, 1.439, 1.651, 1.826, 2.296, 2.462, 2.473, 2.473),
    (1.0, True): (.102, .144, .323, .456, .636, .763, .865, .949, 1.197, 1.322, 1.339, 1.340),
    (2.78, True): (.102, .144, .322, .454, .634, .765, .871, .959, 1.219, 1.348, 1.366, 1.366),
}  # fmt: skip


def _fox_pu_clay(specific_gravity: float) -> Fields:
    return {
        "name": "Clay",
        "specific_gravity": specific_gravity,
        "compressibility": {
            "law": "log_linear",
            "compression_index": 1.0,
            "recompression_index": 0.1,
            "void_ratio": 2.7,
            "stress": 40,
        },
        "permeability": {
            "law": "log_linear",
            "permeability": 2e-8 * 86400,
            "void_ratio": 4.3,
            "change_index": 1.3,
        },
    }


def fox_pu_scenario(specific_gravity: float, overconsolidated: bool, layers: int = 1) -> Scenario:
    layer: Fields = {"material": "Clay", "thickness": 10 / layers}
    if overconsolidated:
        layer["preconsolidation_stress"] = 200.52773
    return loaded_ground(
        [_fox_pu_clay(specific_gravity)],
        [layer] * layers,
        FOX_PU_DAYS[-1],
        drained_base=True,
        existing_load=40,
        water=9.81,
        surcharges=[{"time": 0, "load": 400}],
    )


def fox_pu() -> Iterator[Check]:
    """The table is the frozen-ground-fem project's transcription. Its permeability of 2e-9 m/s
    misses that table by 1.5 m, so 2e-8 is inferred, which meets all four columns."""
    source = "Printed: Fox & Pu (2015), from a transcription, with the permeability inferred"
    tolerance = 0.003  # half a millimetre of rounding, and 0.1% of a settlement of 2.5 m
    for (gravity, overconsolidated), printed in FOX_PU_SETTLEMENTS.items():
        series = series_of(fox_pu_scenario(gravity, overconsolidated)).at(FOX_PU_DAYS)
        case = (
            f"Fox & Pu, {'over' if overconsolidated else 'normally '}consolidated, Gs {gravity:g}"
        )
        for day, expected, computed in zip(
            FOX_PU_DAYS, printed, series.foundation_settlement, strict=True
        ):
            quantity = f"settlement at {day / 365:g} yr (m)"
            yield Check(case, quantity, source, expected, computed, tolerance)


def split_layer() -> Iterator[Check]:
    whole, halves = (
        series_of(fox_pu_scenario(2.78, True, layers)).at(FOX_PU_DAYS).foundation_settlement
        for layers in (1, 2)
    )
    source = "Invariant: one layer is its two halves"
    gap = abs(halves - whole).max()
    # The two grids differ, but not by the millimetre to which Fox & Pu's table is printed.
    yield Check("Split layer", "largest change in settlement (m)", source, 0, gap, 0.001)


def xie_leo() -> Iterator[Check]:
    # k ∝ (1+e)² with constant mv is a constant cv/(1+e)², which needs its own table.
    mv, permeability, load, thickness = 4e-3, 1e-9 * 86400, 100, 10
    soil = elastic_soil("Clay", mv, 1)
    soil["compressibility"]["void_ratio"] = 3
    soil["permeability"] = {
        "law": "table",
        "points": [
            {"void_ratio": e, "permeability": permeability * ((1 + e) / 4) ** 2}
            for e in np.linspace(3, 1, 21).tolist()
        ],
    }
    layers = [{"material": "Clay", "thickness": thickness}]
    series = series_of(loaded_ground([soil], layers, 1e6, surcharges=[{"time": 0, "load": load}]))
    final = thickness * -math.expm1(-mv * load)
    for factor in (0.02, 0.1968, 0.848, 10):
        day = factor * mv * WATER * thickness**2 / permeability
        expected, computed = (
            final * float(slab_degree(factor)),
            series.at(day).foundation_settlement[0],
        )
        quantity, source = f"settlement at T = {factor:g} (m)", "Closed form: Xie & Leo (2004)"
        yield Check("Xie & Leo", quantity, source, expected, computed, _CLAY_ERROR * expected)


def _koppula_clay(cv: float, q: float) -> Fields:
    """e = 1.84 − 0.75 log σ′ (ton/ft²) from e = 2.3, and k/(1+e) ∝ σ′^q."""
    ton = 2000 * PSF
    start = ton * 10 ** ((1.84 - 2.3) / 0.75)
    permeability = cv * FOOT**2 / DAYS_PER_YEAR * WATER * 0.75 / math.log(10) / start / 3.3
    points = [
        {
            "void_ratio": e,
            "permeability": permeability * (1 + e) / 3.3 * 10 ** (q * (2.3 - e) / 0.75),
        }
        for e in np.linspace(2.3, 1.2, 23).tolist()
    ]
    return {
        "name": "Clay",
        # Gs = 2.7 in water of 64 lb/ft³, restated for the water used here
        "specific_gravity": 1 + 1.7 * 64 * PSF / FOOT / WATER,
        "void_ratio": 2.3,
        "compressibility": {
            "law": "log_linear",
            "compression_index": 0.75,
            "void_ratio": 1.84,
            "stress": ton,
            "stress_offset": start,
        },
        "permeability": {"law": "table", "points": points},
    }


def koppula_deposition() -> Iterator[Check]:
    """Koppula's (1970) delta clay, laid 122 ft deep at a steady rate under its buoyant weight."""
    source, solved = computed_by("finite_strain")
    for cv, q in ((40, -0.7), (50, -1.05)):
        case = f"Koppula's deposition, q = {q}"
        for years, expected in solved[case].items():
            days = years * DAYS_PER_YEAR
            lift = {"time": 0, "thickness": 122 * FOOT, "duration": days}
            computed = series_of(filled_site(_koppula_clay(cv, q), [lift], days)).settlement[-1]
            quantity = f"settlement after filling for {years:g} yr (ft)"
            yield Check(case, quantity, source, expected, computed / FOOT, _CLAY_ERROR * expected)


def many_small_lifts() -> Iterator[Check]:
    clay, days, count = _koppula_clay(40, -0.7), 100 * DAYS_PER_YEAR, 200
    steady = [{"time": 0, "thickness": 30, "duration": days}]
    small = [{"time": (i + 0.5) * days / count, "thickness": 30 / count} for i in range(count)]
    expected, computed = (
        series_of(filled_site(clay, lifts, days)).settlement[-1] for lifts in (steady, small)
    )
    source = "Invariant: many small lifts approach steady filling"
    tolerance = expected / count  # the two differ by less than one lift at any time
    yield Check("200 small lifts", "settlement (m)", source, expected, computed, tolerance)


def creep() -> Iterator[Check]:
    """A 20 mm specimen, whose primary consolidation is over within a day."""
    clay, specimen = {**_fox_pu_clay(1), "creep_ratio": 0.04}, 0.02
    layers = [{"material": "Clay", "thickness": specimen}]
    load = [{"time": 0, "load": 40}]
    series = series_of(loaded_ground([clay], layers, 1e5, existing_load=40, surcharges=load))
    fall = np.diff(series.at([1e2, 1e3, 1e4, 1e5]).foundation_settlement) * 3.7 / specimen
    # Creep only tends to Cα: the 1 day at which it starts is 1% of day 100. Twice that is allowed.
    source, tolerance = "Closed form: Cα for each log cycle", 0.02 * 0.04
    for cycle, computed in enumerate(fall, start=2):
        quantity = f"fall in void ratio from day 1e{cycle} to 1e{cycle + 1}"
        yield Check("Creep", quantity, source, 0.04, computed, tolerance)
