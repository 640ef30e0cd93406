"""A forecast printed as PCDDF printed it. A stored forecast keeps too little for that."""

from mudline.core.progress import Progress
from mudline.scenario import Scenario
from mudline.studies.listing.documents import Listing


def listing(scenario: Scenario, progress: Progress) -> Listing:
    from mudline.pcddf.files.listing import listing_of

    text, warnings = listing_of(scenario, progress)
    return Listing(units=scenario.units, text=text, warnings=warnings)
