"""The district in words, a plot and tables."""

from collections.abc import Sequence

import numpy as np

from mudline.core.units import LENGTH, VOLUME, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.service.district.course import Course
from mudline.service.district.standing import Standing, YearsLeft, end_of_test
from mudline.service.district.totals import PlannedRaise
from mudline.service.district.view import DistrictView, Entry, SiteView

_TEST = {"yes": "Yes", "no": "No", "unknown": "Not known"}
_NONE = "–"


def district_sheet(entries: Sequence[Entry], view: DistrictView) -> Sheet:
    """Its first table, of the sites, leaves out the examples as all else does."""
    pairs = [(e, site) for e, site in zip(entries, view.sites, strict=True) if not e.is_example]
    has_volumes = view.in_20_years.demand > 0 or view.in_20_years.capacity > 0
    has_years = has_volumes or any(year.raises or year.spending for year in view.fiscal_years)
    return Sheet(
        title=f"The district on {wording.moment(0, view.today)}",
        verdict=_verdict([(entry.name, site.standing) for entry, site in pairs], bool(entries)),
        facts=_facts([entry for entry, _ in pairs], view) if has_volumes else [],
        warnings=view.warnings,
        figures=[_demand_figure(view)] if has_volumes else [],
        tables=[_sites_table(pairs, view.units), *([_years_table(view)] if has_years else [])],
        notes=[
            f"Years left count from {wording.moment(0, view.today)}, until the site is full under "
            "its adopted plan. A service life, on other pages, counts from the plan's start.",
            "A site has 20 years if its forecast reaches "
            f"{wording.moment(0, end_of_test(view.today))} without filling. The Corps asks that "
            "much capacity of a navigation project (EP 1165-2-1).",
            "A range runs from P10 to P90: there is one chance in ten of less, and one of more.",
            "Room left is air space, below the pond and the freeboard. Demand and capacity are "
            "volumes as they lie in the channel; a lift given by thickness counts as placed.",
            "Fillings and raises dated before today are taken as done.",
        ],
    )


def _verdict(sites: Sequence[tuple[str, Standing]], has_examples: bool) -> str:
    if not sites:
        return "The district has no sites yet." + " Examples do not count." * has_examples
    short = [(s.left, name) for name, s in sites if s.has_20_years == "no" and s.left]
    unknown = [standing for _, standing in sites if standing.has_20_years == "unknown"]
    passing = len(sites) - len(short) - len(unknown)
    if len(sites) == 1 and not short:
        if unknown:
            return f"Whether {sites[0][0]} has 20 years is not known: {unknown[0].why_unknown}."
        return f"{sites[0][0]} has 20 years of capacity."
    if len(unknown) == len(sites):
        reasons = {standing.why_unknown for standing in unknown}
        why = ": no plan is adopted" * (reasons == {"no plan is adopted"})
        return f"It is not known which of the {len(sites)} sites have 20 years{why}."
    if passing == len(sites):
        return f"{'Both' if passing == 2 else f'All {passing}'} sites have 20 years of capacity."
    rest = f" For {len(unknown)} more it is not known." * bool(unknown)
    if not short:
        return f"{passing} of the {len(sites)} sites {_have(passing)} 20 years of capacity.{rest}"
    left, name = min(short, key=lambda pair: pair[0].until)
    state = f"has been full since {left.until:%B %Y}"
    if left.years:
        state = f"is full {'first, ' * (len(short) > 1)}in {left.until:%B %Y}"
    if len(sites) == 1:
        return f"{name} {state}, so it does not have 20 years of capacity."
    count = f"{len(short)} of the {len(sites)} sites {_have(len(short))}"
    return f"{count} less than 20 years of capacity: {name} {state}.{rest}"


def _have(count: int) -> str:
    return "has" if count == 1 else "have"


