"""Radial flow to a vertical drain under equal strain (Barron 1948, as given by Malkoç 1985)."""

import math
from typing import Literal


def influence_radius(spacing: float, pattern: Literal["triangular", "square"]) -> float:
    """re: radius of the circle with the area that one drain serves, in the unit of `spacing`."""
    area = spacing**2 * (math.sqrt(3) / 2 if pattern == "triangular" else 1.0)
    return math.sqrt(area / math.pi)


def smear_factor(n: float, s: float = 1.0, permeability_ratio: float = 1.0) -> float:
    """ν in U = 1 − exp(−8 Th/ν), where Th = ch·t/(2re)²: Malkoç (1985), Equation 5.9.

    For n = re/rw, s = rs/rw and kh/ks, with 1 ≤ s < n and no well resistance. With s = 1 it is
    the ideal drain's F(n), Equation 5.7. All are pure numbers.
    """
    undisturbed = n**2 * math.log(n / s) / (n**2 - s**2) - 0.75 + s**2 / (4 * n**2)
    return undisturbed + permeability_ratio * (1 - s**2 / n**2) * math.log(s)
