"""What a model's fields are called in the report and the workbook, and their units."""

from collections.abc import Sequence
from typing import Any, get_args

from pydantic import BaseModel, WithJsonSchema

from mudline.core.document import dimensions_of
from mudline.core.units import UnitSystem

# Where a field's own name would read badly. `Model.field` wins over `field`.
_LABELS = {
    "Cell.area": "Floor area",
    "Cell.side_slope": "Side slope (H:V)",
    "Cell.stages": "Stage-area table",
    "Cell.foundation": "Foundation layers",
    "Climate.normals": "Monthly normals",
    "Climate.series": "Dated months",
    "Dredging.volume": "Channel volume",
    "Dredging.void_ratio": "Channel void ratio",
    "Drying.delay": "Delay after filling",
    "Drying.season": "Months of drying",
    "Drying.periods": "Drying periods, in place of the delay",
    "Material.void_ratio": "Placed void ratio, e00",
    "Material.drying": "Drying limits",
    "MonthlyClimate.evaporation": "Pan evaporation",
    "DatedClimate.evaporation": "Pan evaporation",
    "Range.low": "Low factor, P10",
    "Range.high": "High factor, P90",
    "Site.water_level": "Outside water level",
    "StressPoint.stress": "Effective stress",
    "change_index": "Change index, Ck",
    "compression_index": "Compression index, Cc",
    "recompression_index": "Recompression index, Cr",
    "creep_ratio": "Cα/Cc",
    "horizontal_permeability_ratio": "kh/kv",
    "pcddf": "PCDDF settings",
    "recompression_ratio": "Cr/Cc",
    "specific_gravity": "Specific gravity, Gs",
    **{symbol: symbol for symbol in ("av", "mv", "cv", "ch", "t50", "t90")},
}
_PLURALS = {"day": "days", "acre": "acres"}


def label(model: type[BaseModel], name: str) -> str:
    known = _LABELS.get(f"{model.__name__}.{name}") or _LABELS.get(name)
    return known or name.replace("_", " ").capitalize()


def unit(model: type[BaseModel], name: str, units: UnitSystem) -> str:
    dimension = dimensions_of(model)[name]
    symbol = dimension.unit(units) if dimension else "%" if name == "water_content" else ""
    return _PLURALS.get(symbol, symbol)


def is_moment(model: type[BaseModel], name: str) -> bool:
    """Whether the field holds days or dates."""
    field = model.model_fields[name]
    return _marks_moment([*field.metadata, field.annotation])


def _marks_moment(annotations: Sequence[Any]) -> bool:
    return any(
        "x-moment" in (each.json_schema or {})
        if isinstance(each, WithJsonSchema)
        else _marks_moment(get_args(each))
        for each in annotations
    )
