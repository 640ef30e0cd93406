"""The curves that the hand check reads: e against σ′, cv against e, and λ. All in SI."""

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.soil.compressibility import CompressionTable, StressPoint
from mudline.soil.material import CompleteMaterial
from mudline.soil.permeability import ConstantCv, PermeabilityPoint, PermeabilityTable
from mudline.studies.common.analysis.soil import Soil
from mudline.studies.hand_check.documents import CvPoint


class DesignSoil(Soil):
    def __init__(
        self,
        name: str,
        specific_gravity: float,
        compression: list[StressPoint],
        permeability: list[PermeabilityPoint],
        cv: list[CvPoint],
    ) -> None:
        # The tables were checked in the user's units; their bounds need not hold again in SI.
        measured = PermeabilityTable.model_construct(points=permeability)
        material = CompleteMaterial(
            name=name,
            specific_gravity=specific_gravity,
            compressibility=CompressionTable.model_construct(points=compression),
            permeability=measured if permeability else ConstantCv(cv=1),
        )
        super().__init__(material)
        self.placed_void_ratio = compression[0].void_ratio
        self.cv_table = sorted((point.void_ratio, point.cv) for point in cv)

    def design_cv(self, void_ratio: Floats) -> Floats:
        if not self.cv_table:
            return self.cv(self.stress(void_ratio))
        void_ratios, cvs = np.array(self.cv_table).T
        return np.exp(np.interp(void_ratio, void_ratios, np.log(cvs)))

    def fitted_lambda(self, low: float, high: float, *, through_e00: bool) -> float:
        """λ of equation 46, by least squares over the stresses that the layer will carry."""
        share = (np.arange(40) + 0.5) / 40
        void_ratio = self.void_ratio(low + (high - low) * share)

        def misfit(log_n: float) -> float:
            shape, fall = np.expm1(-np.exp(log_n) * share), void_ratio - self.placed_void_ratio
            if not through_e00:
                shape, fall = shape - shape.mean(), fall - fall.mean()
            return float(np.sum((fall - shape * (shape @ fall) / (shape @ shape)) ** 2))

        best = scipy.optimize.minimize_scalar(misfit, bounds=np.log([1e-3, 100]), method="bounded")
        return float(np.exp(best.x) / (high - low))

    def for_engine(self, highest_stress: float) -> CompleteMaterial:
        """The material, with the permeability that a cv table implies (equation 21)."""
        if not self.cv_table:
            return self.material
        densest = min(float(self.void_ratio(highest_stress)), 0.999 * self.placed_void_ratio)
        void_ratio = np.linspace(self.placed_void_ratio, densest, 200).reshape(-1, 10)
        storage = self.water_unit_weight * self.compressibility(self.stress(void_ratio))
        # The curve's slope wobbles between its rows, but permeability must fall with void ratio.
        logs = np.log(self.design_cv(void_ratio) * storage).mean(axis=1)
        logs = scipy.optimize.isotonic_regression(logs, increasing=False).x
        points = [
            PermeabilityPoint.model_construct(void_ratio=e, permeability=k)
            for e, k in zip(void_ratio.mean(axis=1).tolist(), np.exp(logs).tolist(), strict=True)
        ]
        return self.material.but(permeability=PermeabilityTable.model_construct(points=points))
