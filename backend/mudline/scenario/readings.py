"""What was measured in the field: surveys and settlement plates."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from mudline.core.document import FieldError, Length, Model, Moment, Name
from mudline.core.fields import Shown

Quantity = Literal["surface_elevation", "fill_height", "foundation_settlement"]
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)

_LARGEST = 1e5


class Reading(Model):
    """One visit to one cell. It gives at least one of the three measurements."""

    time: Annotated[Moment, Shown("Taken")]
    """When it was taken: days from the start, or a date. With a history it may be earlier."""
    cell: Name | None = None
    """Name of the cell. It may be left out when the site has only one."""
    surface_elevation: Length | None = Field(None, ge=-_LARGEST, le=_LARGEST)
    """Surveyed elevation of the top of the fill."""
    fill_height: Length | None = Field(None, ge=0, le=_LARGEST)
    """Thickness of the fill, as probed or read over a settlement plate."""
    foundation_settlement: Length | None = Field(None, ge=-_LARGEST, le=_LARGEST)
    """How far a plate on the floor has sunk since the start, or since a history began."""

    @model_validator(mode="after")
    def _check_measured(self) -> Self:
        if all(getattr(self, quantity) is None for quantity in QUANTITIES):
            raise ValueError(f"give at least one of {', '.join(QUANTITIES)}")
        return self


def check_reading_cells(readings: Sequence[Reading], cells: list[str]) -> None:
    for index, reading in enumerate(readings):
        if reading.cell not in cells and (reading.cell is not None or len(cells) > 1):
            raise FieldError(f"readings[{index}].cell", f"name one of the site's cells: {cells}")
