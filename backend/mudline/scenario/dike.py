"""A cell's dike: its crest, its section and its raises."""

from typing import Annotated, Self

from pydantic import Field

from mudline.core.document import Length, Model, Moment, Number, UnitWeight
from mudline.core.fields import Shown
from mudline.core.limits import MAX_ELEVATION, MAX_EVENTS, MAX_THICKNESS, MIN_THICKNESS
from mudline.core.units import LENGTH, UNIT_WEIGHT, UnitSystem

_USUAL_ALLOWANCE_IN_FEET = 2.0
_USUAL_STEP_IN_FEET = 2.0
# A wide, heavy dike settles most, so these lean that way.
_USUAL_CREST_WIDTH_IN_FEET = 15.0
_USUAL_SLOPE = 3.0
_USUAL_UNIT_WEIGHT_IN_PCF = 120.0

_RAISES, _SECTION = "Dike raises", "Dike section"


class DikeRaise(Model):
    time: Annotated[Moment, Shown("Finished")]
    """When the raise is finished: days from the start, or a date."""
    height: Length = Field(ge=MIN_THICKNESS, le=MAX_THICKNESS)
    """How much it adds to the crest, as that has settled by then."""
    setback: Annotated[Length | None, Shown("Setback", fold=_RAISES)] = Field(
        None, ge=0, le=MAX_THICKNESS
    )
    """Steps this raise in onto the fill: from the old crest's outer edge to the new outer toe."""


class Dike(Model):
    """The cell is full when its fill, the pond on it and the freeboard pass the crest."""

    crest_elevation: Length = Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)
    """Elevation of the lowest point of the crest at the start."""
    built: Moment | None = None
    """When it reached that crest, even before the start. With no date it has stopped settling."""
    raises: Annotated[list[DikeRaise], Shown(fold=_RAISES)] = Field([], max_length=MAX_EVENTS)
    """Later raises."""
    raise_step: Annotated[Length | None, Shown(fold=_RAISES, compared=False)] = Field(
        None, ge=0.01, le=MAX_THICKNESS
    )
    """A raise that a study plans is this high, or a multiple of it. 2 ft (0.61 m) unless set."""
    highest_crest: Annotated[Length | None, Shown(fold=_RAISES, compared=False)] = Field(
        None, ge=-MAX_ELEVATION, le=MAX_ELEVATION
    )
    """The elevation that no study may raise this dike past."""
    setback: Annotated[Length | None, Shown("Setback of raises", fold=_RAISES)] = Field(
        None, ge=0, le=MAX_THICKNESS
    )
    """For each raise that gives none of its own. Left out, the dike is raised where it stands."""
    ponding_depth: Length | None = Field(None, ge=0, le=MAX_THICKNESS)
    """Depth of water kept over the fill for settling. 2 ft (0.61 m) unless set."""
    freeboard: Length | None = Field(None, ge=0, le=MAX_THICKNESS)
    """Height of the crest over the pond. 2 ft (0.61 m) unless set."""
    crest_width: Annotated[Length | None, Shown(fold=_SECTION)] = Field(
        None, ge=0, le=MAX_THICKNESS
    )
    """15 ft (4.57 m) unless set."""
    outer_slope: Annotated[Number | None, Shown("Outer slope (H:V)", fold=_SECTION)] = Field(
        None, ge=0.1, le=100
    )
    """3 unless set. The inner face has the cell's side slope, or else this one."""
    unit_weight: Annotated[UnitWeight | None, Shown(fold=_SECTION)] = Field(None, gt=0, le=1000)
    """Bulk weight of the dike's soil. 120 pcf (18.85 kN/m³) unless set."""

    def with_defaults(self, units: UnitSystem) -> Self:
        """With ponding depth and freeboard set, for a dike whose numbers are in `units`."""
        usual = _USUAL_ALLOWANCE_IN_FEET * LENGTH.factor("us", units)
        unset = [part for part in ("ponding_depth", "freeboard") if getattr(self, part) is None]
        return self.but(**dict.fromkeys(unset, usual))

    def allowance(self, units: UnitSystem) -> float:
        """Ponding depth and freeboard together."""
        dike = self.with_defaults(units)
        return (dike.ponding_depth or 0.0) + (dike.freeboard or 0.0)

    def section(self, units: UnitSystem) -> tuple[float, float, float]:
        """Crest width, outer slope and unit weight, as given or else as usual."""
        usual_width = _USUAL_CREST_WIDTH_IN_FEET * LENGTH.factor("us", units)
        return (
            usual_width if self.crest_width is None else self.crest_width,
            self.outer_slope or _USUAL_SLOPE,
            self.unit_weight or _USUAL_UNIT_WEIGHT_IN_PCF * UNIT_WEIGHT.factor("us", units),
        )

    def step(self, units: UnitSystem) -> float:
        """The raise step, as given or else as usual."""
        return self.raise_step or _USUAL_STEP_IN_FEET * LENGTH.factor("us", units)

    def setback_of(self, step: DikeRaise) -> float | None:
        """None for a raise that is built where the dike stands."""
        return self.setback if step.setback is None else step.setback
