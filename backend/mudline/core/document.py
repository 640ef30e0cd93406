"""The base of every input and result: validated, frozen models that know their units.

A field's dimension is part of its type. That one fact lets text such as "4.8 ft" be read, a whole
document be converted with `in_units`, and a form show the right unit (`x-unit` in the schema).
"""

import re
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cache
from typing import Annotated, Any, Self, TypeVar, get_args

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from mudline.core import units
from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.fields import add_to_schema, markers
from mudline.core.remedies import problems_in, unknown_fields
from mudline.core.units import Dimension, UnitSystem

_reading_in: ContextVar[UnitSystem] = ContextVar("unit_system", default="si")
_PLAIN = frozenset({float, int, bool, str, date, type(None)})


class FieldError(ValueError):
    """Raised by a model's validator to blame one of its fields, such as `points[3].stress`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Measured:
    """Marks a number or an array as having a dimension."""

    dimension: Dimension

    def _read(self, value: object) -> object:
        if isinstance(value, str):
            return self.dimension.parse(value, _reading_in.get())
        return _refuse_truth_value(value)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._read, handler(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        unit: dict[str, object] = {"us": self.dimension.us, "si": self.dimension.si}
        if self.dimension.us_at_si_zero:
            unit["us_at_si_zero"] = self.dimension.us_at_si_zero
        return {**handler(schema), "x-unit": {**unit, "us_in_si": self.dimension.us_in_si}}


class InPercent:
    """Marks a fraction that forms show and take in percent."""

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {**handler(schema), "x-percent": True}


def _refuse_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("write a number, not true or false")
    return value


def _refuse_unstorable(text: str) -> str:
    if re.search("[\x00-\x08\x0b\x0c\x0e-\x1f]", text):
        raise ValueError("the text holds a control character; remove it")
    return text


def _read_moment(value: object) -> float | date:
    if isinstance(value, str) and re.match(r"\s*\d{4}-\d", value):
        try:
            value = datetime.fromisoformat(value.strip())
        except ValueError:
            raise ValueError(f"'{value!s:.40}' is not a date; write it as 2031-04-15") from None
    if isinstance(value, datetime):
        if value.time() != time():
            raise ValueError("give a date without a time of day, or a number of days")
        return value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, str) and not re.search(r"\d/\d|\d\.\d+\.\d|[a-z,] \d{4}\s*$", value):
        value = units.DURATION.parse(value, "si")
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return float(value)
    raise ValueError('write days from the start, text such as "2 yr", or a date as 2031-04-15')


def _read_array(value: Any) -> Floats:
    return np.asarray(value, dtype=np.float64)


def _write_array(values: Floats) -> list[float]:
    return [float(value) for value in values.tolist()]


Number = Annotated[float, BeforeValidator(_refuse_truth_value)]
Ratio = Annotated[float, Field(ge=0, le=1), BeforeValidator(_refuse_truth_value)]
Share = Annotated[Ratio, InPercent()]
Length = Annotated[float, Measured(units.LENGTH)]
Area = Annotated[float, Measured(units.AREA)]
Volume = Annotated[float, Measured(units.VOLUME)]
Stress = Annotated[float, Measured(units.STRESS)]
PerStress = Annotated[float, Measured(units.PER_STRESS)]
UnitWeight = Annotated[float, Measured(units.UNIT_WEIGHT)]
Permeability = Annotated[float, Measured(units.PERMEABILITY)]
Diffusivity = Annotated[float, Measured(units.DIFFUSIVITY)]
YearlyRate = Annotated[float, Measured(units.YEARLY_RATE)]
Temperature = Annotated[float, Measured(units.TEMPERATURE)]
Duration = Annotated[float, Measured(units.DURATION)]

Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    AfterValidator(_refuse_unstorable),
]
Text = Annotated[str, StringConstraints(max_length=10_000), AfterValidator(_refuse_unstorable)]

Moment = Annotated[
    float | date,
    PlainValidator(_read_moment),
    PlainSerializer(lambda moment: moment),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string"}], "x-moment": True}),
]
"""Days from the start of the scenario, or a calendar date."""

Array = Annotated[
    Floats,
    PlainValidator(_read_array),
    PlainSerializer(_write_array),
    WithJsonSchema({"type": "array", "items": {"type": "number"}}),
]
LengthArray = Annotated[Array, Measured(units.LENGTH)]
VolumeArray = Annotated[Array, Measured(units.VOLUME)]
StressArray = Annotated[Array, Measured(units.STRESS)]
DurationArray = Annotated[Array, Measured(units.DURATION)]


class Model(BaseModel):
    """A part of a document. Its numbers are in the units of the document that holds it."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_extra=add_to_schema,
    )

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed. Their values are checked by `Scenario.but`."""
        if not changes.keys() <= self.__pydantic_fields__.keys():
            raise InputError(unknown_fields(changes, type(self)))
        return self.model_copy(update=changes)


class Options(Model):
    """What a user tells a file's reader."""

    @classmethod
    def given(cls, data: Mapping[str, object]) -> Self:
        """Validate plain data, or raise an `InputError` that names the option."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(problems_in(error.errors(), data)) from None


class Document(Model):
    """A whole input or result, which states its unit system."""

    units: UnitSystem
    """`us` (ft, psf, pcf, acres, cubic yards) or `si` (m, kPa, kN/m³, m², m³); time is in days."""

    @model_validator(mode="wrap")
    @classmethod
    def _read_in_own_units(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        stated = data.get("units") if isinstance(data, Mapping) else None
        token = _reading_in.set("us" if stated == "us" else "si")
        try:
            return handler(data)
        finally:
            _reading_in.reset(token)

    @classmethod
    def parse(cls, data: object, source: str = "") -> Self:
        """Validate plain data, or raise an `InputError` that names each faulty field."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(problems_in(error.errors(), data, cls), source) from None

    def in_units(self, system: UnitSystem) -> Self:
        """The same document with every quantity in `system`."""
        if system == self.units:
            return self
        return convert(self, self.units, system).model_copy(update={"units": system})


