"""What a forecast rests on: its assumptions, its method and its numerical checks."""

from collections.abc import Iterator

import numpy as np

from mudline.planning.results import Forecast
from mudline.reports import wording
from mudline.reports.sheet import Cell, Column, Table
from mudline.scenario import Scenario
from mudline.units import LENGTH, UNIT_WEIGHT

_MOST_IMBALANCE = 1e-6
_MOST_ERROR = 0.01

_BASES = {
    "sealed": "no water leaves through the base",
    "drained": "the base drains freely",
    "leaky": "the base leaks through a tight layer",
}
_EQUATION = (
    "Consolidation follows the one-dimensional finite-strain theory of Gibson, England and Hussey "
    "(1967). In the height of solids z, ∂e/∂t = ∂/∂z [k/(γw(1 + e)) ∂u/∂z], where u is the excess "
    "pore pressure, and the void ratio e and the permeability k follow each material's curves."
)
_SCHEMES = {
    "converged": "The equation is solved by finite volumes, with implicit time steps whose size "
    "follows an estimate of their error. The scheme conserves solids and water.",
    "pcddf": "The equation is solved by the explicit finite differences of the 1985 program PCDDF, "
    "with its coarse grid and its rounding of lifts. That reproduces old results; it is not a "
    "converged solution.",
}
_DRYING = (
    "Drying follows Cargill (1985), WES Technical Report D-85-4. Each month's pan evaporation, "
    "less the rain that does not run off, is scaled by the evaporation efficiency. What exceeds "
    "the water rising from consolidation shrinks the surface, first to the saturation limit and "
    "then to the desiccation limit. It slows as the crust nears its greatest depth, and the "
    "crust's weight loads the soil below."
)


def _dries(scenario: Scenario) -> bool:
    has_limits = any(material.drying for material in scenario.materials)
    return bool(scenario.climate and scenario.schedule.drying.enabled and has_limits)


def method(scenario: Scenario) -> list[str]:
    return [_EQUATION, _SCHEMES[scenario.method], *([_DRYING] if _dries(scenario) else [])]


def assumptions(scenario: Scenario) -> Iterator[str]:
    units, cells, drying = scenario.units, scenario.site.cells, scenario.schedule.drying
    yield (
        "Each cell is one level column of soil. Water flows and soil moves only vertically, "
        "apart from flow to any vertical drains, and each lift spreads evenly."
    )
    yield (
        "Fill starts at its placed void ratio, once the slurry has settled out. The soil is "
        f"saturated below any crust, and water weighs {scenario.water_unit_weight:.4g} "
        f"{UNIT_WEIGHT.unit(units)}."
    )
    for cell in cells:
        ground = "consolidates too" if cell.foundation else "does not compress"
        where = f"In {cell.name}, the" if len(cells) > 1 else "The"
        yield f"{where} foundation {ground}, and {_BASES[cell.base.drainage]}."
        if cell.dike:
            yield (
                f"{where} fill may stand no closer than "
                f"{wording.length(cell.dike.allowance(units), units)} to the crest, "
                "for ponding and freeboard."
            )
    creeping = [material.name for material in scenario.materials if material.creep_ratio]
    yield (
        f"Secondary compression is included for {', '.join(creeping)}."
        if creeping
        else "Secondary compression is left out."
    )
    if _dries(scenario):
        buried = {
            "cracked": "cracked, and lets water through like virgin soil",
            "intact": "intact, and keeps its own low permeability",
        }
        yield (
            f"The weather follows the climate table, and {drying.drainage_efficiency:.0%} of the "
            f"rain runs off at first. Buried crust is {buried[drying.buried_crust]}."
        )
    yield "The stability and the settlement of the dikes themselves are not assessed."


def checks(forecast: Forecast) -> Table:
    rows: list[list[Cell]] = []
    unit = LENGTH.unit(forecast.units)
    for cell in forecast.cells:
        where = f", {cell.name}" if len(forecast.cells) > 1 else ""
        for name, error in cell.balance or ():
            what = f"{name.capitalize()} unaccounted for, as a share of the whole{where}"
            rows.append(_row(what, f"{abs(error):.1e}", abs(error), _MOST_IMBALANCE))
        if (error := cell.numerical_error) is not None:
            moved = cell.series.fill_height.max() + np.abs(cell.series.foundation_settlement).max()
            limit = _MOST_ERROR * float(moved)
            what = f"Error in the surface, estimated with cells and steps halved{where}"
            rows.append(_row(what, f"{error:.2g} {unit}", error, limit, f"{limit:.2g} {unit}"))
    if not rows:
        note = "This method keeps no balance of solids or water."
    elif forecast.cell().numerical_error is None:
        note = "The grid was not checked; switch on “Estimate error” in the scenario for that."
    else:
        note = "The limit on the error is 1% of fill height plus foundation settlement."
    note += " The command “mudline verify” checks the program against known solutions."
    columns = [Column(title=title) for title in ("Check", "Found", "Limit", "Outcome")]
    return Table(title="", columns=columns, rows=rows, note=note)


def _row(what: str, found: str, size: float, limit: float, stated: str = "") -> list[Cell]:
    return [what, found, stated or f"{limit:.0e}", "passes" if size <= limit else "FAILS"]
