"""The error of each accuracy setting: `python -m benchmarks.accuracy [COUNT]`.

It is the largest change in fill height at a report time, against a solution eight times as fine.
"""

import sys
from functools import partial

import numpy as np

from mudline import Scenario
from mudline.core.cores import on_all_cores
from mudline.core.progress import Progress, silent
from mudline.examples import load_example_deck
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.forecast import forecast
from tests.engine.random_sites import plain_site, random_scenario


def errors(scenario: Scenario, _progress: Progress = silent) -> list[tuple[float, bool]]:
    """For each setting, its error and whether it refined itself."""
    solve = partial(forecast, profiles=False, refines=True)
    finest = solve(scenario, refinement=8).table().fill_height
    results = ((solve(scenario.but(accuracy=name)), first) for name, first in REFINEMENT.items())
    return [
        (float(abs(result.table().fill_height / finest - 1).max()), result.refinement != first)
        for result, first in results
    ]


def main(count: int = 200) -> None:
    craney = errors(load_example_deck("craney-island"))
    sites = [random_scenario(plain_site, seed) for seed in range(count)]
    found = np.array(on_all_cores(errors, sites, silent))
    for row, name in enumerate(REFINEMENT):
        median, most, worst = np.quantile(found[:, row, 0], [0.5, 0.9, 1])
        print(
            f"{name:9}Craney Island {craney[row][0]:.2%}; random sites: median {median:.2%}, "
            f"9 in 10 under {most:.2%}, worst {worst:.2%}; "
            f"{found[:, row, 1].mean():.0%} refined themselves"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
