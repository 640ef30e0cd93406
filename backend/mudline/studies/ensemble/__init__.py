"""Bands on a forecast."""

from mudline.studies.ensemble import arrays, calculation, checks, chunks, documents, sheet
from mudline.studies.kind import JobKind, Parts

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
    parts=Parts(
        chunks.Chunk, chunks.ChunkResult, chunks.split, calculation.run_chunk, calculation.combine
    ),
    checks=checks.chapter,
)
