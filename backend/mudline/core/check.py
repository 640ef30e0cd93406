"""One comparison of a computed number with a reference."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

DEGREE_TOLERANCE = 0.0005
"""For a solver on a grid, as a share of the whole change: U is then right to 0.1%."""
EXACT_TOLERANCE = 1e-6
"""The same for a closed form. Inverting its Laplace transform keeps about seven decimals."""
_MOST_DECIMALS = 11


@dataclass(frozen=True)
class Check:
    case: str
    quantity: str
    """What is compared, with its unit."""
    source: str
    """Starts with "Printed:", "Closed form:", "Computed:" or "Invariant:", then the origin."""
    expected: float
    computed: float
    tolerance: float
    """Absolute, in the quantity's unit."""

    @property
    def passed(self) -> bool:
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    def figures(self) -> tuple[str, str, str]:
        """Expected, computed and tolerance, with enough digits to judge the one by the other."""
        decimals = max(1 - math.floor(math.log10(self.tolerance)), 0) if self.tolerance else 6
        decimals = min(decimals, _MOST_DECIMALS)
        as_given = float(f"{self.expected:.6g}") == self.expected
        expected = np.format_float_positional(
            self.expected, None if as_given else decimals, trim="-"
        )
        return expected, f"{self.computed:z.{decimals}f}", f"{self.tolerance:.3g}"


Group = Callable[[], Iterable[Check]]
"""Its docstring, if it has one, introduces its table in the manual."""


@dataclass(frozen=True)
class Chapter:
    title: str
    introduction: str
    groups: dict[str, Group]


def worst(
    case: str,
    quantity: str,
    source: str,
    labels: Sequence[str],
    expected: ArrayLike,
    computed: ArrayLike,
    tolerance: ArrayLike,
) -> Check:
    """Of a series of comparisons, the one that uses most of its tolerance, or else is NaN."""
    wanted, found, allowed = (
        np.broadcast_to(np.asarray(values, float), len(labels))
        for values in (expected, computed, tolerance)
    )
    at = int(np.argmax(np.abs(found - wanted) / allowed))
    quantity = f"{quantity}, worst of {len(labels)}, at {labels[at]}"
    return Check(case, quantity, source, float(wanted[at]), float(found[at]), float(allowed[at]))


def worst_along(
    case: str,
    quantity: str,
    source: str,
    label: str,
    expected: Mapping[float, float],
    computed: ArrayLike,
    tolerance: ArrayLike,
) -> Check:
    """`worst`, for values by time or place. `label` is a pattern such as "T = {:g}"."""
    labels = [label.format(point) for point in expected]
    return worst(case, quantity, source, labels, list(expected.values()), computed, tolerance)
