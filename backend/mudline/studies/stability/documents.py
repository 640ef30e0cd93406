"""The stability screening's input and result."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import (
    Array,
    Duration,
    FieldError,
    Length,
    LengthArray,
    Model,
    Moment,
    Name,
    Number,
    Ratio,
    Stress,
    StressArray,
    UnitWeight,
)
from mudline.core.fields import Shown
from mudline.core.limits import MAX_ELEVATION, MAX_LAYERS, MAX_SECTION_POINTS, MAX_THICKNESS
from mudline.core.units import STRESS, UNIT_WEIGHT, UnitSystem
from mudline.scenario import Scenario
from mudline.soil.compressibility import MAX_STRESS
from mudline.studies.common.analysis.documents import Analysis, Findings, Size

Side = Literal["either", "left", "right"]
Elevation = Annotated[Length, Field(ge=-MAX_ELEVATION, le=MAX_ELEVATION)]
Distance = Annotated[Length, Field(ge=-1e8, le=1e8), Shown("x")]
Strength = Annotated[Stress, Field(ge=0, le=MAX_STRESS)]
FrictionAngle = Annotated[Number, Field(ge=0, le=70)]
RequiredFactor = Annotated[Number, Field(ge=1, le=10)]
USUAL_FACTOR = 1.3
_USUAL_COHESION_IN_PSF = 100.0

_SECTION, _SITE = Shown(group="section"), Shown(group="site")
_WATER = Shown(group="section", fold="Water")
_VARYING = Shown(group="section", fold="Strength and pressure that vary with place")
_CIRCLES = Shown(group="section", fold="Circles and cracks")
_HEAVIEST = 40.0
"""kN/m³: past any rock, so that a weight in pcf is noticed."""


class Point(Model):
    x: Distance
    """Distance across the section."""
    elevation: Elevation


class StrengthPoint(Point):
    undrained_strength: Strength


class PressurePoint(Point):
    excess_pore_pressure: Stress = Field(ge=-MAX_STRESS, le=MAX_STRESS)


class SlopeLayer(Model):
    name: Name | None = None
    """What the layer is called."""
    bottom_elevation: Elevation
    """Its bottom is level."""
    unit_weight: UnitWeight = Field(gt=0, le=1000)
    """Total, with its water."""
    cohesion: Strength | None = None
    """Or the undrained strength at its top. Left out, `strengths` gives it, or else it is 0."""
    friction_angle: FrictionAngle = 0
    """Degrees. Zero for undrained clay."""
    cohesion_gradient: UnitWeight = Field(0, ge=0, le=1000)
    """Gain in cohesion for each foot or metre under the highest point of the layer."""
    ru: Annotated[Ratio | None, Shown("ru")] = None
    """Pore pressure over the weight of the soil above, in place of that from the phreatic line."""


class Circle(Model):
    x: Distance
    """Of its centre."""
    elevation: Elevation
    """Of its centre."""
    radius: Length = Field(gt=0, le=1e8)


class SiteStrengths(Model):
    """A scenario holds no strengths. Those of its clay and mud are su = S·σ′v·OCR^m."""

    strength_ratio: Annotated[Number, Shown("Strength ratio, S")] = Field(0.22, ge=0.05, le=1)
    """Undrained strength over vertical effective stress, when normally consolidated."""
    strength_exponent: Annotated[Number, Shown("Exponent of OCR, m")] = Field(0.8, ge=0, le=1)
    """How much of the strength is kept on unloading."""
    least_strength: Strength = 0
    """Of the foundation's clay, wherever it lies, as from vane tests in its crust."""
    dike_cohesion: Strength | None = None
    """Of the dike's own soil. 100 psf (4.8 kPa) unless set."""
    dike_friction_angle: FrictionAngle = 30
    """Of the dike's own soil, in degrees."""
    sand_friction_angle: FrictionAngle = 30
    """Of free-draining layers, in degrees."""

    def cohesion(self, units: UnitSystem) -> float:
        """The dike's, as given or else as usual."""
        usual = _USUAL_COHESION_IN_PSF * STRESS.factor("us", units)
        return usual if self.dike_cohesion is None else self.dike_cohesion


