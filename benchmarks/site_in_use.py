"""The server's work for a live edit of a site in use: `python -m benchmarks.site_in_use`.

Two cells on soft clay, 32 years old, take a yearly dredging in turns. Each edit is a new one.
"""

from datetime import date
from itertools import count

from benchmarks.timing import in_turns
from mudline import Scenario
from mudline.examples import load_example
from mudline.service.jobs.preview import preview
from tests.support.old_sites import SOFT, plan

CELLS = (("A", 420, 13, 31.5, 38), ("B", 610, 12, 27, 36))


def two_cells(volume: float = 2.1e6, raised: float = 0, overflow: bool = False) -> Scenario:
    cells = [
        {
            "name": name,
            "area": area,
            "floor_elevation": floor,
            "dike": {"crest_elevation": crest},
            "history": {"since": date(1995, 1, 1), "surface_elevation": survey + raised},
            **SOFT,
        }
        for name, area, floor, survey, crest in CELLS
    ]
    dredging = {"time": 45, "every": "1 yr", "volume": volume, "cells": "A, B", "turn": "3 yr"}
    sediment = {"water_content": 310, "sand_fraction": 0.15}
    schedule = {"dredging": [dredging | sediment], "overflow": overflow}
    return plan({}).but(site={"cells": cells}, schedule=schedule)


def main() -> None:
    craney, site, edits = load_example("craney-island"), two_cells(), count(1)

    def replanned(overflow: bool) -> Scenario:
        dredging = [site.schedule.dredging[0].but(volume=2.1e6 + next(edits))]
        return site.but_unchecked(schedule=site.schedule.but(dredging=dredging, overflow=overflow))

    scenarios = {
        "Craney Island": lambda: craney,
        "A new volume": lambda: replanned(False),
        "  with overflow": lambda: replanned(True),
        "A new survey": lambda: two_cells(raised=1e-4 * next(edits)),
    }
    works = [
        lambda make=make: preview(make(), "us", ["elevation"], gains=False).model_dump_json()
        for make in scenarios.values()
    ]
    for name, seconds in zip(scenarios, in_turns(*works, rounds=3), strict=True):
        print(f"{name:18}{1000 * seconds:6.0f} ms")


if __name__ == "__main__":
    main()
