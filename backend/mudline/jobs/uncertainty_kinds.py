"""Ensembles, sensitivity studies and calibrations as kinds of run."""

from typing import Any

from mudline.jobs.kind import JobKind, Parts
from mudline.planning.uncertainty.chunks import Chunk, ChunkResult, split
from mudline.planning.uncertainty.requests import (
    CalibrationRequest,
    EnsembleRequest,
    SensitivityRequest,
)
from mudline.planning.uncertainty.results import Calibration, Ensemble, Sensitivity
from mudline.progress import Progress
from mudline.reports.uncertainty.calibration_sheet import calibration_sheet
from mudline.reports.uncertainty.ensemble_sheet import ensemble_sheet
from mudline.reports.uncertainty.sensitivity_sheet import sensitivity_sheet


def _ensemble(request: EnsembleRequest, progress: Progress) -> Ensemble:
    from mudline.planning.uncertainty.ensemble import ensemble

    return ensemble(request, progress)


def _run_chunk(chunk: Chunk, progress: Progress) -> ChunkResult:
    from mudline.planning.uncertainty.ensemble import run_chunk

    return run_chunk(chunk, progress)


def _combine(request: EnsembleRequest, results: list[ChunkResult]) -> Ensemble:
    from mudline.planning.uncertainty.ensemble import combine

    return combine(request, results)


def _sensitivity(request: SensitivityRequest, progress: Progress) -> Sensitivity:
    from mudline.planning.uncertainty.sensitivity import sensitivity

    return sensitivity(request, progress)


def _calibrate(request: CalibrationRequest, progress: Progress) -> Calibration:
    from mudline.planning.uncertainty.calibration import calibrate

    return calibrate(request, progress)


UNCERTAINTY_KINDS: list[JobKind[Any, Any]] = [
    JobKind(
        "ensemble",
        "How sure is the forecast?",
        EnsembleRequest,
        Ensemble,
        _ensemble,
        ensemble_sheet,
        description="Forecasts the scenario many times, with inputs drawn from their ranges. Gives "
        "bands on elevation and service life, and the chance of being full by a date. A scenario "
        "with no ranges gets suggested ones, labelled as assumptions.",
        group="uncertainty",
        parts=Parts(Chunk, ChunkResult, split, _run_chunk, _combine),
    ),
    JobKind(
        "sensitivity",
        "What matters most?",
        SensitivityRequest,
        Sensitivity,
        _sensitivity,
        sensitivity_sheet,
        description="Ranks the inputs by how far their ranges move the surface and the service "
        "life, in a tornado plot, and names the test or measurement that would narrow each.",
        group="uncertainty",
    ),
    JobKind(
        "calibration",
        "Calibrate to readings",
        CalibrationRequest,
        Calibration,
        _calibrate,
        calibration_sheet,
        description="Fits chosen inputs to the site's surveys and settlement plates. Gives each a "
        "value and a 90% interval, and proposes a calibrated scenario that keeps them as ranges.",
        group="uncertainty",
    ),
]
