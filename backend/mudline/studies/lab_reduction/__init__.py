"""Laboratory tests reduced to a material."""

from mudline.examples.laboratory import craney_island_tests
from mudline.soil.laboratory import LabReduction, LabTests
from mudline.studies.kind import JobKind
from mudline.studies.lab_reduction import checks
from mudline.studies.lab_reduction.calculation import reduce
from mudline.studies.lab_reduction.sheet import laboratory_sheet

KIND = JobKind(
    "lab_reduction",
    "Laboratory tests to a material",
    LabTests,
    LabReduction,
    reduce,
    laboratory_sheet,
    "Which curves do these tests give? Reduces oedometer increments to av, k, cv and "
    "g, sets unloading loops apart for Cr, joins in self-weight points, fits each soil law, and "
    "makes a material. Borings give the height of solids.",
    group="analysis",
    example=craney_island_tests,
    checks=checks.chapter,
)
