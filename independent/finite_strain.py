"""Gibson's equation and Cargill's drying, on a fixed fine grid.

Each case states its own inputs or reads them from a deck. `fill_column.py` has the method.
"""

import math
from dataclasses import replace

import numpy as np

from independent import Cases
from independent.fill_column import Base, FillColumn, Mud
from independent.fill_site import Month, Site, State, follow, read_deck

ACCURACY = 1e-3
"""The method is of first order, so the finer solution's error is about the change on refining."""


def solve(refinement: int) -> Cases:
    return {
        **_drum_island(refinement),
        **_craney_island(refinement),
        **_yearly_lifts(refinement),
        **_power_law_slurry(refinement),
        **_koppula_deposition(refinement),
    }


def _heights(states: dict[float, State]) -> dict[float, float]:
    return {day: state.height for day, state in states.items()}


def _drum_island(refinement: int) -> Cases:
    site = read_deck("drum-island")
    states = follow(site, (90, 120, 180, 300, 420, 450), 0.001 / refinement, 320 * refinement)
    mud, solids = site.mud, site.lifts[0] / (1 + site.mud.void_ratio[0])
    stress = mud.buoyant_weight * solids * (np.arange(1000 * refinement) + 0.5) / 1000 / refinement
    final = solids * (1 + np.interp(stress, mud.stress, mud.void_ratio).mean())
    return {
        "Drum Island, height": _heights(states),
        "Drum Island, ultimate settlement": {0: site.lifts[0] - final},
    }


def _craney_island(refinement: int) -> Cases:
    site = read_deck("craney-island")
    assert site.drying
    sites = {
        "height": site,
        "height over intact crust": replace(site, drying=replace(site.drying, cracked=False)),
        "height without drying": replace(site, months=()),
    }
    return {
        f"Craney Island, {name}": _heights(
            follow(variant, range(360, 8641, 360), 0.002 / refinement, 40 * refinement)
        )
        for name, variant in sites.items()
    }


def _yearly_lifts(refinement: int) -> Cases:
    """Drum Island's mud and weather on a drained base, with 3 ft each January for five years."""
    drum, delay, drainage_efficiency = read_deck("drum-island"), 100, 0.7
    lifts, months = {360.0 * year: 3.0 for year in range(5)}, []
    for year in lifts:
        for number, (evaporation, rainfall) in enumerate(drum.weather):
            start, end = max(30 * number, delay), 30 * (number + 1)
            if start < end:
                potential = evaporation - (1 - drainage_efficiency) * rainfall
                months.append(Month(year + start, year + end, potential * (end - start) / 30))
    site = replace(drum, lifts=lifts, months=months, base=Base(math.inf))
    states = follow(site, range(60, 1801, 60), 0.0005 / refinement, 160 * refinement)
    return {
        f"Yearly lifts, {name}": {day: state[index] for day, state in states.items()}
        for index, name in enumerate(("height", "shrinkage", "crust depth"))
    }


def _power_law_slurry(refinement: int) -> Cases:
    """e = 7.72 σ′^−0.22 from e = 14.8, and k = 2.532e-7 e^4.65, in m, kPa and days."""
    void_ratio = np.geomspace(14.8, 3, 1000 * refinement)
    stress, permeability = (void_ratio / 7.72) ** (-1 / 0.22), 2.532e-7 * void_ratio**4.65
    site = Site(Mud(stress, void_ratio, permeability, 2.82, 9.81), {0: 9.6})
    days = (365, 730, 1825, 3650, 73050)
    return {"Power-law slurry": _heights(follow(site, days, 0.001 / refinement, 100 * refinement))}


def _koppula_deposition(refinement: int) -> Cases:
    """Settlement of 122 ft of delta clay laid down steadily, in ft, short tons and years.

    Koppula (1970), section 7.9: e = 1.84 − 0.75 log σ′ from e = 2.3, and k/(1+e) ∝ σ′^q.
    """
    water, beds = 64 / 2000, 400 * refinement
    void_ratio = np.linspace(2.3, 1.2, 500 * refinement)
    stress = 10 ** ((1.84 - void_ratio) / 0.75)
    cases: Cases = {}
    for cv, q in ((40, -0.7), (50, -1.05)):
        mobility = cv * water * 0.75 / math.log(10) / stress[0] / 3.3**2 * (stress / stress[0]) ** q
        # The thesis takes the surface to carry the stress at which the curve starts.
        mud = Mud(stress - stress[0], void_ratio, mobility * (1 + void_ratio), 2.7, water)
        settlements = cases[f"Koppula's deposition, q = {q}"] = {}
        for years in (10000, 1500, 450, 100):
            column = FillColumn(mud, Base(), cell_size=122 / beds)
            for bed in range(1, beds + 1):  # each is laid halfway through its own span of time
                column.place(122 / beds)
                column.consolidate(years / beds / (2 if bed == beds else 1), steps=4)
            settlements[years] = 122 - column.height()
    return cases
