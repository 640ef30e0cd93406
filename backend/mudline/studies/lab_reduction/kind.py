"""The reduction of laboratory tests, as a kind of run."""

from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Sheet
from mudline.soil.laboratory import LabReduction, LabTests
from mudline.studies.kind import JobKind


def _reduce(tests: LabTests, _progress: Progress) -> LabReduction:
    from mudline.soil.reduction import reduce_tests  # loads SciPy, which is slow

    return reduce_tests(tests)


def _sheet(tests: LabTests, result: LabReduction, units: UnitSystem) -> Sheet:
    from mudline.studies.lab_reduction.sheet import laboratory_sheet

    return laboratory_sheet(tests, result, units)


def _example() -> LabTests:
    from mudline.examples.laboratory import craney_island_tests

    return craney_island_tests()


LAB_REDUCTION = JobKind(
    "lab_reduction",
    "Laboratory tests to a material",
    LabTests,
    LabReduction,
    _reduce,
    _sheet,
    description="Which curves do these tests give? Reduces oedometer increments to av, k, cv and "
    "g, sets unloading loops apart for Cr, joins in self-weight points, fits each soil law, and "
    "makes a material. Borings give the height of solids.",
    group="analysis",
    example=_example,
)
