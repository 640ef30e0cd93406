"""The hand check's soils and lifts, put to the main engine. All in SI."""

from mudline.core.progress import Progress
from mudline.forecasting.forecast import forecast
from mudline.forecasting.results import Series
from mudline.scenario import Scenario, Schedule, Site
from mudline.scenario.schedule import Lift, Surcharge
from mudline.scenario.site import Base, Cell, Layer
from mudline.soil.compressibility import ExponentialCompression
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import ConstantPermeability
from mudline.studies.hand_check.design_soil import DesignSoil
from mudline.studies.hand_check.documents import HandCheck

_BLANKET = CompleteMaterial(
    name="Blanket",
    specific_gravity=1,
    compressibility=ExponentialCompression(void_ratio=0.6, final_void_ratio=0.5, rate=1e-4),
    permeability=ConstantPermeability(permeability=1),
    free_draining=True,
)


def full_forecast(
    check: HandCheck, fill: DesignSoil, foundation: DesignSoil | None, progress: Progress
) -> Series:
    placed = sum(lift.thickness for lift in check.lifts)
    load = fill.buoyant_weight * placed / (1 + fill.placed_void_ratio)
    load += sum(lift.surcharge for lift in check.lifts)
    materials, layers, drainage = [fill.for_engine(load)], [], check.fill_drainage
    if foundation is not None and check.foundation_thickness is not None:
        if check.fill_drainage == "double":
            materials.append(_BLANKET)
            layers.append(Layer(material=_BLANKET.name, thickness=1e-3))
        load += check.foundation_existing_load
        load += foundation.buoyant_weight * check.foundation_thickness
        materials.append(foundation.for_engine(load))
        layers.append(
            Layer(material=foundation.material.name, thickness=check.foundation_thickness)
        )
        drainage = check.foundation_drainage
    cell = Cell(
        foundation=layers,
        existing_load=check.foundation_existing_load if layers else 0,
        base=Base(drainage="drained" if drainage == "double" else "sealed"),
    )
    days = [(check.day(lift.time), lift) for lift in check.lifts]
    schedule = Schedule(
        lifts=[Lift(time=day, thickness=lift.thickness) for day, lift in days if lift.thickness],
        # A moment later, so that a surcharge lies on the lift of its own row.
        surcharges=[
            Surcharge(time=day + 1e-7 * (check.last_day - day), load=lift.surcharge)
            for day, lift in days
            if lift.surcharge
        ],
    )
    scenario = Scenario(
        units="si",
        horizon=check.last_day,
        materials=materials,
        site=Site(cells=[cell]),
        schedule=schedule,
    )
    return forecast(scenario, progress=progress, profiles=False).cell().series
