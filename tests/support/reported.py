"""A small input for every kind of run, and ways to read a report and a workbook back."""

import base64
import html
import io
import json
import re
from datetime import UTC, datetime
from functools import cache

from python_calamine import CalamineWorkbook

import mudline
from mudline.core.progress import silent
from mudline.studies.kinds import kind_named
from mudline.studies.reporting import calculation_of
from mudline.studies.study_input import study_input
from tests.support import inputs

NASTY = "=A1 </script><b>%{y}$x$"
"""A name that would be a formula, markup and a Plotly template, if it were not kept as text."""

_OPTIONS = {
    "largest_lift": {"time": 100},
    "sustainable_volume": {"years": 1},
    "target_elevation": {"elevation": 13},
    "ensemble": {"samples": 8},
    "comparison": {"samples": 8},
}
_RANGES = {"ranges": [{"parameter": "permeability", "low": 0.5, "high": 2}]}


def site(**changes):
    """One dredging into 10 acres behind a dike, with every name nasty."""
    cell = {"name": NASTY, "floor_elevation": 10, "area": 10, "dike": {"crest_elevation": 22}}
    readings = [{"time": day, "fill_height": y} for day, y in ((30, 4.3), (90, 3.9), (300, 3.4))]
    data = inputs.scenario(
        name=NASTY,
        accuracy="draft",
        materials=[inputs.material(NASTY)],
        site={"name": NASTY, "cells": [cell], "readings": readings},
        schedule={"dredging": [{"time": 0, "volume": 40_000, "void_ratio": 4}]},
        costs={"currency": NASTY, "placement": 6},
        uncertainty=_RANGES,
    )
    return mudline.Scenario.parse(data | changes)


def input_for(name):
    kind = kind_named(name)
    subject = [site(), site(name="Longer", horizon=500).in_units("si")]
    if not kind.takes_scenarios:
        subject = kind.example().but(name=NASTY) if kind.example else site()
    return study_input(kind, subject, _OPTIONS.get(name, {}))


def calculate(name, given, units=None, result=None):
    kind, units = kind_named(name), units or given.units
    result = result or kind.run(given, silent)
    return calculation_of(kind, given, result, units, "9.9", datetime(2030, 1, 2, tzinfo=UTC))


@cache
def usual(name):
    return calculate(name, input_for(name))


def body(report):
    return report[report.index("<main>") : report.rindex("</main>")]


def text(report):
    """What a reader sees, apart from the plots."""
    words = re.sub(r"<script.*?</script>|<[^>]*>", " ", body(report), flags=re.S)
    return " ".join(html.unescape(words).split())


def plots(report):
    found = re.findall(r'<script type="application/json">(.*?)</script>', body(report), re.S)
    return [json.loads(each) for each in found]


def held_input(report):
    return base64.b64decode(re.search(r'base64,([^"]*)"', body(report))[1])


def sheets(workbook):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
