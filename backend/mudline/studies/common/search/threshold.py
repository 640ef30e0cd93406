"""The amount at which a margin runs out, in one forecast or in enough samples."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
import scipy

from mudline.scenario import Scenario
from mudline.studies.common.search.evaluator import Evaluator, Measure

Margin = Callable[[float], float]
"""Of an amount. It falls as the amount grows."""

_CLEARLY = 1.005
"""The solver's mesh changes with the amount, so a sample is solved again at one this close."""
_A_LITTLE_PAST = 1.02
"""The samples in doubt are solved this far past the likely answer, which clears most of them."""
_PILOT_SAMPLES = 16


def largest(margin: Margin, least: float, guess: float, most: float, step: float) -> float | None:
    """To four digits, rounded down. `step` is the factor by which `guess` is likely to be out."""
    low, high = _bracket(margin, least, guess, most, step)
    if low is None or high is None:
        return low
    root = scipy.optimize.brentq(margin, low, high, rtol=5e-5, xtol=1e-9 * guess)
    unit = 10.0 ** (math.floor(math.log10(root)) - 3)
    # The margin is not quite smooth.
    for back in (0, 1, 2, 4, 8, 16, 32, 64):
        amount = float(f"{(math.floor(root / unit + 1e-6) - back) * unit:.4g}")
        if margin(amount) >= 0:
            return amount
    return low


def _bracket(
    margin: Margin, least: float, guess: float, most: float, step: float
) -> tuple[float | None, float | None]:
    """An amount that fits and one that does not. Either is None if there is none in the range."""
    low = high = guess
    while margin(low) < 0:
        if low <= least:
            return None, low
        low, high, step = max(low / step, least), low, step**2
    while margin(high) >= 0:
        if high >= most:
            return high, None
        low, high, step = high, min(high * step, most), min(step**2, 3)
    return low, high


class Threshold:
    """The margin that enough samples keep, for each amount.

    A sample that is safe with one amount is so with any safer one. So after one trial of them all,
    only the few near the answer are solved again.
    """

    def __init__(
        self, judge: Evaluator, plan: Callable[[float], Scenario], measure: Measure, sign: int
    ) -> None:
        """`sign` is 1 if the measure falls as the amount grows, and −1 if it rises."""
        self._judge, self._plan, self._measure, self._sign = judge, cache(plan), measure, sign
        self._known: list[dict[float, float]] = [{} for _ in judge.samples]
        self._slope = 0.0
        self.as_stated = cache(lambda amount: sign * float(np.asarray(measure(self._plan(amount)))))

    def margin(self, amount: float) -> float:
        """Only the samples that seem to rank next to the deciding one are solved."""
        if not self._known:
            return self.as_stated(amount)
        rank = self._judge.may_miss
        self._solve([number for number, known in enumerate(self._known) if not known], amount)
        while True:
            values = [self._estimate(known, amount) for known in self._known]
            self._judge.check_solved(values.count(-math.inf))
            order = np.argsort(values, kind="stable").tolist()
            if not self._solve(order[max(rank - 1, 0) : rank + 1], amount):
                return self._sign * values[int(order[rank])]

    def largest(self, least: float, guess: float, most: float) -> float | None:
        if not self._known:
            return largest(self.margin, least, guess, most, 3)
        guess = self._pilot(least, _roughly(self.as_stated, least, guess, most, 3), most)
        guess = _roughly(cache(self.margin), least, guess, most, self._step(guess))
        near = min(max(guess * _A_LITTLE_PAST**self._sign, least), most)
        self._solve(
            [n for n, known in enumerate(self._known) if not self._is_safe(known, guess)], near
        )
        while True:
            margin = cache(self.margin)
            amount = largest(margin, least, guess, most, self._step(guess))
            guess = amount or least
            if margin(guess) == self._confirmed(guess):
                return amount

    def _step(self, guess: float) -> float:
        distance = abs(self.margin(guess) / self._slope / guess) if self._slope else 1.0
        return 1.001 + min(1.1 * distance, 1)

    def _confirmed(self, amount: float) -> float:
        """The margin, once every sample that is taken to be safe is known to be."""
        while True:
            values = [self._estimate(known, amount) for known in self._known]
            counted_on = np.argsort(values, kind="stable")[self._judge.may_miss :].tolist()
            unsure = [n for n in counted_on if not self._is_safe(self._known[n], amount)]
            if not self._solve(unsure, amount):
                return self.margin(amount)

    def _pilot(self, least: float, guess: float, most: float) -> float:
        """An amount at which a few too many samples miss, for then the rest are done with."""
        first = range(min(_PILOT_SAMPLES, len(self._known)))
        self._solve(list(first), guess)
        solved = [number for number in first if self._known[number][guess] > -math.inf]
        if not solved:
            return guess
        rank = math.ceil(len(first) * (self._judge.may_miss + 1) / len(self._known)) + 1
        chosen = sorted(solved, key=lambda n: self._known[n][guess])[min(rank, len(solved) - 1)]
        known = self._known[chosen]

        def margin(amount: float) -> float:
            self._solve([chosen], amount)
            return self._sign * max(known[amount], -1e3)

        root = _roughly(margin, least, guess, most, 1.25)
        if len(known) > 1:
            near, next_near = sorted(known, key=lambda amount: abs(amount - root))[:2]
            slope = (known[near] - known[next_near]) / (near - next_near)
            self._slope = slope if -math.inf < self._sign * slope < 0 else 0.0
        return root

    def _solve(self, numbers: list[int], amount: float) -> bool:
        """False if they all had been."""
        if numbers := [number for number in numbers if amount not in self._known[number]]:
            values = self._judge.among(numbers).outcomes(self._plan(amount), self._measure)
            for number, value in zip(numbers, values.tolist(), strict=True):
                self._known[number][amount] = value
        return bool(numbers)

    def _estimate(self, known: dict[float, float], amount: float) -> float:
        nearest = min(known, key=lambda tried: abs(tried - amount))
        return known[nearest] + self._slope * (amount - nearest)

    def _is_safe(self, known: dict[float, float], amount: float) -> bool:
        return any(
            value >= 0 and (tried / amount) ** self._sign >= _CLEARLY
            for tried, value in known.items()
        )


def _roughly(margin: Margin, least: float, guess: float, most: float, step: float) -> float:
    low, high = _bracket(margin, least, guess, most, step)
    if low is None or high is None:
        return low or least
    return low + (high - low) * margin(low) / (margin(low) - margin(high))
