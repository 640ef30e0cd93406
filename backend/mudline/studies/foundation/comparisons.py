"""The simpler methods that Malkoç (1985) sets beside the layered solution. In SI."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np
import scipy

from mudline.core.arrays import Floats
from mudline.core.units import WATER_UNIT_WEIGHT
from mudline.soil.drains import smear_factor
from mudline.studies.common.analysis import marching
from mudline.studies.common.analysis.laplace import Complexes, ramp_response, step_response
from mudline.studies.common.analysis.slab import degree_transfer
from mudline.studies.foundation.layered import LayeredModel


def mean_cv(model: LayeredModel) -> float:
    """[m²/day] Weighted by thickness, each layer at its secant under the greatest load."""
    _, cv = model.layers.secants(model.peak_load)
    return float(np.average(cv, weights=model.layers.thickness))


def equivalent_cv(model: LayeredModel) -> float:
    """[m²/day] From the mean mv and harmonic mean k (equation 4.8), whatever the layers' order."""
    secant, _ = model.layers.secants(model.peak_load)
    conductivity, thickness = model.permeability / WATER_UNIT_WEIGHT, model.layers.thickness
    mv = np.average(secant * model.permeability / model.implied_permeability, weights=thickness)
    return float(1 / np.average(1 / conductivity, weights=thickness) / mv)


def one_layer_settlement(model: LayeredModel, cv: float, days: Floats) -> Floats:
    """[m] Terzaghi's solution for each change of load, superposed. For small strains."""
    layers = model.layers
    path = layers.thickness.sum() / (2 if model.foundation.base == "drained" else 1)
    sizes = np.diff(layers.strains_after(model.sizes) @ layers.thickness, prepend=0)
    durations = [0.0, *(load.duration for load in model.foundation.loads)]
    rate, settlement = cv / path**2, np.zeros_like(days)
    for size, start, duration in zip(sizes, [0.0, *model.starts], durations, strict=True):
        if size:
            settlement += size * ramp_response(
                degree_transfer, rate * (days - start), rate * duration
            )
    return settlement


def janbu_settlement(model: LayeredModel) -> Floats:
    """[m] On each of the model's days, by `strain_method` (Janbu 1965), with no drains."""
    _, cv = model.elements.secants(model.peak_load)
    strains = model.elements.strains_after(model.sizes)
    changes = np.diff(strains, axis=0)
    return strain_method(
        model.elements.thickness,
        cv,
        lambda day: strains[0] + model.applied(day) @ changes,
        model.foundation.base == "drained",
        model.days,
    )


def strain_method(
    thickness: Floats,
    cv: Floats,
    final_strain: Callable[[float], Floats],
    drained_base: bool,
    days: Floats,
) -> Floats:
    """Janbu's method: the strain still to come diffuses, and vanishes on a drained face.

    `days` start at 0.
    """
    resistance = thickness / (2 * cv)
    between = 1 / (resistance[1:] + resistance[:-1])
    outward = np.append(between, drained_base / resistance[-1])
    outward += np.append(1 / resistance[0], between)

    def implicit(day: float, weight: float, known: Floats) -> Floats:
        final = thickness * final_strain(day)
        *_, to_come, _ = scipy.linalg.lapack.dptsv(
            thickness + weight * outward, -weight * between, final - known
        )
        compression: Floats = final - thickness * to_come
        return compression

    compression, settlement = np.zeros_like(cv), [0.0]
    for start, end in pairwise(days.tolist()):
        compression = marching.step(implicit, compression, start, end)
        settlement.append(compression.sum())
    return np.array(settlement)


def equal_strain_degree(time_factor: Floats, n: float, s: float = 1, ratio: float = 1) -> Floats:
    """Barron's radial degree of consolidation at Th = ch·t/(2·re)²."""
    return -np.expm1(-8 * time_factor / smear_factor(n, s, ratio))


def free_strain_degree(time_factor: Floats, n: float, s: float = 1, ratio: float = 1) -> Floats:
    """The same where each ring of soil settles freely. The smeared zone only resists flow."""
    inner = s / n

    def transfer(p: Complexes) -> Complexes:
        outer = np.sqrt(p)
        at = outer * inner
        # Scaled Bessel functions, with what the scaling leaves over in the smaller product.
        mirror = (
            scipy.special.kve(1, outer)
            / scipy.special.ive(1, outer)
            * np.exp(at - outer + (at - outer).real)
        )
        value, slope = (
            scipy.special.kve(0, at) + mirror * scipy.special.ive(0, at),
            scipy.special.kve(1, at) - mirror * scipy.special.ive(1, at),
        )
        inflow = at * slope / (value + at * slope * ratio * math.log(s))
        degree: Complexes = 2 * inflow / (p * (1 - inner**2))
        return degree

    return step_response(transfer, 4 * time_factor).clip(0, 1)


def equivalent_ideal_n(factor: float) -> float:
    """The n at which a drain without smear has F(n) = ν. It may be infinite in floating point."""
    if factor > 30:
        return math.exp(factor + 0.75) if factor < 700 else math.inf
    return math.exp(
        scipy.optimize.brentq(lambda log: smear_factor(math.exp(log)) - factor, 1e-3, 32)
    )
