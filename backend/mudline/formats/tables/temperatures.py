"""A climate table's columns of daily highs and lows."""

from fractions import Fraction

from mudline.core.errors import InputError
from mudline.core.unit_names import Unit
from mudline.core.units import TEMPERATURE, Dimension, temperature_scale
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.table import Table


class _AsWritten(Dimension):
    """A table scales its numbers, and a temperature must be shifted too, so these stay as read."""

    def named(self, text: str) -> Unit | None:
        scale = temperature_scale(text)
        return Unit(Fraction(1), {}, scale) if scale else None

    def measure(self, *_: object) -> float:
        return 1.0


_SCALE = _AsWritten(TEMPERATURE.name, TEMPERATURE.us, TEMPERATURE.si, 1.0)
_BESIDE = "average|avg|mean|monthly|daily|normals?|air|temp(?:eratures?)?|t"
HIGH = Quantity("temperature_max", "max(?:imum)?|highs?|tx", _SCALE, _BESIDE, is_incidental=True)
LOW = Quantity("temperature_min", "min(?:imum)?|lows?|tn", _SCALE, _BESIDE, is_incidental=True)


def temperatures(table: Table, name: str) -> list[float | None]:
    values, account = table.numbers(name), table.account
    if all(value is None for value in values):
        return values
    unit = next(column.unit for column in account.columns.values() if column.field == name)
    scale, *others = {temperature_scale(each) for each in unit.split(", ")}
    if others or scale is None:
        raise InputError.at(table.place, f"these temperatures are in {unit}; use one scale")
    return [
        None if value is None else round(TEMPERATURE.converted(value, scale, account.units), 11)
        for value in values
    ]
