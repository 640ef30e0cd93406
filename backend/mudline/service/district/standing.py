"""Where one site stands today, by its adopted plan."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from mudline.core.document import Length, Model, Volume
from mudline.core.units import DAYS_PER_YEAR
from mudline.presentation import wording
from mudline.service.district.course import Course
from mudline.studies.ensemble.documents import ServiceLife

TEST_YEARS = 20
"""The capacity that the Corps asks of a navigation project (EP 1165-2-1)."""


class YearsLeft(Model):
    years: float
    """From today; 0 for a site that is full."""
    at_least: bool
    """The forecast ends then, with the site not yet full."""
    until: date


class NextRaise(Model):
    on: date
    cells: list[str]
    height: Length
    """The greatest, where several dikes are raised that day."""
    cost: float | None
    """Undiscounted. None if the plan does not price it."""
    currency: str | None


class Standing(Model):
    """A figure is None where the plan cannot give it."""

    has_20_years: Literal["yes", "no", "unknown"]
    why_unknown: str = ""
    left: YearsLeft | None = None
    left_p10: YearsLeft | None = None
    """From the newest ensemble of the plan as adopted, like `left_p90`."""
    left_p90: YearsLeft | None = None
    air_space: Volume | None = None
    """Today, or at the plan's start if that is later."""
    volume_left: Volume | None = None
    """Channel volume that the plan places from today until it is full, or else its horizon."""
    next_raise: NextRaise | None = None


@dataclass(frozen=True)
class Dated:
    """A course on the calendar."""

    course: Course
    start: date
    today: date

    @property
    def now(self) -> float:
        return self.day(self.today)

    def day(self, when: date) -> float:
        return float((when - self.start).days)

    def left(self, full_at: float | None) -> YearsLeft | None:
        """None if the forecast ran out before today."""
        end = self.course.horizon if full_at is None else full_at
        if full_at is None and end <= self.now:
            return None
        years, until = max(end - self.now, 0) / DAYS_PER_YEAR, wording.calendar_day(end, self.start)
        return YearsLeft(years=years, at_least=full_at is None, until=until)


def end_of_test(today: date) -> date:
    is_leap_day = (today.month, today.day) == (2, 29)
    return today.replace(year=today.year + TEST_YEARS, day=28 if is_leap_day else today.day)


def unknown(why: str) -> Standing:
    return Standing(has_20_years="unknown", why_unknown=why)


def standing_of(course: Course, spread: ServiceLife | None, today: date) -> Standing:
    """In SI."""
    if not course.has_dike:
        return unknown("its plan has no dike")
    if course.start_date is None:
        return unknown("its plan has no start date")
    dated = Dated(course, course.start_date, today)
    if (left := dated.left(course.full_at)) is None:
        return unknown(
            f"its forecast ended in {wording.calendar_day(course.horizon, dated.start):%b %Y}"
        )
    found = Standing(has_20_years="yes")
    if left.until < end_of_test(today):
        found = Standing(has_20_years="no")
        if left.at_least:
            found = unknown(f"its forecast ends in {left.until:%b %Y}")
    elif course.undiked:
        found = unknown(f"there is no dike around {wording.listed(course.undiked)}")
    if course.air_space and dated.now < course.horizon:
        found = found.but(air_space=float(course.air_space.before(dated.now)))
    if course.fillings is not None:
        before, after = course.demand(np.array([dated.now, course.end]))
        found = found.but(volume_left=max(float(after - before), 0.0))
    return found.but(
        left=left,
        left_p10=spread and dated.left(spread.p10),
        left_p90=spread and dated.left(spread.p90),
        next_raise=_next_raise(dated),
    )


def _next_raise(dated: Dated) -> NextRaise | None:
    cost = dated.course.cost
    for step in dated.course.raises:
        if step.day >= dated.now:
            return NextRaise(
                on=wording.calendar_day(step.day, dated.start),
                cells=step.cells,
                height=step.height,
                cost=step.cost if cost and step.cost else None,
                currency=cost.currency if cost and step.cost else None,
            )
    return None
