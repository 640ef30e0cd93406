"""Costs on an equal footing, for plans that last different times."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mudline.core.units import DAYS_PER_YEAR, VOLUME, UnitSystem
from mudline.forecasting.results import Cost
from mudline.presentation import wording
from mudline.presentation.service_life import without_empty_columns
from mudline.presentation.sheet import Cell, Column, Table
from mudline.studies.comparison.naming import names, subject
from mudline.studies.comparison.ranking import Ranking

_SAME_PRICE = 0.01
"""Unit costs closer than this share are a tie."""
_LEAST_VOLUME = 1e-3
"""Of the baseline's. The price of less than this is rounding."""


class Added(NamedTuple):
    """What a plan has more of than the baseline. Money and volume are discounted."""

    cost: float
    years: float | None
    """None unless it outlasts the baseline."""
    volume: float | None
    """None unless it also takes more."""


@dataclass(frozen=True)
class Money:
    ranking: Ranking
    units: UnitSystem
    asked_baseline: int | None = None

    @cached_property
    def costs(self) -> dict[int, Cost]:
        """Unit costs that are all 0 are no costs."""
        found = enumerate(plan.cost for plan in self.ranking.plans)
        return {n: cost for n, cost in found if cost and any(item.total for item in cost.items)}

    @cached_property
    def obstacle(self) -> str:
        """Why the plans that have costs cannot be ranked by them."""
        costs = self.costs.values()
        if any(cost.discount_rate is None for cost in costs):
            return "an earlier Mudline made this comparison. Compare them again"
        if len({cost.currency for cost in costs}) > 1:
            return "they are in different currencies. Give every plan the same one"
        if len(rates := {cost.discount_rate or 0 for cost in costs}) > 1:
            listed = wording.listed([_percent(rate) for rate in sorted(rates)])
            return f"their discount rates differ ({listed}). Give every plan the same one"
        return ""

    @cached_property
    def prices(self) -> dict[int, float]:
        """The discounted cost of a discounted unit of volume, of each plan that can be ranked."""
        found = {n: c.per_discounted_volume for n, c in self.costs.items()}
        known = {n: price for n, price in found.items() if price is not None}
        return known if len(known) > 1 and not self.obstacle else {}

    def is_cheaper(self, one: int, other: int) -> bool:
        return self.prices[other] - self.prices[one] > _SAME_PRICE * abs(self.prices[other])

    @cached_property
    def baseline(self) -> int | None:
        """The one asked for, or else the cheapest of those that are full first."""
        if self.asked_baseline is not None:
            return self.asked_baseline if self.asked_baseline in self.prices else None
        filling = [n for n in self.prices if self.ranking.plans[n].full_at is not None]
        first = min(filling, key=self.ranking.end, default=None)
        tied = [n for n in filling if first is not None and not self.ranking.is_clear_of(n, first)]
        return min(tied, key=self.prices.__getitem__, default=None)

    def added(self, plan: int, baseline: int) -> Added:
        """Discounted to the baseline's start."""
        ranking, cost, base = self.ranking, self.costs[plan], self.costs[baseline]
        later = (ranking.starts[plan] - ranking.starts[baseline]) / DAYS_PER_YEAR
        factor = (1 + (cost.discount_rate or 0)) ** -later
        dearer = factor * cost.present_value - base.present_value
        if not ranking.is_clear_of(plan, baseline):
            return Added(dearer, None, None)
        years = (ranking.end(plan) - ranking.end(baseline)) / DAYS_PER_YEAR
        more = factor * (cost.discounted_volume or 0) - (base.discounted_volume or 0)
        is_more = more > _LEAST_VOLUME * (base.discounted_volume or 0)
        return Added(dearer, years, more if is_more else None)

    def beaten_by(self, plan: int) -> str | None:
        """The best plan that is no worse in life or in unit cost, and better in one."""
        ranking = self.ranking
        for rival in (
            sorted(self.prices, key=self.prices.__getitem__) if plan in self.prices else []
        ):
            if not ranking.lasts_as_long(rival, plan) or self.is_cheaper(plan, rival):
                continue
            longer, cheaper = ranking.outlasts(rival, plan), self.is_cheaper(rival, plan)
            if longer or cheaper:
                life, cost = "longer" if longer else "as long", "less" if cheaper else "the same"
                return f"“{ranking.plans[rival].name}”: lasts {life}, costs {cost}"
        return None

    def sentence(self, tied: list[int]) -> str:
        """For the verdict. Among plans that tie for the longest life, cost decides."""
        plans = self.ranking.plans
        if not self.costs:
            return "Add unit costs to choose between them." * (len(tied) > 1)
        if not self.prices:
            return ""
        deciding = [n for n in tied if n in self.prices]
        among = deciding if 1 < len(deciding) == len(tied) else list(self.prices)
        least = min(among, key=self.prices.__getitem__)
        cheapest = [n for n in among if not self.is_cheaper(least, n)]
        price = f"{self._price(least)} per {VOLUME.unit(self.units)}"
        price += ", discounted" * bool(self.costs[least].discount_rate)
        scope = "Of these, " if among == tied else "Of those with costs, "
        scope *= len(among) < len(plans)
        if cheapest == among:
            return f"{scope}{'each' if scope else 'Each'} costs about {price}."
        rest = min((n for n in among if n not in cheapest), key=self.prices.__getitem__)
        who = subject([plans[n] for n in cheapest], plans, "cost")
        return f"{scope}{who} least: {price}, against {self._price(rest)}."

    def _price(self, plan: int) -> str:
        return wording.money(self.prices[plan], self.costs[plan].currency)

    def warnings(self) -> Iterator[str]:
        plans, scenarios = self.ranking.plans, self.ranking.scenarios
        # A plan with unit costs and no `cost` says why in a warning of its own.
        unpriced = [n for n in range(len(plans)) if n not in self.costs]
        bare = [plans[n] for n in unpriced if plans[n].cost or not scenarios[n].costs]
        if bare and any(plan.has_dike or plan.cost for plan in plans):
            where = names(bare) if len(bare) < len(plans) else "any of the plans"
            yield (
                f"There are no unit costs in {where}. Give those of placement and of "
                "dike raises, and a discount rate, to compare what the plans cost."
            )
        if self.obstacle and len(self.costs) > 1:
            yield f"The plans are not ranked by cost, because {self.obstacle}."
        for item, work, planned in (
            ("raises", "dike raises", [plan.raises > 0 for plan in plans]),
            ("harvest", "digging", [bool(s.schedule.excavations) for s in scenarios]),
        ):
            free = [
                plans[n]
                for n, cost in self.costs.items()
                if planned[n] and not any(each.total for each in cost.items if each.name == item)
            ]
            if free:
                yield f"Nothing is charged for the {work} in {names(free, plans)}. Give its cost."
        if self.prices and self.asked_baseline is not None and self.baseline is None:
            yield "The baseline has no cost for each unit of volume. Choose another."

    def added_table(self) -> Table | None:
        if (baseline := self.baseline) is None:
            return None
        plans, currency = self.ranking.plans, self.costs[baseline].currency
        rows: list[list[Cell]] = []
        for n in (n for n in self.prices if n != baseline):
            cost, years, volume = self.added(n, baseline)
            gain = "none"
            if years:
                gain = "over " * (plans[n].full_at is None) + wording.duration(
                    years * DAYS_PER_YEAR
                )
            elif not self.ranking.lasts_as_long(n, baseline):
                gain = "shorter" if self.ranking.is_clear_of(baseline, n) else "not known"
            rows.append(
                [plans[n].name, gain, cost, years and cost / years, volume and cost / volume]
            )
        unit = VOLUME.unit(self.units)
        columns = [
            Column(title="Plan"),
            Column(title="Added life"),
            Column(title="Added cost", unit=currency, decimals=0),
            Column(title="Per added year", unit=currency, decimals=0),
            Column(title=f"Per added {unit}", unit=currency, decimals=2),
        ]
        title = f"Over the baseline, “{plans[baseline].name}”"
        note = "Present values. They include the dredging of the added years."
        return without_empty_columns(Table(title=title, columns=columns, rows=rows, note=note))

    def note(self) -> str:
        if not self.prices:
            return ""
        unit, rate = VOLUME.unit(self.units), next(iter(self.costs.values())).discount_rate or 0
        if not rate:
            return (
                f"The discount rate is 0, so a cost per {unit} is the plain total over the volume."
            )
        return (
            f"A cost per {unit} is the present value over the volume placed, both discounted at "
            f"{_percent(rate)}. It is the steady fee that would pay for the plan, so a plan gains "
            "nothing by ending early."
        )


def _percent(rate: float) -> str:
    return f"{100 * rate:.4g}%"