class Stability(Analysis):
    """A slope as a section of its own, or the dike of a scenario's cell."""

    surface: Annotated[list[Point], _SECTION] = Field([], max_length=MAX_SECTION_POINTS)
    """The ground, in order of x, and level beyond its ends. It may fall to either side."""
    layers: Annotated[list[SlopeLayer], _SECTION] = Field([], max_length=MAX_LAYERS)
    """From the top down. The lowest bottom is firm ground."""
    water_level: Annotated[Elevation | None, _WATER] = None
    """Of the water outside. It stands on any lower ground, and the soil under it is saturated."""
    pond_level: Annotated[Elevation | None, _WATER] = None
    """Of the water behind the crest, on the side where the ground ends higher."""
    phreatic_line: Annotated[list[Point], _WATER] = Field([], max_length=MAX_SECTION_POINTS)
    """In order of x. Unless set, it runs straight from the pond to the outside water or the toe."""
    strengths: Annotated[list[StrengthPoint], _VARYING] = Field([], max_length=MAX_SECTION_POINTS)
    """For layers without cohesion or friction. Rows of one x are a profile, as from a vane test."""
    excess_pore_pressures: Annotated[list[PressurePoint], _VARYING] = Field(
        [], max_length=MAX_SECTION_POINTS
    )
    """Profiles too. They add to the pore pressure, and weaken only soil that has friction."""
    circle: Annotated[Circle | None, _CIRCLES] = None
    """One circle to work out, in place of the search."""
    side: Annotated[Side, _CIRCLES] = "either"
    """The way that the soil would slide."""
    least_depth: Annotated[Length, _CIRCLES] = Field(0, ge=0, le=MAX_THICKNESS)
    """The search passes over shallower slips."""
    crack_depth: Annotated[Size | None, _CIRCLES] = None
    """Of a tension crack at the head of the slip."""
    crack_is_flooded: Annotated[bool, _CIRCLES] = False
    """Whether that crack is full of water."""
    scenario: Scenario | None = None
    """In place of a section: its forecast gives the dike, the water and the strengths."""
    cell: Annotated[Name | None, _SITE] = None
    """The cell whose dike is screened. The first that has one, unless set."""
    time: Annotated[Moment | None, _SITE] = None
    """The date of the section that is drawn. That of the least factor, unless set."""
    required_factor: Annotated[RequiredFactor, Shown("Required factor of safety")] = USUAL_FACTOR
    """The factor of safety to judge by."""
    site_strengths: Annotated[SiteStrengths, Shown("Strengths", group="site")] = SiteStrengths()

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        for name, field in type(self).model_fields.items():
            group = next((m.group for m in field.metadata if isinstance(m, Shown)), "")
            if getattr(self, name) == field.default:
                continue
            if group == "section" and self.scenario:
                raise FieldError(name, "the scenario gives the section; leave out one or the other")
            if group == "site" and not self.scenario:
                raise FieldError(name, "this needs a scenario; give one, or leave this out")
        if (scenario := self.scenario) and self.time is not None:
            day = scenario.checked_day("time", self.time)
            if day > scenario.day(scenario.horizon):
                raise FieldError("time", "this is past the scenario's horizon; extend that")
        return self

    @model_validator(mode="after")
    def _check_section(self) -> Self:
        if self.scenario:
            return self
        if len({point.elevation for point in self.surface}) < 2:
            raise FieldError("surface", "give two or more points, with a slope between them")
        if not self.layers:
            raise FieldError("layers", "give at least one layer")
        _check_order("surface", self.surface)
        _check_order("phreatic_line", self.phreatic_line)
        crest = max(point.elevation for point in self.surface)
        if self.layers[-1].bottom_elevation >= crest:
            raise FieldError(
                f"layers[{len(self.layers) - 1}].bottom_elevation",
                f"firm ground is not under the crest, at {crest:g}; give an elevation, not a depth",
            )
        if self.pond_level is not None and self.pond_level > crest:
            raise FieldError("pond_level", f"this is over the crest, at {crest:g}; lower it")
        if self.crack_is_flooded and not self.crack_depth:
            raise FieldError("crack_depth", "a flooded crack needs this; add it")
        return self

    @model_validator(mode="after")
    def _check_layers(self) -> Self:
        for row, layer in enumerate(self.layers):
            place = f"layers[{row}]"
            if row and layer.bottom_elevation >= self.layers[row - 1].bottom_elevation:
                raise FieldError(
                    f"{place}.bottom_elevation", "this is not under the row above; sort them"
                )
            if layer.unit_weight * UNIT_WEIGHT.factor(self.units, "si") > _HEAVIEST:
                unit = UNIT_WEIGHT.unit(self.units)
                raise FieldError(f"{place}.unit_weight", f"no soil is so heavy; give it in {unit}")
            has_own = layer.cohesion is not None or layer.friction_angle or layer.cohesion_gradient
            if not has_own and not self.strengths:
                raise FieldError(f"{place}.cohesion", "give this, a friction angle, or strengths")
        if self.strengths and not any(map(self.takes_profiles, self.layers)):
            raise FieldError(
                "strengths", "no layer uses these; leave out the cohesion of those that should"
            )
        return self

    def takes_profiles(self, layer: SlopeLayer) -> bool:
        return layer.cohesion is None and not (layer.friction_angle or layer.cohesion_gradient)


