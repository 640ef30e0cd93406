"""One comparison of a computed number with a reference."""

from dataclasses import dataclass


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
