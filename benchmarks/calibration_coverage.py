"""How often calibration's 90% interval holds the truth, over many seeded trials.

Each trial draws true factors for the Drum Island deck, makes noisy readings of its fill height,
and calibrates the deck to them. Run: python benchmarks/calibration_coverage.py [TRIALS]
"""

import math
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

import numpy as np

from mudline.forecasting.forecast import forecast
from mudline.inputs.files import read_scenario
from mudline.scenario import Scenario
from mudline.scenario.readings import Reading
from mudline.scenario.uncertainty import Parameter, Variable
from mudline.studies.calibration.calculation import calibrate
from mudline.studies.calibration.documents import CalibrationRequest
from mudline.studies.common.uncertainty.variation import varied

NOISE = 0.03
"""Standard deviation of a reading, in feet."""
SPREAD: dict[Parameter, float] = {"permeability": 10, "compressibility": 1.5}
"""True factors are log-uniform between the inverse of this and this."""


@dataclass(frozen=True)
class Case:
    name: str
    readings: int = 20
    outliers: int = 0
    fit: tuple[Parameter, ...] = ("permeability",)


CASES = (
    Case("20 readings"),
    Case("6 readings", readings=6),
    Case("20 readings, 2 outliers", outliers=2),
    Case("20 readings, two inputs", fit=("permeability", "compressibility")),
)


def trial(site: Scenario, case: Case, seed: int) -> list[tuple[bool, float]]:
    """For each input: whether its interval held the truth, and its relative error."""
    random, variables = np.random.default_rng(seed), [Variable(parameter=p) for p in case.fit]
    truths = [SPREAD[parameter] ** random.uniform(-1, 1) for parameter in case.fit]
    # The truth is solved more finely than the fit, so the solver's own error is in the trial.
    real = varied(site, zip(variables, truths, strict=True)).but(accuracy="fine")
    times = np.linspace(10, site.day(site.horizon), case.readings)
    heights = forecast(real, profiles=False).cell().series.at(times).fill_height
    heights += random.normal(0, NOISE, case.readings)
    blunders = random.uniform(0.5, 1.2, case.outliers) * random.choice([-1, 1], case.outliers)
    heights[random.choice(case.readings, case.outliers, replace=False)] += blunders
    readings = [
        Reading(time=day, fill_height=height)
        for day, height in zip(times.tolist(), heights.tolist(), strict=True)
    ]
    surveyed = site.but(site=site.site.but(readings=readings))
    result = calibrate(CalibrationRequest(units="us", scenario=surveyed, fit=variables))
    return [
        (estimate.low <= truth <= estimate.high, abs(estimate.value / truth - 1))
        for estimate, truth in zip(result.parameters.values(), truths, strict=True)
    ]


def main(trials: int) -> None:
    deck = files("mudline.examples") / "decks" / "drum-island.dat"
    site = read_scenario(deck.read_bytes(), deck.name)
    print(
        f"{trials} trials a case; chance alone moves 90% by ±{1.96 * math.sqrt(0.09 / trials):.1%}"
    )
    print("| Case | Input | Interval holds the truth | Median error | Within 5% |")
    print("|---|---|---|---|---|")
    for number, case in enumerate(CASES):
        seeds = range(number * 10**6, number * 10**6 + trials)
        with ProcessPoolExecutor() as pool:
            outcomes = np.array(list(pool.map(partial(trial, site, case), seeds)))
        for parameter, (held, errors) in zip(case.fit, outcomes.transpose(1, 2, 0), strict=True):
            print(
                f"| {case.name} | {parameter} | {held.mean():.1%} | {np.median(errors):.1%} "
                f"| {np.mean(errors <= 0.05):.0%} |",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 300)
