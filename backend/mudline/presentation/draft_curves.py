"""The curves of a material that is being typed, so that any part of it may still be wrong."""

from typing import Any

from mudline.core.document import Document, UnitWeight
from mudline.core.errors import InputError
from mudline.core.limits import MAX_CURVE_POINTS
from mudline.core.units import PERMEABILITY, STRESS, UNIT_WEIGHT, WATER_UNIT_WEIGHT, UnitSystem
from mudline.presentation import plotting, soil_figure
from mudline.presentation.plotting import Json
from mudline.soil.compressibility import StressPoint
from mudline.soil.estimates import ESTIMATED_FROM, SHALLOW_GROUND, completed
from mudline.soil.material import Material
from mudline.soil.permeability import PermeabilityPoint

_AXES = {
    "compressibility": ("stress", "Effective stress", STRESS),
    "permeability": ("permeability", "Permeability", PERMEABILITY),
}
_IDLE = {"name": "Draft", "drying": None}
"""These shape neither curve, so a fault in them need not hide it."""
_NO_LIMITS: dict[str, Any] = {"specific_gravity": 2.7} | dict.fromkeys(ESTIMATED_FROM)
_ANY_PERMEABILITY = {"permeability": {"law": "constant", "permeability": 1}}


class DraftMaterial(Document):
    material: dict[str, Any]
    """A `Material`, which may be incomplete or faulty."""
    unit_weight_of_water: Any = None
    """The site's, if it sets one."""
    is_foundation: bool = False
    """It is never placed as fill, so that its Atterberg limits describe a natural clay."""


class _Part(Document):
    material: Material | None = None
    water: UnitWeight | None = None
    compressibility: StressPoint | None = None
    permeability: PermeabilityPoint | None = None


def draft_figures(draft: DraftMaterial, units: UnitSystem) -> dict[str, Json]:
    """By law: the curve that a forecast would use, and each row of its table that can be read."""

    def read(name: str, value: object) -> Any:
        try:
            return getattr(_Part.parse({"units": draft.units, name: value}).in_units(units), name)
        except InputError:
            return None

    usual = WATER_UNIT_WEIGHT * UNIT_WEIGHT.factor("si", units)
    water, curves = read("water", draft.unit_weight_of_water) or usual, {}
    for mended in ({}, _NO_LIMITS, _NO_LIMITS | _ANY_PERMEABILITY):
        if material := read("material", draft.material | _IDLE | mended):
            in_ground = SHALLOW_GROUND if draft.is_foundation else None
            curves = soil_figure.curves_as_used(completed(material, units, in_ground), units, water)
            if "permeability" in mended:
                del curves["permeability"]
            break
    figures = {}
    for law, (name, title, dimension) in _AXES.items():
        traces = [plotting.line("As used", *curves[law], plotting.BLUE)] if law in curves else []
        match draft.material.get(law):
            case {"points": [*rows]}:
                points = [point for row in rows[:MAX_CURVE_POINTS] if (point := read(law, row))]
                x, y = soil_figure.void_ratio_against([p for p in points if getattr(p, name)], name)
                traces.append(soil_figure.dots("Table", x, y, plotting.INK))
        if spanned := [x for trace in traces for x in trace["x"]]:
            xaxis = soil_figure.log_axis(title, dimension.unit(units), spanned)
            yaxis = plotting.axis("Void ratio")
            figures[law] = plotting.plot(
                traces, xaxis=xaxis, yaxis=yaxis, hovermode="closest", height=400
            )
    return figures