def _facts(real: Sequence[Entry], view: DistrictView) -> list[Fact]:
    def at(count: int) -> str:
        return f"at {count} of the {len(real)} sites" * (count < len(real))

    courses = [c for c in (entry.gathered.course for entry in real) if c and c.start_date]
    measured = at(sum(course.fillings is not None for course in courses))
    priced = at(sum(bool(c.cost and c.cost.by_fiscal_year is not None) for c in courses))
    total, units = view.in_20_years, view.units
    first = next((year.year for year in view.fiscal_years if year.balance.shortfall >= 1), None)
    is_short = total.shortfall >= 1
    facts = [
        Fact(
            label="Dredging in 20 years", value=wording.volume(total.demand, units), note=measured
        ),
        Fact(
            label="Of that, without room",
            value=wording.volume(total.shortfall, units) if is_short else "None",
            note=f"beginning in FY{first}" if is_short else "",
        ),
    ]
    coming = view.fiscal_years[1:6]
    currencies = sorted({currency for year in coming for currency in year.spending})
    paid = {c: [year.spending[c] for year in coming if c in year.spending] for c in currencies}
    if paid:
        totals = [wording.money(sum(s.total for s in each), c) for c, each in paid.items()]
        raises = [(sum(s.raises for s in each), c) for c, each in paid.items()]
        raising = " + ".join(wording.money(*pair) for pair in raises if pair[0])
        label = f"Spending, FY{coming[0].year} to FY{coming[-1].year}"
        note = "; ".join(filter(None, [priced, raising and f"{raising} of it on raises"]))
        facts.append(Fact(label=label, value=" + ".join(totals), note=note))
    return facts


def site_facts(site: SiteView, course: Course | None, view: DistrictView) -> list[Fact]:
    """The same five for every site: its line on the page."""
    standing, units = site.standing, view.units
    test = Fact(label="Has 20 years", value=_TEST[standing.has_20_years], note=standing.why_unknown)
    low = standing.left_p10
    if standing.has_20_years == "yes" and low and low.until < end_of_test(view.today):
        test = test.but(note="but not at the low end of its range")
    life = Fact(label="Years left", value=_NONE)
    room, coming = life.but(label="Room left"), life.but(label="Next raise")
    if left := standing.left:
        when = "not full by" if left.at_least else "full in" if left.years else "since"
        notes = [f"{when} {left.until:%b %Y}"]
        if left.years and low and standing.left_p90:
            ends = dict.fromkeys([_years(low), _years(standing.left_p90)])
            notes.insert(0, f"range {' to '.join(ends)}")
        life = life.but(value=_years(left) if left.years else "Full", note="\n".join(notes))
        room = room.but(note="needs each cell's area" * bool(left.years))
        coming = coming.but(value="None planned")
        if standing.air_space is not None:
            room = room.but(value=wording.volume(standing.air_space, units), note="")
            if standing.volume_left:
                more = wording.volume(standing.volume_left, units)
                room = room.but(note=f"the plan puts in {more} of dredging")
    if course and course.has_dike:  # the figure that the plan's other pages give
        start = f"{course.start_date:%b %Y}" if course.start_date else "its start"
        whole = f"service life {wording.life(course.full_at, course.horizon)} from {start}"
        life = life.but(note=f"{life.note}\n{whole}".strip())
    if step := standing.next_raise:
        cost = (
            wording.money(step.cost, step.currency) if step.cost and step.currency else "not priced"
        )
        coming = coming.but(value=f"{step.on:%b %Y}", note=f"{_height(step.height, units)}, {cost}")
    surveyed = f"{site.last_survey:%b %Y}" if site.last_survey else "None"
    return [test, life, room, coming, Fact(label="Last survey", value=surveyed)]


def _years(left: YearsLeft) -> str:
    """Rounded so that a site just short of the 20 years never reads as having them."""
    years = min(left.years, 19.9) if left.years < 20 else left.years
    if 0 < years < 0.05:
        return "under 0.1"
    return "over " * left.at_least + wording.number(years, 1)


def _height(height: float, units: UnitSystem) -> str:
    return f"{wording.number(round(height, 2))} {LENGTH.unit(units)}"