def _check_order(field: str, points: list[Point]) -> None:
    """x may rise or fall, but not both."""
    way = 1 if not points or points[-1].x >= points[0].x else -1
    for row in range(1, len(points)):
        if way * (points[row].x - points[row - 1].x) < 0:
            raise FieldError(f"{field}[{row}].x", "this turns back; sort the rows by x")


class Trace(Model):
    """A line in the section."""

    x: LengthArray
    elevation: LengthArray


class DrawnZone(Model):
    name: str
    bottom: Trace
    """At the x of the surface's points."""
    unit_weight: UnitWeight
    friction_angle: float
    least_cohesion: Stress | None
    """Along the slip. None where it misses this zone."""
    greatest_cohesion: Stress | None


class Slices(Model):
    """From left to right, at the middle of each base."""

    x: LengthArray
    elevation: LengthArray
    width: LengthArray
    inclination: Array
    """α in degrees, positive where the weight drives the slip."""
    vertical_stress: StressArray
    """W/b, with any water that stands on the slice."""
    cohesion: StressArray
    friction_angle: Array
    pore_pressure: StressArray
    m_alpha: Array


class Slip(Model):
    circle: Circle
    side: Literal["left", "right"]
    depth: Length
    """The greatest, under the surface."""
    path: Trace
    """With its crack, if it has one."""
    slices: Slices


class Screening(Model):
    """The dike on one day."""

    time: Duration
    event: str
    """Why this day was chosen."""
    crest_elevation: Length
    factor_of_safety: float


class StrengthProfile(Model):
    """What the forecast gives the foundation at one place, from the top down."""

    place: str
    elevation: LengthArray
    effective_stress: StressArray
    undrained_strength: StressArray


class StabilityResult(Findings):
    factor_of_safety: float
    """The least that was found, or that of the given circle."""
    slip: Slip
    surface: Trace
    water: Trace | None
    zones: list[DrawnZone]
    cell: str | None = None
    """From here on, only for a scenario."""
    time: Duration | None = None
    highest_crest: Length | None = None
    """That keeps the required factor at that time. None if no crest does."""
    history: list[Screening] = []
    strength_profiles: list[StrengthProfile] = []
