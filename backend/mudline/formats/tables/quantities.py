"""The columns that several kinds of table share."""

from mudline.formats.tables.headings import Quantity
from mudline.units import DURATION, PERMEABILITY, STRESS

VOID_RATIO = Quantity("void_ratio", "voids? ratios?|voids?|e|vr|porenzahl", extras="soil")
STRESS_COLUMN = Quantity(
    "stress",
    "stress(?:es)?|pressure|load|sig(?:ma)?|p|s",
    STRESS,
    "eff(?:ective)?|vert(?:ical)?|applied|consolidation|normal|axial|prime|v|c",
    named_by_unit=True,
)
PERMEABILITY_COLUMN = Quantity(
    "permeability",
    "perm|conductivity|k",
    PERMEABILITY,
    "hyd(?:raulic)?|coeff?(?:icient)?|vert(?:ical)?|sat(?:urated)?|v|z|f",
    named_by_unit=True,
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
    "elapsed|since|from|after|days?|placement|placed|survey|reading|disposal|dredging|lift|fill",
    holds="moment",
    named_by_unit=True,
)
CELL = Quantity(
    "cell", "compartment|basin|subcontainment", extras="name|id|no|disposal", holds="text"
)
