"""The layers as arrays, and their settlement by Cc and Cr (Malkoç 1985, section 3). In SI."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.studies.foundation.documents import Foundation


@dataclass(frozen=True)
class Ground:
    """One entry for each layer, or for each of the elements that the layers are cut into."""

    thickness: Floats
    overburden: Floats
    preconsolidation: Floats
    compression_ratio: Floats
    """Cc/(1+e0)."""
    recompression_ratio: Floats
    cv: Floats
    recompression_cv: Floats
    horizontal_ratio: Floats
    influence: Floats

    @classmethod
    def of(cls, foundation: Foundation) -> "Ground":
        rows = [
            (
                layer.thickness,
                layer.overburden,
                layer.pc,
                layer.compression_index / (1 + layer.void_ratio),
                layer.cr / (1 + layer.void_ratio),
                layer.cv,
                layer.recompression_cv or layer.cv,
                layer.horizontal_ratio,
                layer.influence,
            )
            for layer in foundation.layers
        ]
        return cls(*np.array(rows).T)

    @property
    def initial_stress(self) -> Floats:
        """An underconsolidated layer carries only pc; its pore water carries the rest."""
        return np.minimum(self.overburden, self.preconsolidation)

    def stress_under(self, load: float) -> Floats:
        return self.overburden + self.influence * load

    def strain(self, stress: Floats, highest: Floats) -> Floats:
        """At `stress`, having carried `highest` on the way."""
        yielded = np.maximum(np.maximum(highest, stress) / self.preconsolidation, 1)
        plastic = (self.compression_ratio - self.recompression_ratio) * np.log10(yielded)
        return self.recompression_ratio * np.log10(stress / self.initial_stress) + plastic

    def strains_after(self, loads: Iterable[float]) -> Floats:
        """A row for no load and one after each change of load, if each consolidates fully."""
        stress = np.array([self.stress_under(total) for total in accumulate(loads, initial=0.0)])
        return self.strain(stress, np.maximum.accumulate(stress))

    def secants(self, load: float) -> tuple[Floats, Floats]:
        """The mv and the cv that stand for the whole path from the start to `load`."""
        start = self.initial_stress
        end = np.maximum(self.stress_under(load), start * (1 + 1e-6))
        virgin = np.maximum(end - self.preconsolidation, 0) / (end - start)
        mv = self.strain(end, end) / (end - start)
        return mv, 1 / (virgin / self.cv + (1 - virgin) / self.recompression_cv)

    def implied_permeability(self, load: float) -> Floats:
        """cv·γw·dε/dσ′, averaged over the stresses from the start to `load`."""
        start = self.initial_stress
        end = np.maximum(self.stress_under(load), start * (1 + 1e-6))
        bend = np.minimum(self.preconsolidation, end)
        elastic = self.recompression_cv * self.recompression_ratio * np.log10(bend / start)
        virgin = self.cv * self.compression_ratio * np.log10(end / bend)
        return WATER_UNIT_WEIGHT * (elastic + virgin) / (end - start)

    def cut(self) -> tuple["Ground", NDArray[np.intp]]:
        """Elements that thin toward each layer's faces, and the layer of each."""
        count = int(np.clip(800 // len(self.thickness), 12, 120))
        layer = np.repeat(np.arange(len(self.thickness)), count)
        elements = {field.name: getattr(self, field.name)[layer] for field in fields(self)}
        shares = -np.diff(np.cos(np.linspace(0, np.pi, count + 1))) / 2
        elements["thickness"] = np.outer(self.thickness, shares).ravel()
        return Ground(**elements), layer
