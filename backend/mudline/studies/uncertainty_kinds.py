"""Ensembles, sensitivity studies and calibrations as kinds of run."""

from typing import Any

from mudline.core.progress import Progress
from mudline.studies.calibration.documents import Calibration, CalibrationRequest
from mudline.studies.calibration.sheet import calibration_sheet
from mudline.studies.ensemble.chunks import Chunk, ChunkResult, split
from mudline.studies.ensemble.documents import Ensemble, EnsembleRequest
from mudline.studies.ensemble.sheet import ensemble_sheet
from mudline.studies.kind import JobKind, Parts
from mudline.studies.sensitivity.documents import Sensitivity, SensitivityRequest
from mudline.studies.sensitivity.sheet import sensitivity_sheet


def _ensemble(request: EnsembleRequest, progress: Progress) -> Ensemble:
    from mudline.studies.ensemble.calculation import ensemble

    return ensemble(request, progress)


def _run_chunk(chunk: Chunk, progress: Progress) -> ChunkResult:
    from mudline.studies.ensemble.calculation import run_chunk

    return run_chunk(chunk, progress)


def _combine(request: EnsembleRequest, results: list[ChunkResult]) -> Ensemble:
    from mudline.studies.ensemble.calculation import combine

    return combine(request, results)


def _sensitivity(request: SensitivityRequest, progress: Progress) -> Sensitivity:
    from mudline.studies.sensitivity.calculation import sensitivity

    return sensitivity(request, progress)


def _calibrate(request: CalibrationRequest, progress: Progress) -> Calibration:
    from mudline.studies.calibration.calculation import calibrate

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
