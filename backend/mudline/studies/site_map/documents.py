"""What a map is made from, and the columns that it is painted with."""

from datetime import date
from typing import Annotated, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Document,
    Duration,
    DurationArray,
    FieldError,
    Length,
    LengthArray,
    Model,
    Moment,
    Name,
    Number,
    Text,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CELLS, MAX_CURVE_POINTS, MAX_ELEVATION
from mudline.scenario.corner import Corner
from mudline.studies.common.uncertainty.documents import Request

MOST_PIXELS_ACROSS = 200
_SURVEY = "Survey"


class GridRow(Model):
    elevations: list[Length | None] = Field(min_length=1, max_length=MOST_PIXELS_ACROSS)
    """From west to east. A gap is null."""


class SurveyedCell(Model):
    """A cell's outline, and its ground on a north-up grid, in the survey's own coordinates."""

    name: Name
    """That of the scenario's cell."""
    outline: list[Corner] = Field(min_length=3, max_length=MAX_CURVE_POINTS)
    """Along the inside toe of the dike, or the top of a bare floor's slopes."""
    west: Number = Field(ge=-1e9, le=1e9)
    """Easting of the grid's west edge."""
    north: Number = Field(ge=-1e9, le=1e9)
    """Northing of its north edge."""
    spacing: Number = Field(ge=1e-3, le=1e5)
    """The side of a pixel, in the same coordinates."""
    rows: list[GridRow] = Field(min_length=1, max_length=MOST_PIXELS_ACROSS)
    """From north to south."""

    @model_validator(mode="after")
    def _check_rows(self) -> Self:
        if len({len(row.elevations) for row in self.rows}) > 1:
            raise FieldError("rows", "these differ in length; put null in each gap")
        if all(z is None for row in self.rows for z in row.elevations):
            raise FieldError("rows", "these hold no elevation; check the outline and the survey")
        if any(abs(z or 0) > MAX_ELEVATION for row in self.rows for z in row.elevations):
            raise FieldError("rows", "no ground lies this high or low; put null in each gap")
        return self


class SiteMapRequest(Request):
    """Paint the forecast on the ground of the site."""

    section: Annotated[list[Corner], Shown("Line of the section")] = Field([], max_length=100)
    """Two points or more, as read off the map. From west to east through the middle, unless set."""
    cells: Annotated[list[SurveyedCell], Shown("Surveyed cells", fold=_SURVEY)] = Field(
        [], max_length=MAX_CELLS
    )
    """Without any, each cell that has an area is sketched as a square."""
    surveyed: Annotated[Moment, Shown("Surveyed on", fold=_SURVEY)] = 0.0
    """When the ground was surveyed. The map begins then, or on day 0 if that is later."""
    coordinate_unit: Annotated[Number | None, Shown(fold=_SURVEY)] = Field(None, ge=1e-3, le=1e4)
    """Metres in one unit of eastings and northings. A foot or a metre by `units`, unless set."""
    crs: Annotated[Text, Shown("Coordinate system", fold=_SURVEY)] = ""
    """As WKT, for the downloaded surface."""

    @property
    def first_day(self) -> float:
        return max(self.scenario.day(self.surveyed), 0.0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        scenario, names = self.scenario, [cell.name for cell in self.scenario.site.cells]
        if isinstance(self.surveyed, date) and scenario.start_date is None:
            raise FieldError("surveyed", "a date needs the scenario's start_date; add it")
        if self.first_day >= scenario.day(scenario.horizon):
            raise FieldError("surveyed", "this is not before the horizon; lengthen the forecast")
        for index, cell in enumerate(self.cells):
            if cell.name not in names:
                raise FieldError(f"cells[{index}].name", f"name one of the site's cells: {names}")
        if not (self.cells or any(cell.has_area for cell in scenario.site.cells)):
            raise FieldError("scenario.site.cells[0].area", "a map needs an area or a survey")
        if len(self.section) == 1 or (self.section and len(set(self.section)) == 1):
            raise FieldError("section", "a line needs two different points; add one")
        return self


class MappedColumn(Model):
    """One column of a cell, on each of the map's days."""

    zone: str | None
    floor_elevation: Length
    """On day 0, before its foundation settles."""
    above_level: LengthArray
    """Its surface less the cell's level."""
    foundation_settlement: LengthArray
    settlement: LengthArray
    """Of fill and foundation together, since the map's first day."""
    rank: float | None = None
    """Among mounds and lows: the share of the old fill that lay lower on day 0."""
    lowered: LengthArray | None = None
    """With a rank: the most that its surface has fallen since the map's first day."""
    next_filling: Duration | None = None
    """With a rank: when fill next reaches it."""


class MappedCell(Model):
    name: str
    floor_elevation: Length
    holds_fill: bool
    """On the map's first day."""
    next_filling: Duration | None
    level: LengthArray
    """The `surface_elevation` of its series."""
    highest_level: LengthArray
    """So far. It marks the fill's edge."""
    lowest_level: LengthArray
    """Since the map's first day."""
    allowable_elevation: LengthArray | None
    full_at: Duration | None
    columns: list[MappedColumn]


class SiteMap(Document):
    name: str
    start_date: date | None
    days: DurationArray
    """Each is taken just before any filling of that day."""
    coordinate_unit: float
    cells: list[MappedCell]

    def row_nearest(self, day: float | None) -> int:
        """Of `days`. The last, unless a day is given."""
        return -1 if day is None else int(abs(self.days - day).argmin())
