"""Calibration, on readings whose true permeability is known."""

from collections.abc import Iterator

import numpy as np

from mudline.core.check import Chapter, Check
from mudline.examples.idealised import terzaghi_layer
from mudline.scenario.readings import Reading
from mudline.studies.calibration.calculation import calibrate
from mudline.studies.calibration.documents import CalibrationRequest
from mudline.studies.common.analysis.slab import slab_degree

_MV, _FINAL = 1e-5, 1e-3


def calibration() -> Iterator[Check]:
    truth, times = 2.5, np.linspace(0.02, 0.6, 30)
    degrees = slab_degree([truth * time for time in times])
    degrees += np.random.default_rng(0).normal(0, 0.01, len(times))
    degrees[7] -= 0.3
    readings = [
        Reading(time=time, foundation_settlement=_FINAL * degree)
        for time, degree in zip(times.tolist(), degrees.tolist(), strict=True)
    ]
    scenario = terzaghi_layer(_MV, 0.6)
    scenario = scenario.but(site=scenario.site.but(readings=readings))
    result = calibrate(CalibrationRequest(units="si", scenario=scenario))
    case, source = "Calibration", "Closed form: Terzaghi's series, with 1% noise and one stray"
    found = result.parameters["permeability"].value
    # That noise in 29 readings gives the factor a standard error of about 1%. Three are allowed.
    yield Check(case, "Permeability factor", source, truth, found, 0.03 * truth)
    yield Check(case, "Strays found", source, 1, sum(row.stray for row in result.residuals), 0)


def chapter() -> Chapter:
    return Chapter(
        "Calibration",
        "The readings come from Terzaghi's series, not from the solver that is fitted to them.",
        {"A known permeability": calibration},
    )
