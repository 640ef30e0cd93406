"""The reduction itself belongs to `soil`, as do its input and result."""

from mudline.core.progress import Progress, silent
from mudline.soil.laboratory import LabReduction, LabTests


def reduce(tests: LabTests, _progress: Progress = silent) -> LabReduction:
    from mudline.soil.reduction import reduce_tests  # loads SciPy, which is slow

    return reduce_tests(tests)
