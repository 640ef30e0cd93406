"""The answers that a reader can be given beforehand."""

import re
from datetime import date
from typing import Annotated, Literal

from pydantic import Field, field_validator

from mudline.core.document import Options
from mudline.core.fields import Shown
from mudline.core.units import UnitSystem

DateOrder = Literal["mdy", "dmy", "my"]
DecimalMark = Literal["point", "comma"]
Sign = Literal["positive", "negative"]

_ASSUMED = Shown("Columns without a unit are in", choices={"us": "US", "si": "SI"})
_DATES = Shown(
    "Order of dates", choices={"mdy": "Month first", "dmy": "Day first", "my": "Month and year"}
)
_MEANING = re.compile(r"\s*([^=]+?)\s*=\s*((?:[^;,()=]|\([^()]*\))+)(?:[;,]\s*|$)")
_ROWS = re.compile(r"(?:(.+)!)?([0-9]{1,9})(?: ?- ?([0-9]{1,9}))?")


class ReadOptions(Options):
    """Answers to what a file leaves open. A message that asks for one says "the option NAME"."""

    column_units: Annotated[str, Shown("Units of the columns")] = Field("", max_length=500)
    """Units of columns, such as `stress=tsf, permeability=cm/s`. They overrule the headings."""
    assume_units: Annotated[UnitSystem | None, _ASSUMED] = None
    """Take any column that names no unit to be in this system's unit."""
    date_order: Annotated[DateOrder | None, _DATES] = None
    """Whether 03/04/2025 has the month first (`mdy`) or the day (`dmy`); `my` for Mar 25."""
    decimal: Annotated[DecimalMark | None, Shown("Decimal mark")] = None
    """The decimal mark, for numbers such as 1,250."""
    sheet: str = Field("", max_length=200)
    """The sheet of a workbook."""
    specimen: str = Field("", max_length=200)
    """The one specimen or material to read, of a file that holds several."""
    columns: Annotated[str, Shown("Headings")] = Field("", max_length=2000)
    """Headings for a table that has none or unknown ones, such as `e, -, stress (psf)`."""
    meanings: Annotated[str, Shown("Meanings of columns")] = Field("", max_length=4000)
    """What single columns hold, such as `Pay=volume (cy); column 3=-`. A dash leaves one out."""
    series: str = Field("", max_length=400)
    """The one plate, station or plan to read, of a table that holds several; or `all`."""
    skip_rows: Annotated[str, Shown("Rows to leave out")] = Field("", max_length=4000)
    """Lines to leave out, such as `4, 9-12`, or `North!4` on one sheet."""
    keep_rows: Annotated[str, Shown("Rows that are data")] = Field("", max_length=4000)
    """Lines that are data, though they look like totals or notes."""
    year_starts: Annotated[str, Shown("The year starts in")] = Field("", max_length=40)
    """`October` if fiscal 2027 starts in October 2026; `April same year` if in April 2027."""
    first_year: Annotated[int | None, Shown("Year of the first date")] = Field(
        None, ge=1700, le=2900
    )
    """The year of the earliest date, where dates have no year or only two digits of it."""
    day_zero: Annotated[date | None, Shown("Date of day 0")] = None
    """Give readings as days from the start of this date, which keeps their times of day."""
    downward: Annotated[Sign | None, Shown("Settlement is written as")] = None
    """The sign that the table gives to settlement, or to strain in compression."""

    @field_validator("assume_units", "date_order", "decimal", "downward", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return value.strip().lower() if isinstance(value, str) else value

    @field_validator("series", "skip_rows", "keep_rows", "year_starts", mode="before")
    @classmethod
    def _numbers_as_text(cls, value: object) -> object:
        items = value if isinstance(value, list) else [value]
        return ", ".join(map(str, items)) if all(type(n) is int for n in items) else value

    @field_validator("column_units")
    @classmethod
    def _check_pairs(cls, text: str) -> str:
        if not all("=" in pair for pair in _listed(text)):
            raise ValueError("write each as column=unit, such as stress=tsf")
        return text

    @field_validator("meanings")
    @classmethod
    def _check_meanings(cls, text: str) -> str:
        if _MEANING.sub("", text).strip():
            raise ValueError("write each as heading=meaning, such as Pay=volume (cy)")
        return text

    @field_validator("skip_rows", "keep_rows")
    @classmethod
    def _check_rows(cls, text: str) -> str:
        row_spans(text)
        return text

    def stated_units(self) -> dict[str, str]:
        pairs = (pair.split("=", 1) for pair in _listed(self.column_units))
        return {name.strip(): unit.strip() for name, unit in pairs}

    def stated_meanings(self) -> dict[str, str]:
        """By the key of each heading. Of two for one heading, the later counts."""
        pairs = _MEANING.findall(self.meanings)
        return {as_key(heading).casefold(): meaning.strip() for heading, meaning in pairs}


def as_key(name: str) -> str:
    """A heading or a label as an option can name it."""
    return " ".join(re.sub("[;=]", " ", name).split())


def row_spans(text: str) -> dict[str, tuple[str, range]]:
    """For each item of a list such as "4, North!9-12": its sheet if any, and its lines."""
    spans = {}
    for item in filter(None, map(str.strip, re.split("[,;]", text))):
        if not (found := _ROWS.fullmatch(item)):
            raise ValueError("write the numbers of lines, such as 4, 9-12")
        spans[item] = found[1] or "", range(int(found[2]), int(found[3] or found[2]) + 1)
    return spans


def _listed(text: str) -> list[str]:
    return [pair for pair in re.split(r"[;,](?!\d{3})", text) if pair.strip()]
