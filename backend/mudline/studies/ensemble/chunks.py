"""An ensemble cut into pieces for workers. Where the cuts fall depends only on the request."""

import math

from mudline.core.document import Array, Model
from mudline.scenario import Scenario
from mudline.studies.common.uncertainty.parameters import with_ranges
from mudline.studies.ensemble.documents import EnsembleRequest, Sample

_COLUMNS_PER_CHUNK = 32
_MOST_CHUNKS = 128


class Chunk(Model):
    scenario: Scenario
    seed: int
    start: int
    stop: int


class Solved(Model):
    """A sample, in SI."""

    summary: Sample
    elevations: list[Array]
    """Each cell's surface through time."""


class ChunkResult(Model):
    samples: list[Solved]


def split(request: EnsembleRequest) -> list[Chunk]:
    scenario, count = with_ranges(request.scenario), request.samples
    scenario = scenario.but_unchecked(site=scenario.site.but(readings=[]))
    size = math.ceil(max(_COLUMNS_PER_CHUNK / len(scenario.site.cells), count / _MOST_CHUNKS))
    return [
        Chunk(scenario=scenario, seed=request.seed, start=start, stop=min(start + size, count))
        for start in range(0, count, size)
    ]
