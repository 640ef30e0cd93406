"""Forecast many random sites, and list those that fail or stall.

python -m benchmarks.random_sites [COUNT] [FIRST_SEED]
"""

import sys
import time

import numpy as np

from mudline.core.errors import ConvergenceError
from mudline.forecasting.forecast import forecast, warm_up
from tests.engine.random_sites import busy_site, random_scenario, wet_site

STALL = 10.0
"""Seconds of CPU time. The usual site takes a few hundredths."""


def main(count: int = 10_000, first_seed: int = 0) -> int:
    """One site in four is a `busy_site`; the others also have water outside them."""
    warm_up()
    seconds, faults = [], 0
    for seed in range(first_seed, first_seed + count):
        make = busy_site if seed % 4 == 3 else wet_site
        scenario, fault, started = random_scenario(make, seed), "", time.process_time()
        try:
            forecast(scenario, profiles=False)
        except ConvergenceError as error:
            fault = str(error)
        seconds.append(time.process_time() - started)
        if fault or seconds[-1] > STALL:
            faults += 1
            print(f"{make.__name__} {seed}, {seconds[-1]:.1f} s: {fault or 'stalled'}", flush=True)
    median, rare, longest = np.quantile(seconds, [0.5, 0.99, 1])
    print(
        f"{faults} of {count:,} sites failed or stalled. CPU time: median {median:.3f} s, "
        f"99% within {rare:.2f} s, longest {longest:.1f} s (seed {first_seed + np.argmax(seconds)})"
    )
    return min(faults, 1)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
