"""The evaporation estimated for a climate that is being typed, so that any row may be wrong."""

from typing import Any

from pydantic import Field

from mudline.core.document import Document
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CLIMATE_MONTHS
from mudline.core.units import LENGTH, UnitSystem
from mudline.scenario.climate import Climate


class DraftClimate(Document):
    latitude: Any = None
    months: list[dict[str, Any]] = Field(max_length=MAX_CLIMATE_MONTHS)
    """Rows of a `Climate`, which may be incomplete or faulty."""


class _OneMonth(Document):
    climate: Climate


def estimated_evaporation(draft: DraftClimate, units: UnitSystem) -> list[float | None]:
    """For each month, what a forecast would estimate; None where it would not, or could not."""

    def estimate(month: dict[str, Any]) -> float | None:
        row = {key: value for key, value in month.items() if key not in ("year", "rainfall")}
        given = {"latitude": draft.latitude, "series": [row | {"year": 1}]}
        try:
            climate = _OneMonth.parse({"units": draft.units, "climate": given}).climate
        except InputError:
            return None
        [read] = climate.series
        depth = climate.pan_evaporation(read, draft.units) if read.is_estimated else None
        return depth and depth * LENGTH.factor(draft.units, units)

    return [estimate(month) for month in draft.months]