def _sites_table(pairs: Sequence[tuple[Entry, SiteView]], units: UnitSystem) -> Table:
    def years(left: YearsLeft | None) -> Cell:
        return None if left is None else _years(left) if left.at_least else left.years

    rows: list[list[Cell]] = []
    for entry, site in pairs:
        standing, decision = site.standing, entry.decision
        left, step = standing.left, standing.next_raise
        why = f"Not known: {standing.why_unknown}." if standing.why_unknown else ""
        rows.append(
            [
                entry.name,
                entry.project,
                decision.plan if decision else None,
                (decision.sign_off or "not checked").capitalize() if decision else None,
                _TEST[standing.has_20_years],
                *map(years, (left, standing.left_p10, standing.left_p90)),
                left.until.isoformat() if left and not left.at_least else None,
                standing.air_space,
                standing.volume_left,
                *(
                    (step.on.isoformat(), step.height, step.cost, step.currency)
                    if step
                    else [None] * 4
                ),
                site.last_survey.isoformat() if site.last_survey else None,
                " ".join([why, *site.cautions]).strip() or None,
            ]
        )
    volume = VOLUME.unit(units)
    columns = [
        *(Column(title=t) for t in ("Site", "Project", "Adopted plan", "Sign-off", "Has 20 years")),
        *(Column(title=f"Years left{end}", decimals=1) for end in ("", ", P10", ", P90")),
        Column(title="Full on"),
        Column(title="Room left", unit=volume, decimals=0),
        Column(title="Dredging it will take", unit=volume, decimals=0),
        Column(title="Next raise"),
        Column(title="Its height", unit=LENGTH.unit(units), decimals=2),
        Column(title="Its cost", decimals=0),
        *(Column(title=title) for title in ("Currency", "Last survey", "Remarks")),
    ]
    return Table(title="Sites", columns=columns, rows=rows)


def _demand_figure(view: DistrictView) -> Figure:
    balances = [view.now, *(year.balance for year in view.fiscal_years)]
    days = np.array([(balance.until - view.today).days for balance in balances], dtype=float)
    demand, capacity, shortfall = np.array(
        [(b.demand, b.capacity, b.shortfall) for b in balances]
    ).T
    time = TimePlot(view.today, days[-1])
    time.add("Capacity", days, capacity, plotting.BLUE, width=3)
    time.add("Demand", days, demand, plotting.INK, width=3, dash="dash")
    if shortfall[-1] >= 1:
        shade = {"fill": "tozeroy", "fillcolor": plotting.tint(plotting.VERMILION, 0.25)}
        time.add("Without room", days, shortfall, plotting.VERMILION, **shade)
    return time.figure(
        "demand",
        "Demand against capacity",
        plotting.volume_axis("Channel volume from today", VOLUME.unit(view.units)),
        "Capacity grows as the fill settles and the dikes are raised. Room at one site does not "
        "serve another, so some dredging may be without room before the lines cross.",
    )


def _years_table(view: DistrictView) -> Table:
    def in_words(step: PlannedRaise) -> str:
        return f"{step.site}, {_height(step.height, view.units)}"

    currencies = sorted({currency for year in view.fiscal_years for currency in year.spending})
    rows: list[list[Cell]] = []
    before = view.now
    for year in view.fiscal_years:
        short = year.balance.shortfall - before.shortfall
        row: list[Cell] = [f"FY{year.year}", "; ".join(map(in_words, year.raises)) or None]
        for paid in map(year.spending.get, currencies):
            row += [paid.raises or None, paid.total] if paid else [None, None]
        rows.append(
            [*row, year.balance.demand - before.demand or None, short if short >= 1 else None]
        )
        before = year.balance
    volume = VOLUME.unit(view.units)
    columns = [Column(title="Fiscal year"), Column(title="Dike raises")]
    for currency in currencies:
        columns += [
            Column(title=t, unit=currency, decimals=0) for t in ("On raises", "All spending")
        ]
    columns += [Column(title=t, unit=volume, decimals=0) for t in ("Dredging", "Without room")]
    note = (
        "A fiscal year begins on 1 October. The first has all its spending, but dredging only "
        "from today. Money is undiscounted, and none is counted once a site is full."
    )
    title = "Raises and spending by fiscal year"
    return without_empty_columns(Table(title=title, columns=columns, rows=rows, note=note))
