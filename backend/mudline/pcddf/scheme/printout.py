"""What the procedure reports."""

from dataclasses import dataclass

from mudline.core.arrays import Floats
from mudline.pcddf.scheme.mesh import Mesh


@dataclass(frozen=True)
class LayerState:
    """The fill or the foundation, node by node from its base upward."""

    initial_height: Floats
    height: Floats
    solids: Floats
    initial_void_ratio: Floats
    void_ratio: Floats
    final_void_ratio: Floats
    effective_stress: Floats
    static_pressure: Floats
    excess_pressure: Floats
    final_settlement: float
    base_gradient: float

    @property
    def pore_pressure(self) -> Floats:
        return self.static_pressure + self.excess_pressure

    @property
    def total_stress(self) -> Floats:
        return self.effective_stress + self.pore_pressure

    @property
    def settlement(self) -> float:
        return float(self.initial_height[-1] - self.height[-1])


@dataclass(frozen=True)
class Printout:
    time: float
    """Of the first step at or past the print time."""
    fill: LayerState
    foundation: LayerState | None
    desiccation_settlement: float


@dataclass(frozen=True)
class Totals:
    """One point of the history."""

    time: float
    fill_height: float
    placed_height: float
    desiccation_settlement: float
    foundation_settlement: float
    final_settlement: float
    final_foundation_settlement: float
    crust_depth: float


@dataclass(frozen=True)
class Solution:
    mesh: Mesh
    history: list[Totals]
    """A print time holds the printed state, though that is up to one step later."""
    printouts: list[Printout]
    """The initial state, then one for each print time, if they were asked for."""
    highest_working_void_ratio: float
    """On any ramp through a buried crust, or else the placed void ratio."""
    stalled_at: float | None
    """When drying first found no node that it could still dry."""
