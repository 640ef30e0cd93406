"""The place: its cells, what lies under them, and the water around them."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Area,
    FieldError,
    Length,
    Model,
    Name,
    Number,
    Permeability,
    Share,
    Stress,
    Text,
    UnitWeight,
    YearlyRate,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CELLS, MAX_CURVE_POINTS, MAX_LAYERS, MAX_READINGS
from mudline.core.limits import MAX_ELEVATION as MAX_ELEVATION
from mudline.core.limits import MAX_THICKNESS as MAX_THICKNESS
from mudline.core.limits import MIN_THICKNESS as MIN_THICKNESS
from mudline.core.units import DAYS_PER_YEAR, UnitSystem
from mudline.scenario.corner import Corner
from mudline.scenario.dike import Dike
from mudline.scenario.history import History
from mudline.scenario.readings import Reading, check_reading_cells
from mudline.scenario.sea_level import SeaLevelCurve, SeaRise
from mudline.soil.compressibility import MAX_STRESS, MAX_VOID_RATIO

MIN_AREA, MAX_AREA = 1e-6, 1e12
MAX_ZONES = 8

_STATE = Shown(fold="State")
_OLD_FILL = Shown(fold="Old fill and load")
_TITLE_BLOCK = Shown(fold="For the report's title block", compared=False)
_SHAPE = "Sloping sides and irregular shapes"
_DRAINS_TO = {"outside": "The outside water", "fill": "The fill's water table"}


def check_unique_names(field: str, names: list[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            raise FieldError(f"{field}[{index}].name", f"'{name}' is used twice; rename one")


class Base(Model):
    """The incompressible ground under the lowest soil that consolidates."""

    drainage: Literal["sealed", "drained", "leaky"] = "sealed"
    """Whether water can leave downward: not at all, freely, or through a tight layer."""
    permeability: Permeability | None = Field(None, ge=0, le=1e12)
    """Leaky base: permeability of the tight layer."""
    drainage_length: Length | None = Field(None, ge=MIN_THICKNESS)
    """Leaky base: distance through the tight layer to free drainage."""
    head_elevation: Annotated[Length | None, Shown("Water level under the base")] = Field(
        None, ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
    """The level that a drained or leaky base drains to. That of the outside water, unless set."""
    drains_to: Annotated[Literal["outside", "fill"], Shown(choices=_DRAINS_TO)] = "outside"
    """The water that the base, vertical drains and free-draining layers follow. PCDDF and PSDDF
    use the fill's own water table, which keeps the fill buoyant however high it stands."""

    @model_validator(mode="after")
    def _check_leak(self) -> Self:
        for field in ("permeability", "drainage_length"):
            given = getattr(self, field) is not None
            if self.drainage == "leaky" and not given:
                raise FieldError(field, "a leaky base needs this; add it")
            if self.drainage != "leaky" and given:
                raise FieldError(field, 'only a leaky base uses this; set drainage to "leaky"')
        if self.head_elevation is not None and self.drainage == "sealed":
            raise FieldError("head_elevation", "a sealed base has no use for this; let it drain")
        if self.head_elevation is not None and self.drains_to == "fill":
            raise FieldError("head_elevation", 'give this, or set drains_to to "fill", not both')
        return self


class Layer(Model):
    """Soil that is in place at the start. It is normally consolidated unless a state is given."""

    material: Name
    """Name of the layer's material."""
    thickness: Length = Field(ge=MIN_THICKNESS, le=MAX_THICKNESS)
    """Thickness at the start."""
    preconsolidation_stress: Annotated[Stress | None, _STATE] = Field(None, gt=0, le=MAX_STRESS)
    """Overconsolidated: the greatest effective stress that the layer has carried."""
    overconsolidation_ratio: Annotated[Number | None, Shown("OCR")] = Field(None, ge=1, le=1000)
    """Overconsolidated: that stress over the present one, at each depth."""
    degree_of_consolidation: Annotated[Share | None, _STATE] = None
    """Still consolidating: the share of its overburden that the soil carries so far."""
    void_ratio: Annotated[Number | None, _STATE] = Field(None, gt=0, le=MAX_VOID_RATIO)
    """A measured void ratio, the same through the layer."""

    @model_validator(mode="after")
    def _check_one_state(self) -> Self:
        states = (
            "preconsolidation_stress",
            "overconsolidation_ratio",
            "degree_of_consolidation",
            "void_ratio",
        )
        given = [state for state in states if getattr(self, state) is not None]
        if len(given) > 1:
            raise FieldError(given[1], f"give this or {given[0]}, not both")
        return self


