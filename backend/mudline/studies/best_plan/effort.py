"""The work of a search, counted so that the same input always gives the same plan."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from mudline.core.progress import Progress

PLANS_PER_TRIAL = 30


class _Spent(Exception):
    pass


@dataclass
class Effort:
    total: int
    progress: Progress
    trials: float = 0
    plans: int = 0
    _allowed: float = math.inf

    @property
    def spent(self) -> float:
        return max(self.trials, self.plans / PLANS_PER_TRIAL)

    @contextmanager
    def until(self, spent: float) -> Iterator[None]:
        """The work inside is cut off when that much has been spent in all."""
        self._allowed = spent
        with suppress(_Spent):
            yield
        self._allowed = math.inf

    def plan(self) -> None:
        self._check()
        self.plans += 1
        if self.plans % PLANS_PER_TRIAL == 0:
            self.report()

    def guess(self) -> None:
        """A trial that an estimate made needless counts all the same, and so saves its time."""
        self.trials += 1

    def solve(self, cells: int = 1) -> None:
        self._check()
        self.trials += cells
        self.report()

    def report(self, phrase: str = "") -> None:
        done = 0.97 * min(self.spent / self.total, 1)
        self.progress(done, phrase or f"Plans tried: {self.plans:,}")

    def _check(self) -> None:
        if self.spent >= self._allowed:
            raise _Spent