def as_written(value: Any) -> Any:
    """Models as the plain data that would give them, so that they can be validated afresh."""
    if isinstance(value, BaseModel):
        value = {
            name: getattr(value, name)
            for name, field in type(value).model_fields.items()
            # A union's tag, such as `law`, is needed even where it was left to its default.
            if name in value.model_fields_set or get_args(field.annotation) == (field.default,)
        }
    if isinstance(value, dict):
        return {key: as_written(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [as_written(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


M = TypeVar("M", bound=BaseModel)


def convert(model: M, source: UnitSystem, target: UnitSystem) -> M:
    """A copy of `model`, whose numbers are in `source` units, with them in `target` units."""
    dimensions = dimensions_of(type(model))
    changes = {
        name: _convert_value(value, dimensions[name], source, target)
        for name, value in vars(model).items()
        if name in dimensions and (dimensions[name] or type(value) not in _PLAIN)
    }
    return model.model_copy(update=changes) if changes else model


def _convert_value(
    value: Any, dimension: Dimension | None, source: UnitSystem, target: UnitSystem
) -> Any:
    if dimension and isinstance(value, float | int):
        # Fourteen digits make 4.8 ft come back from metres as 4.8, not 4.800000000000001.
        converted = float(f"{dimension.converted(value, source, target):.14g}")
        return round(converted, 11) if dimension.us_at_si_zero else converted
    if dimension and isinstance(value, np.ndarray):
        return value * dimension.factor(source, target)
    if isinstance(value, list):
        return [_convert_value(item, dimension, source, target) for item in value]
    if isinstance(value, dict):
        return {key: _convert_value(v, dimension, source, target) for key, v in value.items()}
    if type(value) in _PLAIN or not isinstance(value, BaseModel):
        return value
    return value.in_units(target) if isinstance(value, Document) else convert(value, source, target)


@cache
def dimensions_of(model: type[BaseModel]) -> dict[str, Dimension | None]:
    """Each field's dimension, or None where it has none."""
    return {
        name: next((marker.dimension for marker in markers(model, name, Measured)), None)
        for name in model.model_fields
    }