class Stage(Model):
    """One row of a stage-area table."""

    elevation: Length = Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation of a level surface."""
    area: Area = Field(ge=0, le=MAX_AREA)
    """Area inside the dike at that elevation."""


class Zone(Model):
    """A part of a cell with its own foundation or material. It has the same share at each level."""

    name: Name
    """What the map calls it."""
    share: Number | None = Field(None, ge=1e-4, lt=1)
    """Its share of the cell's area, such as 0.2."""
    area: Area | None = Field(None, ge=MIN_AREA, le=MAX_AREA)
    """Or else its area, out of the cell's floor area or the largest in its stage-area table."""
    material: Name | None = None
    """What the solids that settle here become, such as sand by the outfall."""
    firm: Annotated[bool, Shown("Firm ground")] = False
    """Whether nothing under it settles."""
    foundation: Annotated[list[Layer], Shown("Foundation layers")] = Field(
        [], max_length=MAX_LAYERS
    )
    """Its own compressible layers, from the top down. The cell's, unless set."""
    outline: Annotated[list[Corner], Shown(fold="Outline on the map")] = Field(
        [], max_length=MAX_CURVE_POINTS
    )
    """Where the map draws it. The forecast uses only its share or area."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.share is None) == (self.area is None):
            raise FieldError("share", "give the zone's share of the cell or its area, but not both")
        if self.firm and self.foundation:
            raise FieldError("firm", "firm ground has no foundation layers; remove one of the two")
        if 0 < len(self.outline) < 3:
            raise FieldError("outline", "an outline needs three corners or more; add some")
        return self


class Cell(Model):
    """One diked compartment."""

    name: Name = "Main"
    """What the schedule calls this cell."""
    floor_elevation: Length = Field(0, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation of the underside of the fill (the top of the foundation) when filling began."""
    area: Annotated[Area | None, Shown("Floor area")] = Field(None, ge=MIN_AREA, le=MAX_AREA)
    """Area of the floor. Volumes need this or a stage-area table."""
    side_slope: Annotated[Number, Shown("Side slope (H:V)", fold=_SHAPE)] = Field(0, ge=0, le=1000)
    """Inner face of the dike, horizontal over vertical: 3 is 3H:1V. Zero for a constant area."""
    perimeter: Annotated[Length | None, Shown(fold=_SHAPE)] = Field(None, ge=MIN_THICKNESS, le=1e8)
    """Length of the dike, for side slopes and the cost of raises. That of a square, unless set."""
    stages: Annotated[list[Stage], Shown("Stage-area table", fold=_SHAPE)] = Field(
        [], max_length=MAX_CURVE_POINTS
    )
    """Area against rising elevation, in place of area and slope. It is constant past the ends."""
    dike: Dike | None = None
    """Without a dike the cell is never full."""
    history: History | None = None
    """For a cell that is already in use: its survey, and what is known of its filling."""
    existing_fill: Annotated[list[Layer], _OLD_FILL] = Field([], max_length=MAX_LAYERS)
    """Old fill that stands on the floor at the start, from the top down."""
    foundation: Annotated[list[Layer], Shown("Foundation layers")] = Field(
        [], max_length=MAX_LAYERS
    )
    """Compressible layers under the floor, from the top down."""
    existing_load: Annotated[Stress, _OLD_FILL] = Field(0, ge=0, le=MAX_STRESS)
    """Load on the foundation that it has already consolidated under."""
    base: Annotated[Base, Shown(fold="Base drainage")] = Base()
    """Drainage under the lowest layer."""
    zones: Annotated[list[Zone], Shown(fold="Zones")] = Field([], max_length=MAX_ZONES)
    """Parts with their own foundation or material. Fillings level out across them."""

    @property
    def zone_shares(self) -> list[float]:
        whole = self.area or max((stage.area for stage in self.stages), default=1.0)
        return [zone.share or (zone.area or 0.0) / whole for zone in self.zones]

    @property
    def all_foundation_layers(self) -> list[Layer]:
        return [*self.foundation, *(layer for zone in self.zones for layer in zone.foundation)]

    @property
    def has_area(self) -> bool:
        return self.area is not None or bool(self.stages)

    @property
    def known_floor(self) -> float:
        """The floor's elevation, or today's where a history gives the fill's thickness instead."""
        if self.history and self.history.fill_thickness:
            return self.history.surface_elevation - self.history.fill_thickness
        return self.floor_elevation

    @model_validator(mode="after")
    def _check_history(self) -> Self:
        if self.history is None:
            return self
        if self.existing_fill:
            raise FieldError("existing_fill", "a history finds the old fill itself; remove this")
        if self.history.fill_thickness and self.floor_elevation:
            raise FieldError(
                "history.fill_thickness",
                "give this or floor_elevation, not both; a boring to check against is a reading",
            )
        if not self.has_area and any(row.volume for row in self.history.fillings):
            raise FieldError("area", "past fillings by volume need an area or stages; add one")
        return self

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if self.stages and (self.area is not None or self.side_slope):
            raise FieldError("stages", "give this table, or area and side_slope, but not both")
        if self.side_slope and self.area is None:
            raise FieldError("area", "a side slope needs the area of the floor; add it")
        for index, stage in enumerate(self.stages):
            if index and stage.elevation < self.stages[index - 1].elevation + MIN_THICKNESS:
                raise FieldError(
                    f"stages[{index}].elevation", "elevations must rise from row to row; sort them"
                )
            if stage.area < MIN_AREA and (index or len(self.stages) == 1):
                raise FieldError(f"stages[{index}].area", "only the lowest of several may be zero")
        if self.dike and self.dike.crest_elevation <= self.known_floor:
            raise FieldError(
                "dike.crest_elevation",
                f"this is not above the floor, at {self.known_floor:g}; give the crest's "
                "elevation, not the dike's height",
            )
        return self

    @model_validator(mode="after")
    def _check_zones(self) -> Self:
        check_unique_names("zones", [zone.name for zone in self.zones])
        for index, zone in enumerate(self.zones):
            if zone.area and not self.has_area:
                raise FieldError(f"zones[{index}].area", "the cell has no area; give a share")
        if sum(self.zone_shares) > 1 - 1e-4:
            raise FieldError(
                "zones", "these take the whole cell; let the cell itself describe one of them"
            )
        return self


