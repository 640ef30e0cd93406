"""The growing layer, through the main engine.

The load is the buoyant weight of the solids. Koppula's term in γw·∫(∂e/∂t)dz is left out, because
under water it cancels against the changing weight of the water above.
"""

from typing import TYPE_CHECKING

import numpy as np

from mudline.core.progress import Progress, silent
from mudline.engine.column import Column, Filling
from mudline.soil.compressibility import CompressionTable, StressPoint
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import PermeabilityPoint, PermeabilityTable
from mudline.studies.growing_layer.documents import (
    GrowingLayer,
    GrowingLayerResult,
    GrowthHistory,
    GrowthProfile,
)

if TYPE_CHECKING:
    from mudline.engine.solver import Snapshot

_TABLE_ROWS = 400
_REFINEMENT = 2.0


def calculate(given: GrowingLayer, progress: Progress = silent) -> GrowingLayerResult:
    from mudline.engine.solver import solve  # loads numba, which is slow
    from mudline.forecasting.readout import read_cell

    layer = given.in_units("si")
    ends = np.cumsum([period.duration for period in layer.periods]).tolist()
    column = Column(
        materials=[_material(layer)],
        water_unit_weight=layer.water,
        horizon=ends[-1],
        base_resistance=0.0 if layer.base == "drained" else np.inf,
        fillings=[
            Filling(start, end, 0, layer.void_ratio, period.thickness)
            for period, start, end in zip(layer.periods, [0.0, *ends], ends, strict=False)
            if period.thickness
        ],
    )
    solution = solve(column, _REFINEMENT, ends, progress)
    series = read_cell(layer.name, column, solution, subsidence=0).series
    history = GrowthHistory(
        time=series.time,
        deposited=series.placed_height,
        thickness=series.fill_height,
        ultimate_thickness=series.placed_height - series.ultimate_settlement,
        degree=series.degree_of_consolidation,
    )
    profiles = [_profile(layer, snapshot) for snapshot in solution.snapshots]
    return GrowingLayerResult(units="si", history=history, profiles=profiles).in_units(given.units)


def _material(layer: GrowingLayer) -> CompleteMaterial:
    """The thesis's laws as close tables. The engine's stress counts from σ′0."""
    logs = np.linspace(0, np.log1p(1.001 * layer.weight / layer.initial_stress), _TABLE_ROWS)
    stress = layer.initial_stress * np.expm1(logs)
    void_ratio, permeability = layer.void_ratio_under(stress), layer.permeability_under(stress)
    # A law that flattens out repeats its void ratio in floating point.
    _, distinct = np.unique(-void_ratio.round(12), return_index=True)
    rows = np.column_stack([void_ratio, stress, permeability])[distinct].tolist()
    if len(rows) < 2:
        rows.append([layer.void_ratio - 1e-12, stress[-1], permeability[-1]])
    return CompleteMaterial(
        name="Deposit",
        specific_gravity=layer.specific_gravity,
        interpolation="linear",
        compressibility=CompressionTable.model_construct(
            points=[StressPoint.model_construct(void_ratio=e, stress=s) for e, s, _ in rows]
        ),
        permeability=PermeabilityTable.model_construct(
            points=[
                PermeabilityPoint.model_construct(void_ratio=e, permeability=k) for e, _, k in rows
            ]
        ),
    )


def _profile(layer: GrowingLayer, snapshot: "Snapshot") -> GrowthProfile:
    elements = snapshot.elements[snapshot.elements["solids"] > 0]
    solids, void_ratio = elements["solids"], elements["void_ratio"]
    thickness, stress = solids * (1 + void_ratio), elements["stress"].clip(0)
    weight = elements["stress"] + elements["excess"]
    return GrowthProfile(
        time=snapshot.time,
        pressure_degree=solids @ stress / (solids @ weight),
        height=np.cumsum(thickness) - thickness / 2,
        void_ratio=void_ratio,
        excess_pore_pressure=weight - stress,
        effective_stress=layer.initial_stress + stress,
        permeability=layer.permeability_under(stress),
        unit_weight=layer.water * (layer.specific_gravity + void_ratio) / (1 + void_ratio),
    )
