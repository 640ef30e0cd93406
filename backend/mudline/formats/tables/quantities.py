"""The columns that several kinds of table share."""

from mudline.core.units import DURATION, LENGTH, PERMEABILITY, STRESS
from mudline.formats.tables.headings import Quantity

VOID_RATIO = Quantity(
    "void_ratio", "voids? ratios?|voids?|e|vr|porenzahl", extras="soil|average|avg|mean"
)
STRESS_COLUMN = Quantity(
    "stress",
    "stress(?:es)?|pressure|load|sig(?:ma)?|p|s|spannung",
    STRESS,
    "eff(?:ective)?|vert(?:ical)?|applied|consolidation|normal|axial|prime|v|c|z|effektive",
    named_by_unit=True,
    hint="stress|pressure|σ|^\\?",  # a Windows code page saves σ as a question mark
)
PERMEABILITY_COLUMN = Quantity(
    "permeability",
    "perm|conductivity|k|durchlässigkeit",
    PERMEABILITY,
    "hyd(?:raulic)?|coeff?(?:icient)?|vert(?:ical)?|sat(?:urated)?|v|z|f",
    named_by_unit=True,
    hint=r"perm|conductiv|^k ?\d",
)
WATER_CONTENT = Quantity(
    "water_content",
    "moisture(?: content)?|wc?|mc",
    extras="channel|in situ|natural|n",
    holds="share",
)
TIME = Quantity(
    "time",
    "dates?|datum|t|start|when|fiscal year|fy",
    DURATION,
    "elapsed|since|from|after|days?|placement|placed|survey(?:ed)?|read(?:ing)?|disposal|dredg(?:ing|ed)"
    "|lift|fill(?:ing)?|event|measured|measurement|observation",
    holds="moment",
    named_by_unit=True,
)
_ALONGSIDE = "average|avg|mean|monthly|normals?|total|depth|amount"
RAINFALL = Quantity(
    "rainfall",
    "rain|precip(?:itation)?|prcp|ppt|p|rf?|niederschlag",
    LENGTH,
    _ALONGSIDE,
    hint=r"\brain|precip",
    customary=("in", "mm"),
)
EVAPORATION = Quantity(
    "evaporation",
    "evapn?|pan|ep?|pe|verdunstung",
    LENGTH,
    f"{_ALONGSIDE}|class a|potential|rate",
    hint="evap",
    customary=("in", "mm"),
)
SPECIMEN_SECTIONS = "specimen|sample|test"
SPECIMEN = Quantity("specimen", "sample|test|spec", extras="id|no|name|ref|number", holds="text")
CELL_SECTIONS = "cell|compartment|basin"
CELL = Quantity(
    "cell", "compartment|basin|subcontainment", extras="name|id|no|disposal", holds="text"
)
