"""What a reader is told beforehand, and the account it gives of what it understood."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, field_validator

from mudline.core.document import Model
from mudline.core.errors import InputError, Problem
from mudline.core.fields import Shown
from mudline.core.remedies import problems_in
from mudline.core.units import UnitSystem

DateOrder = Literal["mdy", "dmy"]
DecimalMark = Literal["point", "comma"]

_ASSUMED = Shown("Columns without a unit are in", choices={"us": "US", "si": "SI"})
_DATES = Shown("Order of dates", choices={"mdy": "Month first", "dmy": "Day first"})


class ReadOptions(Model):
    """Answers to what a file leaves open. A message that asks for one says "the option NAME"."""

    column_units: Annotated[str, Shown("Units of the columns")] = Field("", max_length=500)
    """Units of columns, such as `stress=tsf, permeability=cm/s`. They overrule the headings."""
    assume_units: Annotated[UnitSystem | None, _ASSUMED] = None
    """Take any column that names no unit to be in this system's unit."""
    date_order: Annotated[DateOrder | None, _DATES] = None
    """Whether 03/04/2025 has the month first (`mdy`) or the day (`dmy`)."""
    decimal: Annotated[DecimalMark | None, Shown("Decimal mark")] = None
    """The decimal mark, for numbers such as 1,250."""
    sheet: str = Field("", max_length=200)
    """The sheet of a workbook."""
    specimen: str = Field("", max_length=200)
    """The one specimen or material to read, of a file that holds several."""
    columns: Annotated[str, Shown("Headings")] = Field("", max_length=2000)
    """Headings for a table that has none or unknown ones, such as `e, -, stress (psf)`."""

    @field_validator("column_units")
    @classmethod
    def _check_pairs(cls, text: str) -> str:
        if not all("=" in pair for pair in _pairs(text)):
            raise ValueError("write each as column=unit, such as stress=tsf")
        return text

    @classmethod
    def given(cls, data: Mapping[str, object]) -> Self:
        """Validate plain data, or raise an `InputError` that names the option."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(problems_in(error.errors(), data)) from None

    def stated_units(self) -> dict[str, str]:
        pairs = (pair.split("=", 1) for pair in _pairs(self.column_units))
        return {name.strip(): unit.strip() for name, unit in pairs}


def _pairs(text: str) -> list[str]:
    return [pair for pair in re.split(r"[;,](?!\d{3})", text) if pair.strip()]


class ColumnRead(Model):
    heading: str
    """As the file has it."""
    field: str | None
    """What it was read as. Null for a column that was left out."""
    unit: str = ""
    """The unit that its numbers were taken to be in."""


@dataclass
class Account:
    """Gathers what was understood while one file is read."""

    options: ReadOptions
    wanted: UnitSystem | None = None
    """The system to give numbers in. The first unit met decides, unless set."""
    usual_units: Mapping[str, str] = field(default_factory=dict)
    """By field, for a column that names none."""
    has_calendar: bool = True
    """Whether dates are of any use to the caller."""
    columns: dict[tuple[str, int], ColumnRead] = field(default_factory=dict)
    """By the place of the headings, and the column's index."""
    skipped: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def units(self) -> UnitSystem:
        return self.wanted or self.options.assume_units or "us"

    def chosen(self, names: list[str]) -> str | None:
        """The one of these that the option specimen names, if it is set."""
        if not (wanted := self.options.specimen.strip().casefold()):
            return None
        found = [name for name in names if name.casefold() == wanted]
        found = found or [name for name in names if wanted in name.casefold()]
        if len(found) != 1:
            message = f"set the option specimen to one of {(found or names)[:50]}"
            raise InputError.at("", f"'{wanted}' does not name one specimen; {message}")
        return found[0]

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def skip(self, place: str, reason: str) -> None:
        self.skipped.append(Problem(place, reason))
