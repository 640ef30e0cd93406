"""Bands on a forecast."""

from mudline.studies.ensemble import arrays, calculation, checks, chunks, documents, sheet
from mudline.studies.kind import Companion, JobKind, Parts

KIND = JobKind(
    "ensemble",
    "How sure is the forecast?",
    documents.EnsembleRequest,
    documents.Ensemble,
    calculation.ensemble,
    sheet.ensemble_sheet,
    "Forecasts the scenario many times, with inputs drawn from their ranges. Gives "
    "bands on elevation and service life, and the chance of being full by a date. A scenario "
    "with no ranges gets suggested ones, labelled as assumptions.",
    group="uncertainty",
    arrays=arrays.bands_and_samples,
    companion=Companion(
        lambda scenario: scenario.method == "converged" and bool(scenario.uncertainty.ranges),
        "The scenario gives ranges for its inputs, but this is the single forecast. Run “How sure "
        "is the forecast?” and make the report again to add the bands.",
    ),
    parts=Parts(
        chunks.Chunk, chunks.ChunkResult, chunks.split, calculation.run_chunk, calculation.combine
    ),
    checks=checks.chapter,
)
