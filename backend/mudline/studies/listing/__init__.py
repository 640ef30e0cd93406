"""A forecast printed as PCDDF printed it."""

from mudline.examples import load_example_deck
from mudline.pcddf.accepted import refusals
from mudline.scenario import Scenario
from mudline.studies.kind import JobKind
from mudline.studies.listing import calculation
from mudline.studies.listing.documents import Listing
from mudline.studies.listing.sheet import listing_sheet

KIND = JobKind(
    "listing",
    "PCDDF listing",
    Scenario,
    Listing,
    calculation.listing,
    listing_sheet,
    "How does this forecast read when printed as PCDDF printed it, node by node? "
    "Lay it beside an old printout.",
    downloads=("listing.txt",),
    group="analysis",
    refusals=refusals,
    example=lambda: load_example_deck("drum-island"),
)
