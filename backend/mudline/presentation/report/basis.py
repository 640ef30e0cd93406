"""What a calculation rests on: its assumptions and its method."""

from collections.abc import Iterable, Iterator, Sequence

from mudline.presentation import wording
from mudline.presentation.assumption_table import ASSUMED, assumption_sentences
from mudline.presentation.dike_basis import crest_treatment
from mudline.presentation.forecast_sheet import solver_notes
from mudline.presentation.report.record import Calculation
from mudline.presentation.report.water_basis import water_treatment
from mudline.scenario import Scenario

_EQUATION = (
    "Consolidation follows the one-dimensional finite-strain theory of Gibson, England and Hussey "
    "(1967). In the height of solids z, ∂e/∂t = ∂/∂z [k/(γw(1 + e)) ∂u/∂z], where u is the excess "
    "pore pressure, and the void ratio e and the permeability k follow each material's curves."
)
_SCHEMES = {
    "converged": "The converged method solves the equation by finite volumes, with implicit time "
    "steps whose size follows an estimate of their error. It conserves solids and water.",
    "pcddf": "The pcddf method solves the equation by the explicit finite differences of the 1985 "
    "program PCDDF, with its coarse grid and its rounding of lifts. That reproduces old results; "
    "it is not a converged solution.",
}
_DRYING = (
    "Drying follows Cargill (1985), WES Technical Report D-85-4. Each month's pan evaporation, "
    "less the rain that does not run off, is scaled by the evaporation efficiency. What exceeds "
    "the water rising from consolidation shrinks the surface, first to the saturation limit and "
    "then to the desiccation limit. It slows as the crust nears its greatest depth, and the "
    "crust's weight loads the soil below."
)


def method(calculation: Calculation) -> list[str]:
    """The solver's method, for a run of scenarios, and then the notes of the run's own sheet."""
    scenarios, notes = calculation.scenarios, calculation.sheet.notes
    if not scenarios:
        return notes
    used = {calculation.method or each.method for each in calculation.forecasts or scenarios}
    if calculation.is_forecast:
        said_here = solver_notes(scenarios[0], calculation.forecasts[0])
        notes = [note for note in notes if note not in said_here]
    drying = [] if all(map(_why_not_drying, scenarios)) else [_DRYING]
    return [_EQUATION, *(_SCHEMES[name] for name in sorted(used)), *drying, *notes]


def assumptions(calculation: Calculation) -> list[str]:
    """With each default and estimate, unless the sheet has its table of those."""
    is_tabled = any(table.title == ASSUMED for table in calculation.sheet.tables)
    is_screened = any(run.kind == "stability" for run in (calculation, *calculation.companions))
    unscreened = [] if is_screened else ["The stability of the dikes is not assessed here."]

    def sentences(scenario: Scenario) -> list[str]:
        listed = [] if is_tabled else calculation.assumed(scenario)
        return [*_of_scenario(scenario), *unscreened, *assumption_sentences(scenario, listed)]

    return _attributed([(each.name, sentences(each)) for each in calculation.scenarios])


def _attributed(lists: Sequence[tuple[str, Iterable[str]]]) -> list[str]:
    """Each sentence once. One that is not in every list names those that it holds for."""
    holders: dict[str, list[str]] = {}
    for name, sentences in lists:
        for sentence in sentences:
            holders.setdefault(sentence, []).append(f"“{name}”")
    return [
        sentence if len(names) == len(lists) else f"{wording.listed(names)}: {sentence}"
        for sentence, names in holders.items()
    ]


def _of_scenario(scenario: Scenario) -> Iterator[str]:
    """What the model itself takes for granted. The inputs show the user's own choices."""
    yield (
        "Each cell is a column of soil, or several where its floor, foundation or surface varies. "
        "Water flows and soil moves only vertically, apart from flow to any vertical drains, and "
        "each filling levels out."
    )
    yield (
        "Fill starts at its placed void ratio, once the slurry has settled out. The soil is "
        "saturated below any crust."
    )
    yield from _attributed([(c.name, water_treatment(scenario, c)) for c in scenario.site.cells])
    if open_cells := [f"“{cell.name}”" for cell in scenario.site.cells if not cell.dike]:
        yield f"With no dike, nothing limits the fill in {wording.listed(open_cells)}."
    if scenario.climate and (reason := _why_not_drying(scenario)):
        yield f"There is no drying, because {reason}."
    diked = [cell for cell in scenario.site.cells if cell.dike]
    yield from _attributed([(cell.name, crest_treatment(scenario, cell)) for cell in diked])


def _why_not_drying(scenario: Scenario) -> str:
    if scenario.climate is None:
        return "there is no climate"
    if not scenario.schedule.drying.enabled:
        return "it is switched off"
    return "" if any(each.can_dry for each in scenario.materials) else "no soil has drying limits"