class Site(Model):
    """A disposal site."""

    name: Name = "Site"
    """The site's name."""
    datum: Annotated[Name | None, Shown("Vertical datum")] = None
    """What every elevation is measured from, such as NAVD88 or MLLW. Nothing is converted."""
    project_number: Annotated[Name | None, _TITLE_BLOCK] = None
    """Your office's number for the work, as the report should print it."""
    survey: Annotated[Name | None, _TITLE_BLOCK] = None
    """The survey that the elevations come from, such as its name and date."""
    description: Annotated[Text, Shown(fold="Notes")] = ""
    """Notes on the site and the source of its figures."""
    cells: list[Cell] = Field([Cell()], min_length=1, max_length=MAX_CELLS)
    """The diked compartments."""
    water_level: Annotated[Length | None, Shown("Outside water level")] = Field(
        None, ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
    """Elevation of the water outside the dikes at the start. Nothing dries below it."""
    sea_level_rise: Annotated[YearlyRate, Shown("Sea-level rise")] = Field(0, ge=-10, le=10)
    """Rise of that water level. With a curve, the tide gauge's historic rate."""
    sea_level_curve: Annotated[SeaLevelCurve, Shown("Sea-level curve")] = "low"
    """The Corps' curve (ER 1100-2-8162). Low keeps that rate; the others speed up from 1992."""
    subsidence: YearlyRate = Field(0, ge=-10, le=10)
    """Regional sinking of the whole site, dikes included."""
    unit_weight_of_water: UnitWeight | None = Field(None, gt=0, le=1000)
    """62.4 pcf (9.802 kN/m³) unless set."""
    readings: Annotated[list[Reading], Shown(compared=False)] = Field([], max_length=MAX_READINGS)
    """Surveys and settlement-plate readings, to draw over the forecast and calibrate to."""

    @property
    def daily_subsidence(self) -> float:
        return self.subsidence / DAYS_PER_YEAR

    def sea_rise(self, start: date | None, units: UnitSystem) -> SeaRise:
        return SeaRise.of(self.sea_level_rise, self.sea_level_curve, start, units)

    @model_validator(mode="after")
    def _check_cell_names(self) -> Self:
        check_reading_cells(self.readings, [cell.name for cell in self.cells])
        check_unique_names("cells", [cell.name for cell in self.cells])
        return self
