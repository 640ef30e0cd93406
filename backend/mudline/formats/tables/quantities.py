"""The columns that several kinds of table share."""

from mudline.core.units import DURATION, LENGTH, PERMEABILITY, STRESS
from mudline.formats.tables.headings import Quantity

VOID_RATIO = Quantity(
    "void_ratio",
    "voids? ratios?|voids?|e|vr|porenzahl",
    extras="soil|average|avg|mean",
    noun="voids? ratio",
)
STRESS_COLUMN = Quantity(
    "stress",
    "stress(?:es)?|pressure|load|sig(?:ma)?|p|s|spannung",
    STRESS,
    "eff(?:ective)?|vert(?:ical)?|applied|consolidation|normal|axial|prime|v|c|z|effektive",
    named_by_unit=True,
    hint="pressure|σ|^\\?",  # a Windows code page saves σ as a question mark
    noun="stress",
    explicit="eff|'",
)
PERMEABILITY_COLUMN = Quantity(
    "permeability",
    "perm|conductivity|k|durchlässigkeit",
    PERMEABILITY,
    "hyd(?:raulic)?|coeff?(?:icient)?|vert(?:ical)?|sat(?:urated)?|v|z|f",
    named_by_unit=True,
    hint=r"perm|conductiv|^k ?\d|\bk\b",
    noun="permeab",
    explicit=r"vert|\bk ?v\b",
)
WATER_CONTENT = Quantity(
    "water_content",
    "moisture(?: content)?|wc?|n?mc",
    extras="channel|in situ|natural|n|gravimetric|dry (?:weight|basis)",
    holds="share",
    noun="water content|moisture",
)
PLANNED = "est(?:imated?)?|plan(?:ned)?|projected|forecast|scheduled"
TIME = Quantity(
    "time",
    "dates?|datum|t|start|when|(?:fiscal|financial|water|calendar) (?:year|yr)|f?fy|wy|yyyy|mm|dd"
    "|quarter|qtr",
    DURATION,
    "elapsed|since|from|after|days?|placement|placed|survey|read(?:ing)?|disposal|dredg(?:ing|ed)"
    f"|lift|fill(?:ing)?|event|measurement|observation|and|federal|state|{PLANNED}",
    holds="moment",
    named_by_unit=True,
)
_ALONGSIDE = "average|avg|mean|monthly|normals?|total|depth|amount|rate"
RAINFALL = Quantity(
    "rainfall",
    "rain|precip(?:itation)?|prcp|ppt|p|rf?|niederschlag",
    LENGTH,
    _ALONGSIDE,
    hint=r"\brain|precip",
    noun=r"\brain|precip",
    customary=("in", "mm"),
    adds_up=True,
    may_be_daily=True,
)
EVAPORATION = Quantity(
    "evaporation",
    "evapn?|pan|ep?|pe|verdunstung",
    LENGTH,
    f"{_ALONGSIDE}|class a|potential",
    hint="evap",
    noun="evap",
    explicit=r"\bpan\b",
    customary=("in", "mm"),
    adds_up=True,
    may_be_daily=True,
)
SPECIMEN_SECTIONS = "specimen|sample|test"
SPECIMEN = Quantity("specimen", "sample|test|spec", extras="id|no|name|ref|number", holds="text")
CELL_SECTIONS = "cell|compartment|basin"
CELL = Quantity(
    "cell",
    "compartment|basin|subcontainment",
    extras="name|id|no|number|disposal|placement|receiving",
    holds="text",
)
