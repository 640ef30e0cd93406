"""PCDDF's printed output as a kind of run. A forecast keeps too little to print it."""

from mudline.core.progress import Progress
from mudline.core.units import UnitSystem
from mudline.examples import load_example_deck
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies.kind import JobKind
from mudline.studies.listing.documents import Listing


def _print(scenario: Scenario, progress: Progress) -> Listing:
    from mudline.pcddf.files.listing import listing_of

    text, warnings = listing_of(scenario, progress)
    return Listing(units=scenario.units, text=text, warnings=warnings)


def _sheet(scenario: Scenario, listing: Listing, _units: UnitSystem) -> Sheet:
    method = "1985" if scenario.method == "pcddf" else "converged"
    return Sheet(
        title=f"{scenario.name} listing",
        verdict=f"The listing has {len(listing.text.splitlines()):,} lines, by the {method} "
        "method. Its heading names its units.",
        warnings=listing.warnings,
    )


LISTING = JobKind(
    "listing",
    "PCDDF listing",
    Scenario,
    Listing,
    _print,
    _sheet,
    description="How does this forecast read when printed as PCDDF printed it, node by node? "
    "Lay it beside an old printout.",
    group="analysis",
    example=lambda: load_example_deck("drum-island"),
)
