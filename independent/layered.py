"""The Laplace transform of consolidation in layers, inverted on Talbot's contour.

In each layer ∂u/∂t = cv·∂²u/∂z² + ∂σ/∂t, which the transform solves exactly, so the only unknowns
are the pressures on the interfaces. The top drains. The contour is that of Abate & Valkó (2004),
International Journal for Numerical Methods in Engineering 60(5), 979-993.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from independent import Cases, Floats

ACCURACY = 1e-6


@dataclass(frozen=True)
class _Ground:
    layers: list[tuple[float, float, float, float]]
    """From the top: thickness, cv, mv, and the share of the load that reaches the layer."""
    drained_base: bool
    points: int

    def _transfer(self, s: complex) -> NDArray[np.complex128]:
        """The transform of each layer's mean pressure, over that of the load."""
        thickness, cv, mv, share = np.transpose(self.layers)
        q = np.sqrt(s / cv)
        decay, half = np.exp(-q * thickness), np.tanh(q * thickness / 2)
        own, other = cv * mv * q / (1 - decay**2) * [1 + decay**2, -2 * decay]
        count = len(thickness)
        flow, inflow = np.zeros((count + 1, count + 1), complex), np.zeros(count + 1, complex)
        for i in range(count):
            flow[i : i + 2, i : i + 2] += [[own[i], other[i]], [other[i], own[i]]]
            inflow[i : i + 2] += (own[i] + other[i]) * share[i]
        u, free = np.zeros(count + 1, complex), slice(1, count + 1 - self.drained_base)
        u[free] = np.linalg.solve(flow[free, free], inflow[free])
        return np.asarray(share + (u[:-1] + u[1:] - 2 * share) * half / (q * thickness))

    def pressures(self, time: float, power: int = 1) -> Floats:
        """Each layer's mean, under a unit step (`power` 1) or a unit rate of loading (2)."""
        if time <= 0:
            return np.zeros(len(self.layers))
        angle, radius = np.pi * np.arange(1, self.points) / self.points, 0.4 * self.points / time
        cot = 1 / np.tan(angle)
        contour = radius * np.append(1, angle * (cot + 1j))
        weights = np.append(0.5, 1 + 1j * (angle + (angle * cot - 1) * cot))
        values = np.array([self._transfer(s) * np.exp(s * time) / s**power for s in contour])
        return np.asarray(radius / self.points * (weights @ values).real)

    def degree(self, *times: float) -> dict[float, float]:
        weights = [thickness * mv for thickness, _, mv, _ in self.layers]
        return {t: 1 - float(np.average(self.pressures(t), weights=weights)) for t in times}


def _embankment(points: int) -> Cases:
    """Table 6.1 of Malkoç (1985), loaded for 91 days, on a sealed base. kPa, by layer."""
    rows = [  # thickness (m), cv (1e-4 m²/day), k (1e-4 m/day) and loading (kPa/day)
        (0.5, 69.12, 8.64, 0.95),
        (0.5, 63.10, 8.64, 0.84),
        (1, 58.752, 8.64, 0.68),
        (1, 57.84, 6.912, 0.47),
        (2, 34.56, 0.864, 0.243),
        (1, 8.64, 0.78, 0.14),
        (4, 8.64, 1.728, 0.068),
    ]
    ground = _Ground([(h, 1e-4 * cv, k / cv, rate) for h, cv, k, rate in rows], False, points)
    return {
        f"embankment, day {day}": dict(
            enumerate(ground.pressures(day, 2) - ground.pressures(day - 91, 2), start=1)
        )
        for day in (91, 365, 3650)
    }


def solve(refinement: int) -> Cases:
    points, factors = 14 * refinement, (1, 10, 50, 100, 200, 500)
    slow, fast = (4, 1 / 25, 2.5, 1), (1, 1, 1, 1)
    four = [
        (10, 0.0411, 3.07e-3, 1),
        (20, 0.1918, 1.95e-3, 1),
        (30, 0.0548, 9.74e-4, 1),
        (20, 0.0686, 1.95e-3, 1),
    ]
    return {
        "Gray, slow on top": _Ground([slow, fast], False, points).degree(*factors),
        "Gray, fast on top": _Ground([fast, slow], False, points).degree(*factors),
        "Gray, both drained": _Ground([slow, fast], True, points).degree(*factors),
        "Schiffman & Stein": _Ground([*four], True, points).degree(740, 2930, 7195),
        **_embankment(points),
    }
