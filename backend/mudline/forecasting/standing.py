"""A cell with a history as plain layers on day 0, for methods that cannot forecast a past."""

import numpy as np

from mudline.engine.records import ProfileRow, Table
from mudline.forecasting.history import foundation_layers, meet_survey
from mudline.scenario import Scenario
from mudline.scenario.site import Cell, Layer

_FILL_LAYERS = 8
_OVERCONSOLIDATED = 1.05


def as_it_stands(scenario: Scenario, cell: Cell) -> Cell:
    """In SI. The old fill keeps its solids, less the sand; each foundation layer has one state."""
    if cell.history and cell.history.relief:  # one column must stand for the mean surface
        level = cell.but(history=cell.history.but(relief=[]))
        cells = [level if each is cell else each for each in scenario.site.cells]
        scenario, cell = scenario.but_unchecked(site=scenario.site.but(cells=cells)), level
    met = meet_survey(scenario, cell, refinement=1.0)
    column, snapshot = met.simulation.column, met.simulation.so_far().snapshots[-1]
    elements, edges = snapshot.elements, snapshot.edges
    fill = []
    for part in np.array_split(np.arange(snapshot.ground, len(elements)), _FILL_LAYERS):
        for soil in np.unique(elements["soil"][part]):
            own = part[elements["soil"][part] == soil]
            thickness = float(np.diff(edges)[own].sum())
            void_ratio = thickness / float(elements["solids"][own].sum()) - 1
            name = scenario.materials[soil].name
            fill.append(
                Layer.model_construct(material=name, thickness=thickness, void_ratio=void_ratio)
            )
    foundation = [
        _in_its_state(layer.material, float(edges[span.stop] - edges[span.start]), elements[span])
        for layer, span in zip(cell.foundation, foundation_layers(column, snapshot, 1), strict=True)
    ]
    return met.cell.but(
        history=None,
        floor_elevation=column.base_elevation + float(edges[snapshot.ground]),
        existing_fill=fill[::-1],
        foundation=foundation,
    )


def _in_its_state(material: str, thickness: float, elements: Table[ProfileRow]) -> Layer:
    stress, excess, greatest = (
        float(np.average(elements[field], weights=elements["solids"]))
        for field in ("stress", "excess", "preconsolidation_stress")
    )
    layer = Layer.model_construct(material=material, thickness=thickness)
    if greatest > _OVERCONSOLIDATED * stress:
        return layer.but(preconsolidation_stress=greatest)
    return layer.but(degree_of_consolidation=stress / (stress + excess) if excess > 0 else None)
