"""Where the manual explains each kind of run, each warning and each term.

A topic is written as a link between the manual's files is: a file's name, then `#` and a heading.
`tests/manual` finds every one, here and in the pages' source, and checks that it exists.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from mudline.manual.pages import page

KINDS = {
    "forecast": "planning.md#service-life",
    "largest_lift": "planning.md#largest-lift",
    "sustainable_volume": "planning.md#sustainable-volume",
    "dike_raises": "planning.md#dike-raises",
    "best_plan": "planning.md#best-plan",
    "target_elevation": "planning.md#target-elevation",
    "site_map": "planning.md#the-map",
    "comparison": "district.md#comparing-plans",
    "ensemble": "uncertainty.md#ensembles",
    "sensitivity": "uncertainty.md#what-matters-most",
    "calibration": "uncertainty.md#calibration",
    "old_beside_new": "from-pcddf.md#why-the-numbers-differ",
    "listing": "from-pcddf.md#the-listing",
    "lab_reduction": "data.md#from-laboratory-tests-to-a-material",
    "hand_check": "analyses.md#hand-check",
    "foundation": "analyses.md#foundation",
    "trenches": "analyses.md#trenches",
    "dike": "analyses.md#dike",
    "stability": "analyses.md#stability",
    "growing_layer": "analyses.md#continuous-deposition",
    "swelling": "analyses.md#swelling",
}

WARNINGS = {
    "from-pcddf.md#stability-and-long-runs": [
        "Possible stability problem",
        "The base leaks too freely",
        "the consistency condition",
    ],
    "from-pcddf.md#the-drying-clock": ["drying clocks were worked out anew"],
    "from-pcddf.md#why-the-numbers-differ": ["PCDDF"],
    "theory.md#soil-curves": ["were extrapolated", "was extrapolated", "highest on its curve"],
    "theory.md#when-the-answer-is-fragile": [
        "A near miss",
        "The foundation creeps",
        "can hardly drain through its base",
        "Nothing dries under a surcharge",
        "how fragile it is",
    ],
    "theory.md#water-and-drains": ["water under the base stands", "tips of the vertical drains"],
    "theory.md#drying": ["has no drying limits", "lists its drying periods"],
    "theory.md#filling-loads-and-digging": ["of fill to dig"],
    "dikes.md#dikes-on-soft-ground": ["stands on soft ground"],
    "history.md#check-the-result": ["match the survey", "The borings found"],
    "history.md#a-site-that-is-already-in-use": ["The existing fill has no"],
    "planning.md#zones": ["make the zone smaller"],
    "planning.md#service-life": ["left out of the service life"],
    "planning.md#cost": ["is not priced"],
    "scenario.md#units-and-times": ["If it is a year", "For years, write", "after the horizon"],
    "uncertainty.md#ranges": ["has no ranges", "has a range, but", "Only the calibrated inputs"],
    "uncertainty.md#monitoring": ["Foundation settlement was measured", "repeat the fill heights"],
    "data.md#warnings": [
        "Check its unit",
        "Check the unit",
        "Check their datum",
        "It may be ",
        "may be in ",
        "unusual for mineral",
        "The order should be",
    ],
}
"""Words that mark a warning, under its topic; the first to match holds. Warnings are stored as
text, so this serves old runs too. One that matches none leads to the topic of its page."""


@dataclass(frozen=True)
class Term:
    names: list[str]
    """In lower case. The glossary's "Cut, fill" has two."""
    definition: str
    topic: str


def terms() -> Iterator[Term]:
    glossary = page("glossary")
    assert glossary
    for row in glossary.sections:
        if row.level == 0:
            names = re.sub(r" \(.*?\)", "", row.title.lower()).split(", ")
            # "Liquid and plastic limits" are the liquid limit and the plastic limit.
            if pair := re.fullmatch(r"(\w+) and (\w+) (limit|ind)\w+", names[0]):
                noun = "limit" if pair[3] == "limit" else "index"
                names = [f"{pair[1]} {noun}", f"{pair[2]} {noun}"]
            yield Term(names, f"{row.title}: {row.passages[0]}", f"glossary.md#{row.anchor}")
