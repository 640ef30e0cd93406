"""A result laid out for reading. The page, the terminal and the report all show these."""

from typing import Any

from pydantic import field_serializer

from mudline.core.document import Model
from mudline.presentation.thinning import thinned

Cell = float | str | None


class Fact(Model):
    """A headline figure, already worded: "Full on", "March 2041"."""

    label: str
    value: str
    note: str = ""
    leads: bool = False
    """It stands with the verdict, where there are too many for all to. Else the first three do."""


class Column(Model):
    title: str
    unit: str = ""
    decimals: int | None = None
    """Digits after the point. Four significant digits, unless set."""


class Table(Model):
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    note: str = ""
    places: list[str] = []
    """If each row is about a field of the input, the field's path."""


class Figure(Model):
    key: str
    """Stable name, for addresses and tests."""
    title: str
    caption: str = ""
    plotly: dict[str, Any]
    """A Plotly figure (`data`, `layout`, perhaps `frames`) as plain JSON. Its lines are sent
    with only the points that a plot can show; the result has them all."""

    @field_serializer("plotly", when_used="json")
    def _as_sent(self, _plotly: dict[str, Any]) -> dict[str, Any]:
        return self.drawing()

    def drawing(self) -> dict[str, Any]:
        return thinned(self.plotly)


class Sheet(Model):
    """The answer first, then what supports it."""

    title: str
    verdict: str
    """The answer in a sentence or two."""
    facts: list[Fact] = []
    warnings: list[str] = []
    figures: list[Figure] = []
    tables: list[Table] = []
    notes: list[str] = []
    """Method, assumptions and limits."""
