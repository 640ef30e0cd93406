"""A month's drying, applied at the month's end, node by node (paragraphs 73-76)."""

import numpy as np

from mudline.core.arrays import Floats
from mudline.pcddf.scheme.deposit import Crust, Deposit
from mudline.pcddf.scheme.soil_functions import stress_at

_NEGLIGIBLE = 1e-4
"""A depth of drying, in the problem's own unit of length."""
_NODES_KEPT_WET = 4


class Drier:
    def __init__(self, deposit: Deposit) -> None:
        self._deposit, problem = deposit, deposit.problem
        self._limits = limits = problem.desiccation
        dry = limits.desiccation_limit
        # Equation 48: no crust reaches deeper than where its own weight would compress it as much.
        weight = problem.fill.specific_gravity + dry * limits.crust_saturation
        solids = float(stress_at(problem.fill, dry)) / (weight * problem.water_unit_weight)
        self._deepest = min(limits.crust_depth, solids * (1 + dry))
        self.height_at_month_start: float | None = None
        """Of the saturated soil. None from a lift until drying starts."""

    def dry(self, month: int) -> bool:
        """Dry for a month (0 is January). False if there was no node left to dry."""
        deposit, limits = self._deposit, self._limits
        before, actual = deposit.void_ratio.copy(), deposit.actual_void_ratio()
        deposit.void_ratio[: deposit.count] = actual
        height = deposit.heights(deposit.void_ratio[: deposit.count])
        depth = height[-1] - height  # not updated as the month's drying shrinks the soil
        assert self.height_at_month_start is not None, "drying starts before its first month ends"
        expelled = self.height_at_month_start - height[deposit.saturated - 1]
        carried_over, deposit.crust.carried_over = deposit.crust.carried_over, 0.0
        found = True
        if (crust_factor := self._crust_factor(depth)) > 0:
            retained_rain = (1 - limits.drainage_efficiency) * limits.rainfall[month]
            net_evaporation = limits.evaporation[month] - retained_rain
            evaporated = net_evaporation * limits.evaporation_efficiency * crust_factor
            loss = evaporated - expelled - carried_over
            if loss > 0:
                deposit.desiccation_settlement += loss
                loss = self._first_stage(loss, depth)
            if loss > 0:
                found = self._second_stage(loss, depth, crust_factor)
        self.height_at_month_start = deposit.saturated_height()
        # Soil dried below its final void ratio goes on consolidating as if it stood at that.
        inside = slice(1, deposit.saturated)
        deposit.dried[inside] = deposit.void_ratio[inside]
        working = np.maximum(deposit.void_ratio[inside], deposit.final[inside])
        if not deposit.quirks.crust_drains:
            untouched = deposit.dried[inside] == actual[inside]
            working = np.where(untouched, np.maximum(before[inside], working), working)
        deposit.void_ratio[inside] = deposit.previous[inside] = working
        return found

    def _crust_factor(self, depth: Floats) -> float:
        """What the crust leaves of the evaporation efficiency."""
        crust = float(depth[self._deposit.saturated - 1])
        return 1 - crust / self._deepest if crust < self._deepest else 0.0

    def _next_node(self, limit: float) -> int | None:
        """The highest node above `limit`, unless its load alone will bring it below that."""
        deposit = self._deposit
        top = deposit.count - 1
        for node in range(top, min(_NODES_KEPT_WET, top) - 1, -1):
            if deposit.final[node] < limit:
                return None
            if deposit.void_ratio[node] > limit:
                return node
        return None

    def _shrink(self, node: int, loss: float, limit: float) -> float | None:
        """What is left of `loss` once the node is at `limit`; None if it does not get there."""
        deposit = self._deposit
        solids = deposit.spacing / (2 if node == deposit.count - 1 else 1)
        void_ratio = float(deposit.void_ratio[node]) - loss / solids
        deposit.void_ratio[node] = max(void_ratio, limit)
        return None if void_ratio > limit else (limit - void_ratio) * solids

    def _first_stage(self, loss: float, depth: Floats) -> float:
        """Shrink to the saturation limit, and return what is left for the second stage."""
        deposit, limit = self._deposit, self._limits.saturation_limit
        if deposit.void_ratio[deposit.count - 1] < limit:
            return loss
        reach = self._deepest * limit / self._limits.desiccation_limit
        while (node := self._next_node(limit)) is not None and depth[node] <= reach:
            loss = self._shrink(node, loss, limit) or 0.0
            if loss <= _NEGLIGIBLE:
                return 0.0
        return loss

    def _second_stage(self, loss: float, depth: Floats, crust_factor: float) -> bool:
        deposit, limits = self._deposit, self._limits
        dry = limits.desiccation_limit
        while (node := self._next_node(dry)) is not None:
            left = self._shrink(node, loss, dry)
            if left is None:
                deposit.saturated = node + 1
                full = min(limits.saturation_limit, deposit.final[node])
                wetness = (
                    min((deposit.void_ratio[node] - dry) / (full - dry), 1) if full > dry else 1
                )
                deposit.saturation[node] = 1 - (1 - limits.crust_saturation) * (1 - wetness)
                break
            deposit.saturated, deposit.final[node] = node, dry
            deposit.saturation[node - 1 : node + 1] = 1.0, limits.crust_saturation
            loss = left * self._crust_factor(depth) / crust_factor
            deposit.desiccation_settlement -= left - loss
            if loss <= _NEGLIGIBLE:
                break
        else:
            return False
        if deposit.saturated < deposit.count:
            self._load_with_crust()
        return True

    def _load_with_crust(self) -> None:
        deposit, problem = self._deposit, self._deposit.problem
        top = deposit.saturated - 1
        void_ratio, saturation = (
            (values[top : deposit.count - 1] + values[top + 1 : deposit.count]) / 2
            for values in (deposit.void_ratio, deposit.saturation)
        )
        weights = (problem.fill.specific_gravity + void_ratio * saturation) * deposit.spacing
        above = np.cumsum(weights[::-1])[::-1] * problem.water_unit_weight
        deposit.crust_stress[top + 1 : deposit.count] = np.append(above[1:], 0.0)
        air = float(np.sum(void_ratio * (1 - saturation))) * deposit.spacing
        deposit.crust = Crust(float(above[0]), air, air - deposit.crust.air)
        deposit.aim_at_equilibrium()
        # The node under the crust drains freely, so it takes its load at once.
        squeezed = max(deposit.void_ratio[top] - deposit.final[top], 0)
        deposit.void_ratio[top] -= squeezed
        deposit.crust.carried_over += squeezed * deposit.spacing
