"""One section, and a dike through time: `python -m benchmarks.stability_speed`."""

from functools import partial

from benchmarks.timing import in_turns
from mudline.studies.stability import KIND
from mudline.studies.stability.calculation import calculate
from mudline.studies.stability.checks import ACADS, dike_on_clay, factor_of
from mudline.studies.study_input import study_input

TARGET_SECONDS = 1


def main() -> None:
    assert KIND.example
    layers = [(34 - row, 19, 5 + 3 * (row % 4), 15 + row % 7) for row in range(20)]
    sections = {
        "ACADS 1(a)": partial(factor_of, ACADS, (20, 20, 3, 19.6)),
        "The worked example": partial(calculate, KIND.example()),
        "ACADS in 20 layers, with water": partial(factor_of, ACADS, *layers, water_level=27),
    }
    for name, seconds in zip(sections, in_turns(*sections.values()), strict=True):
        met = "meets" if seconds < TARGET_SECONDS else "misses"
        print(f"{name:34}{seconds:6.2f} s, which {met} the target of {TARGET_SECONDS} s")
    site = study_input(KIND, dike_on_clay(built=0, raises=[{"time": "6 yr", "height": 1}]), {})
    (seconds,) = in_turns(partial(KIND.run, site, lambda *_: None), rounds=3)
    print(f"{'A dike through ten years':34}{seconds:6.2f} s")


if __name__ == "__main__":
    main()
