"""The place: its cells, what lies under them, and the water around them."""

from typing import Literal, Self

from pydantic import Field, model_validator

from mudline.document import (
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
from mudline.limits import MAX_CELLS, MAX_LAYERS, MAX_READINGS
from mudline.scenario.readings import Reading, check_reading_cells
from mudline.soil.compressibility import MAX_STRESS, MAX_VOID_RATIO

MAX_ELEVATION = 1e5
MAX_THICKNESS = 1e4
MIN_THICKNESS = 1e-6


class Base(Model):
    """The incompressible ground under the lowest soil that consolidates."""

    drainage: Literal["sealed", "drained", "leaky"] = "sealed"
    """Whether water can leave downward: not at all, freely, or through a tight layer."""
    permeability: Permeability | None = Field(None, ge=0, le=1e12)
    """Leaky base: permeability of the tight layer."""
    drainage_length: Length | None = Field(None, ge=MIN_THICKNESS)
    """Leaky base: distance through the tight layer to free drainage."""

    @model_validator(mode="after")
    def _check_leak(self) -> Self:
        for field in ("permeability", "drainage_length"):
            given = getattr(self, field) is not None
            if self.drainage == "leaky" and not given:
                raise FieldError(field, "a leaky base needs this; add it")
            if self.drainage != "leaky" and given:
                raise FieldError(field, 'only a leaky base uses this; set drainage to "leaky"')
        return self


class Layer(Model):
    """Soil that is in place at the start. It is normally consolidated unless a state is given."""

    material: Name
    """Name of the layer's material."""
    thickness: Length = Field(ge=MIN_THICKNESS, le=MAX_THICKNESS)
    """Thickness at the start."""
    preconsolidation_stress: Stress | None = Field(None, gt=0, le=MAX_STRESS)
    """Overconsolidated: the greatest effective stress that the layer has carried."""
    overconsolidation_ratio: Number | None = Field(None, ge=1, le=1000)
    """Overconsolidated: that stress over the present one, at each depth."""
    degree_of_consolidation: Share | None = None
    """Still consolidating: the share of its overburden that the soil carries so far."""
    void_ratio: Number | None = Field(None, gt=0, le=MAX_VOID_RATIO)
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


class Cell(Model):
    """One diked compartment, forecast as one column of soil."""

    name: Name = "Main"
    """What the schedule calls this cell."""
    floor_elevation: Length = Field(0, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation of the underside of the fill (the top of the foundation) at the start."""
    existing_fill: list[Layer] = Field([], max_length=MAX_LAYERS)
    """Old fill that stands on the floor at the start, from the top down."""
    foundation: list[Layer] = Field([], max_length=MAX_LAYERS)
    """Compressible layers under the floor, from the top down."""
    existing_load: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Load on the foundation that it has already consolidated under."""
    base: Base = Base()
    """Drainage under the lowest layer."""


class Site(Model):
    """A disposal site."""

    name: Name = "Site"
    """The site's name."""
    description: Text = ""
    """Notes on the site and the source of its figures."""
    cells: list[Cell] = Field([Cell()], min_length=1, max_length=MAX_CELLS)
    """The diked compartments."""
    water_level: Length | None = Field(None, ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation of the water outside the dikes at the start. Nothing dries below it."""
    sea_level_rise: YearlyRate = Field(0, ge=-10, le=10)
    """Rise of that water level."""
    subsidence: YearlyRate = Field(0, ge=-10, le=10)
    """Regional sinking of the whole site, dikes included."""
    unit_weight_of_water: UnitWeight | None = Field(None, gt=0, le=1000)
    """62.4 pcf (9.802 kN/m³) unless set."""
    readings: list[Reading] = Field([], max_length=MAX_READINGS)
    """Surveys and settlement-plate readings, to draw over the forecast and calibrate to."""

    @model_validator(mode="after")
    def _check_cell_names(self) -> Self:
        check_reading_cells(self.readings, [cell.name for cell in self.cells])
        check_unique_names("cells", [cell.name for cell in self.cells])
        return self


def check_unique_names(field: str, names: list[str]) -> None:
    for index, name in enumerate(names):
        if name in names[:index]:
            raise FieldError(f"{field}[{index}].name", f"'{name}' is used twice; rename one")
