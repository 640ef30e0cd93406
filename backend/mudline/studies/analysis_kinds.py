"""The companion analyses as kinds of run.

A kind's name is also that of its package under `analyses`, of its example and of its sheet.
"""

from importlib import import_module
from typing import Any

from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies.common.analysis.documents import Analysis, Findings
from mudline.studies.common.analysis.examples import example_fields
from mudline.studies.dike.documents import Dike, DikeResult
from mudline.studies.foundation.documents import Foundation, FoundationResult
from mudline.studies.growing_layer.documents import GrowingLayer, GrowingLayerResult
from mudline.studies.hand_check.documents import HandCheck, HandCheckResult
from mudline.studies.kind import JobKind
from mudline.studies.swelling.documents import Swelling, SwellingResult
from mudline.studies.trenches.documents import Trenches, TrenchesResult


def _kind(
    name: str, title: str, input: type[Analysis], result: type[Findings], description: str
) -> JobKind[Any, Any]:
    """The calculations load SciPy, so each is imported only when it is called."""

    def run(given: Analysis, progress: Progress) -> Any:
        return import_module(f"mudline.studies.{name}.calculation").calculate(given, progress)

    def sheet(given: Analysis, found: Findings, units: UnitSystem) -> Sheet:
        module = import_module(f"mudline.studies.{name}.sheet")
        laid_out: Sheet = module.sheet(given.in_units(units), found.in_units(units))
        is_named = given.name != Analysis.model_fields["name"].default
        notes = [given.description, *laid_out.notes] if given.description else laid_out.notes
        return laid_out.but(title=given.name if is_named else title, notes=notes)

    def from_scenario(scenario: Scenario, cell: str | None) -> Any:
        from mudline.studies.common.analysis.site_cell import SiteCell

        module = import_module(f"mudline.studies.{name}.from_site")
        return module.from_site(SiteCell(scenario, cell))

    return JobKind(
        name,
        title,
        input,
        result,
        run,
        sheet,
        description=description,
        group="analysis",
        example=lambda: input.parse(example_fields(name)),
        from_scenario=from_scenario,
    )


ANALYSIS_KINDS = [
    _kind(
        "hand_check",
        "Hand check of settlement",
        HandCheck,
        HandCheckResult,
        "Can the forecast be checked by hand? Ultimate settlement by sublayers, and its rate by "
        "small strain and linearised finite strain, with every line of the working (Cargill 1983).",
    ),
    _kind(
        "foundation",
        "Foundation settlement and drain spacing",
        Foundation,
        FoundationResult,
        "How far and how fast will layered ground settle under staged loads, and how close must "
        "vertical drains be to meet a date? (Malkoç 1985)",
    ),
    _kind(
        "trenches",
        "Trench spacing",
        Trenches,
        TrenchesResult,
        "How much do trenches or partly clogged side drains speed consolidation, and how close "
        "must they be to meet a date? (Koppula 1970)",
    ),
    _kind(
        "dike",
        "Pore pressures in a raised dike",
        Dike,
        DikeResult,
        "What pore pressures does raising a dike cause, and how long must each raise wait to keep "
        "r_u under a limit? This is no stability analysis. (Koppula 1970)",
    ),
    _kind(
        "growing_layer",
        "Continuous deposition",
        GrowingLayer,
        GrowingLayerResult,
        "How thick does a layer grow while it consolidates, and how much settlement is still to "
        "come? It needs a few soil constants, not laboratory curves. (Koppula 1970)",
    ),
    _kind(
        "swelling",
        "Swelling after excavation",
        Swelling,
        SwellingResult,
        "How long does suction last under a cut, and how much of the room gained is lost to "
        "heave? (Koppula 1970)",
    ),
]
