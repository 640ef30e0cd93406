"""The few words that stand over a listing."""

from mudline.core.units import UnitSystem
from mudline.presentation.sheet import Sheet
from mudline.scenario import Scenario
from mudline.studies.listing.documents import Listing


def listing_sheet(scenario: Scenario, listing: Listing, _units: UnitSystem) -> Sheet:
    method = "1985" if scenario.method == "pcddf" else "converged"
    return Sheet(
        title=f"{scenario.name} listing",
        verdict=f"The listing has {len(listing.text.splitlines()):,} lines, by the {method} "
        "method. Its heading names its units.",
        warnings=listing.warnings,
    )
