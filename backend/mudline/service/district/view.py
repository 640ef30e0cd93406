"""The district: each site's standing, and their sum."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from mudline.core.document import Document, Model
from mudline.core.units import UnitSystem
from mudline.presentation import wording
from mudline.service.district.course import Course
from mudline.service.district.gathering import Gathered
from mudline.service.district.standing import Dated, Standing, end_of_test, standing_of, unknown
from mudline.service.district.totals import Balance, FiscalYear, balances, fiscal_years


@dataclass(frozen=True)
class Decision:
    """What is on record of an adopted plan."""

    plan: str
    edited_since: bool
    sign_off: Literal["checked", "approved"] | None
    is_imported: bool
    """Of its forecast."""
    is_old: bool
    """Another version of Mudline made its forecast."""


@dataclass(frozen=True)
class Entry:
    name: str
    project: str
    is_example: bool
    decision: Decision | None
    gathered: Gathered


class SiteView(Model):
    standing: Standing
    last_survey: date | None
    """The latest stored survey, or reading of the surface."""
    cautions: list[str]
    needs: Literal["forecast", "ensemble"] | None
    """The run that would bring its figures up to date, or give them a range."""


class DistrictView(Document):
    today: date
    sites: list[SiteView]
    now: Balance
    in_20_years: Balance
    fiscal_years: list[FiscalYear]
    warnings: list[str]


def view_of(entries: Sequence[Entry], today: date, units: UnitSystem | None) -> DistrictView:
    """Its sites are in the order of `entries`. Its units are those of most plans, unless set."""
    real = [entry for entry in entries if not entry.is_example]
    courses = [(entry, entry.gathered.course) for entry in real if entry.gathered.course]
    named = [(e.name, Dated(c, c.start_date, today)) for e, c in courses if c.start_date]
    now, in_20_years = balances([dated for _, dated in named], [today, end_of_test(today)])
    view = DistrictView(
        units="si",
        today=today,
        sites=[_site(entry, today) for entry in entries],
        now=now,
        in_20_years=in_20_years,
        fiscal_years=fiscal_years(named, today),
        warnings=list(_warnings(real, today)),
    )
    usual = Counter(course.units for _, course in courses).most_common(1)
    return view.in_units(units or (usual[0][0] if usual else "us"))


def _site(entry: Entry, today: date) -> SiteView:
    course = entry.gathered.course
    standing = unknown("its plan has no forecast" if entry.decision else "no plan is adopted")
    if course:
        standing = standing_of(course, entry.gathered.spread, today)
    cautions = list(_cautions(entry.decision, course, today)) if entry.decision else []
    return SiteView(
        standing=standing,
        last_survey=entry.gathered.last_survey,
        cautions=cautions,
        needs=_needs(entry, standing),
    )


def _needs(entry: Entry, standing: Standing) -> Literal["forecast", "ensemble"] | None:
    decision, course = entry.decision, entry.gathered.course
    if decision is None:
        return None
    if course is None:
        return None if decision.edited_since else "forecast"
    if decision.is_imported or decision.is_old:
        return None if decision.sign_off else "forecast"  # a signed run stands before a newer one
    lacks_range = standing.left and standing.left.years and entry.gathered.spread is None
    return (
        "ensemble" if lacks_range and course.can_be_sampled and not decision.edited_since else None
    )


def _cautions(decision: Decision, course: Course | None, today: date) -> Iterator[str]:
    if decision.edited_since:
        figures = "These figures are of the plan as adopted." if course else "Adopt it again."
        yield f"Edited since it was adopted. {figures}"
    if decision.is_imported:
        yield "Its forecast was imported from a file, and has not been repeated here."
    elif decision.is_old:
        yield "Another version of Mudline made its forecast."
    if course and course.has_dike and course.full_at is None and not course.keeps_filling:
        if not course.filling_days.size:
            yield "The plan places nothing."
        elif course.start_date:
            last = wording.calendar_day(course.filling_days[-1], course.start_date)
            if last < end_of_test(today):
                yield f"The plan places nothing after {last:%b %Y}."


def _warnings(real: Sequence[Entry], today: date) -> Iterator[str]:
    """What the totals leave out, or may count twice."""
    gaps: dict[str, list[str]] = {}
    for entry in real:
        for gap in _gaps(entry, today):
            gaps.setdefault(gap, []).append(entry.name)
    for gap, sites in gaps.items():
        yield gap.format(some_of(sites))
    names = Counter(entry.name for entry in real if entry.decision)
    if twice := sorted(name for name, count in names.items() if count > 1):
        yield (
            f"More than one site is called {some_of(twice)}, and each is counted. If one is a copy "
            "of another, withdraw its plan."
        )


def _gaps(entry: Entry, today: date) -> Iterator[str]:
    course = entry.gathered.course
    if not entry.decision:
        yield "The totals leave out {}: no plan is adopted."
    elif course is None:
        yield "The totals leave out {}: the plan has no forecast."
    elif course.start_date is None:
        yield "The totals leave out {}: the plan has no start date."
    else:
        if course.fillings is None:
            yield "The volumes leave out {}: a cell has no area."
        elif course.fits is None:
            yield "No capacity is counted for {}: that needs a dike and an area."
        if course.cost is None:
            yield "The spending leaves out {}: that needs unit costs and an area."
        elif course.cost.by_fiscal_year is None:
            yield "The spending leaves out {}, until the forecast is updated."
        ends_early = wording.calendar_day(course.horizon, course.start_date) < end_of_test(today)
        if ends_early and course.keeps_filling and course.fillings is not None:
            yield (
                "The forecast ends within the 20 years for {}. Dredging is carried on at its mean "
                "rate, with no more room and no spending. Lengthen the horizon."
            )


def some_of(names: Sequence[str], most: int = 4) -> str:
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} other sites"]
    return wording.listed(names)
