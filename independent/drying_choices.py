"""What each choice in the drying model is worth, as docs/theory.md tabulates.

Run it with `python -m independent.drying_choices`.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from independent.fill_column import Drying, FillColumn
from independent.fill_site import Month, Site, follow, read_deck


class OldCrustShelters(FillColumn):
    """Buried crust that the first stage reaches counts toward h, though it is still saturated."""

    def shelter(self, drying: Drying) -> float:
        dry = self.void_ratio <= drying.desiccation_limit + 1e-6
        return float((self.solids * (1 + self.void_ratio) * dry)[::-1][: self.dried].sum())


class SteadyEfficiency(FillColumn):
    """The efficiency at a month's start holds all month, as in PCDDF."""

    def _second_stage(self, drying: Drying, offer: float, deepest: float) -> None:
        room = deepest - self.height(self.crust)
        while min(offer, room) > 1e-9 and self.crust < len(self.solids):
            before = self.void_ratio[-1 - self.crust]
            after = min(before, drying.desiccation_limit)
            most = min(room / (1 + after), offer / max(before - after, 1e-12))
            size = self._shrink(self.crust, most, drying, after)
            offer, room = offer - size * (before - after), room - size * (1 + after)
            self.carry_over += size * after * (1 - drying.crust_saturation)
            self.crust += 1


class NoCarryOver(FillColumn):
    """Neither the crust's air nor the water that its weight presses out costs evaporation."""

    def dry(self, drying: Drying, potential: float, consolidation: float) -> None:
        self.carry_over = 0.0
        super().dry(drying, potential, consolidation)


class DriedSoilIsRigid(FillColumn):
    """The crust's weight does not press the soil that the first stage dried."""

    def _press_dried_soil(self) -> None:
        pass


def _day_by_day(site: Site) -> Site:
    days = [
        Month(start, end, month.potential / 30)
        for month in site.months
        for start, end in pairwise(np.linspace(month.start, month.end, 31).tolist())
    ]
    return replace(site, months=days)


def main() -> None:
    # Site, day, cell size and steps. Half as fine moves a height by about 0.001 ft.
    runs = (
        (read_deck("craney-island"), 8640, 0.001, 80),
        (read_deck("drum-island"), 420, 0.0005, 640),
    )
    print(f"{'Height (ft)':32}Craney Island   Drum Island")
    for name, column_type, daily in (
        ("The model as documented", FillColumn, False),
        ("Old crust counts toward h", OldCrustShelters, False),
        ("Dried soil is rigid", DriedSoilIsRigid, False),
        ("Drying day by day", FillColumn, True),
        ("The efficiency holds all month", SteadyEfficiency, False),
        ("No carry-over", NoCarryOver, False),
    ):
        states = (
            follow(_day_by_day(site) if daily else site, [day], size, steps, column_type)[day]
            for site, day, size, steps in runs
        )
        print(f"{name:31}", *(f"{state.height:13.3f}" for state in states))


if __name__ == "__main__":
    main()
