"""Three bowls against three flat cells, over 30 years: `python -m benchmarks.cells_in_plan`."""

from functools import partial

from benchmarks.timing import in_turns
from mudline import Scenario
from mudline.examples.idealised import Fields
from mudline.forecasting.forecast import forecast
from mudline.verification.bowls import SHAPES, bowl

_MOST_TIMES_AS_LONG = 10


def three(shape: Fields, volume: float) -> Scenario:
    one = bowl(shape, volume, horizon="30 yr")
    cell, dredging = one.site.cells[0], one.schedule.dredging[0]
    return one.but(
        site={"cells": [cell.but(name=name) for name in "ABC"]},
        schedule={"dredging": [dredging.but(cell=name) for name in "ABC"]},
    )


def main() -> None:
    sites = {"Flat": three({"area": 20}, 45_000)} | {n: three(*s) for n, s in SHAPES.items()}
    seconds = in_turns(*(partial(forecast, site) for site in sites.values()))
    for name, own in zip(sites, seconds, strict=True):
        print(f"{name:28} {own:6.3f} s {own / seconds[0]:5.1f} times")
    if max(seconds) > _MOST_TIMES_AS_LONG * seconds[0]:
        raise SystemExit(f"A site took over {_MOST_TIMES_AS_LONG} times as long as the flat one.")


if __name__ == "__main__":
    main()
