"""The explicit finite-difference steps, compiled.

Each node keeps the coefficients of its own segment of the soil table, so that a step is two
loops without searches, which the compiler turns into vector instructions.
"""

from typing import NamedTuple

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.compiled import entry_point, inner_kernel, kernel
from mudline.pcddf.scheme.problem import Soil
from mudline.pcddf.scheme.soil_functions import functions_of

# Columns of a segment. Each function has two: its value at a void ratio of zero, and its slope.
_FLOOR, _ALPHA, _BETA, _STRESS, _MOBILITY, _STIFFNESS = 0, 1, 3, 5, 7, 9
_KEPT = 5

# Rows of a layer's nodes. The first rows are a copy of the first columns of the node's segment.
VOID_RATIO, PREVIOUS, FINAL, ALPHA, BETA, _SEGMENT = range(_KEPT, _KEPT + 6)
NODE_ROWS = _SEGMENT + 1

# What the boundaries carry from one step to the next.
FILL_GRADIENT, GROUND_GRADIENT, BASE_EXCESS, BASE_LOAD, STRESS_OFFSET, BASE_CEILING = range(6)
BOUNDARY_VALUES = BASE_CEILING + 1


class Layer(NamedTuple):
    segments: Floats
    nodes: Floats
    spacing: float
    buoyant_weight: float


def segments_of(soil: Soil) -> Floats:
    """One row for each pair of table rows, and a level one for all that lies below the table."""
    functions, e = functions_of(soil), soil.void_ratio
    columns = [np.append(e[1:], -np.inf)]
    for values in (
        functions.alpha,
        functions.beta,
        soil.stress,
        functions.mobility,
        functions.stiffness,
    ):
        slope = np.append(np.diff(values) / np.diff(e), 0.0)
        columns += [values - slope * e, slope]
    return np.column_stack(columns)


@inner_kernel
def _segment_of(segments: Floats, void_ratio: float, guess: int) -> int:
    while guess > 0 and void_ratio >= segments[guess - 1, _FLOOR]:
        guess -= 1
    while void_ratio < segments[guess, _FLOOR]:
        guess += 1
    return guess


@inner_kernel
def _value(layer: Layer, node: int, function: int) -> float:
    void_ratio = layer.nodes[VOID_RATIO, node]
    row = _segment_of(layer.segments, void_ratio, int(layer.nodes[_SEGMENT, node]))
    return float(layer.segments[row, function] + layer.segments[row, function + 1] * void_ratio)


@inner_kernel
def _void_ratio_under(segments: Floats, stress: float) -> float:
    for row in range(len(segments) - 1):
        void_ratio = (stress - segments[row, _STRESS]) / segments[row, _STRESS + 1]
        if void_ratio >= segments[row, _FLOOR]:
            return float(void_ratio)
    return float(segments[len(segments) - 2, _FLOOR])


@inner_kernel
def _look_up(layer: Layer, node: int) -> None:
    nodes = layer.nodes
    void_ratio = nodes[VOID_RATIO, node]
    row = _segment_of(layer.segments, void_ratio, int(nodes[_SEGMENT, node]))
    nodes[_SEGMENT, node] = row
    for column in range(_KEPT):
        nodes[column, node] = layer.segments[row, column]
    nodes[ALPHA, node] = nodes[_ALPHA, node] + nodes[_ALPHA + 1, node] * void_ratio
    nodes[BETA, node] = nodes[_BETA, node] + nodes[_BETA + 1, node] * void_ratio


@entry_point
def look_up_nodes(layer: Layer, count: int) -> None:
    """Set α and β of the lowest `count` nodes from their void ratios."""
    for node in range(count):
        _look_up(layer, node)


@inner_kernel
def _stepped(
    below: float, here: float, above: float, alpha: float, drift: float, rate: float
) -> float:
    """Equation 1 in central differences. `drift` is γ′β + ∂α/∂z, times the spacing."""
    return here - rate * (0.5 * (above - below) * drift + (above - 2 * here + below) * alpha)


@inner_kernel
def _step_base(layer: Layer, gradient: float, rate: float) -> None:
    """An image node under the base carries the gradient of excess pore pressure."""
    nodes, weight = layer.nodes, layer.buoyant_weight
    here, above, alpha = nodes[PREVIOUS, 0], nodes[PREVIOUS, 1], nodes[ALPHA, 0]
    image = above + 2 * layer.spacing * (weight + gradient) / _value(layer, 0, _STIFFNESS)
    drift = weight * layer.spacing * nodes[BETA, 0] + nodes[ALPHA, 1] - alpha
    nodes[VOID_RATIO, 0] = max(_stepped(image, here, above, alpha, drift, rate), nodes[FINAL, 0])


@kernel
def _step_inside(layer: Layer, count: int, rate: float, is_fill: bool) -> None:
    """In the fill, a void ratio never rises, nor passes its final value."""
    nodes, weight = layer.nodes, layer.buoyant_weight * layer.spacing
    new, old, final = nodes[VOID_RATIO], nodes[PREVIOUS], nodes[FINAL]
    alpha, beta = nodes[ALPHA], nodes[BETA]
    for below in range(count - 2):
        node = below + 1
        drift = weight * beta[node] + 0.5 * (alpha[below + 2] - alpha[below])
        free = _stepped(old[below], old[node], old[below + 2], alpha[node], drift, rate)
        held = min(max(free, final[node]), old[node])
        held = held if new[node] > final[node] else new[node]
        new[node] = held if is_fill else free


@kernel
def _follow_falling(layer: Layer, count: int) -> None:
    """`look_up_nodes` for void ratios that cannot have risen, which seldom leave their segment."""
    nodes = layer.nodes
    void_ratio, previous, floor = nodes[VOID_RATIO], nodes[PREVIOUS], nodes[_FLOOR]
    alpha, alpha_at_zero, alpha_slope = nodes[ALPHA], nodes[_ALPHA], nodes[_ALPHA + 1]
    beta, beta_at_zero, beta_slope = nodes[BETA], nodes[_BETA], nodes[_BETA + 1]
    crossings = 0
    for node in range(count):
        here = void_ratio[node]
        crossings += here < floor[node]
        previous[node] = here
        alpha[node] = alpha_at_zero[node] + alpha_slope[node] * here
        beta[node] = beta_at_zero[node] + beta_slope[node] * here
    if crossings:
        for node in range(count):
            if void_ratio[node] < floor[node]:
                _look_up(layer, node)


@inner_kernel
def _join(fill: Layer, ground: Layer, boundary: Floats) -> None:
    """The foundation's top takes the fill's stress, and hands back the flow that leaves it."""
    top = ground.nodes.shape[1] - 1
    stress = _value(fill, 0, _STRESS)
    ground.nodes[VOID_RATIO, top] = _void_ratio_under(
        ground.segments, stress + boundary[STRESS_OFFSET]
    )
    gradient = (_value(ground, top - 1, _STRESS) - stress) / ground.spacing - ground.buoyant_weight
    mobilities = _value(ground, top, _MOBILITY) / _value(fill, 0, _MOBILITY)
    boundary[FILL_GRADIENT] = gradient * mobilities


@inner_kernel
def _leak(lowest: Layer, boundary: Floats, gradient: int, leakance: float) -> None:
    """The outflow follows the excess pore pressure of the step before."""
    if leakance < np.inf:
        boundary[gradient] = boundary[BASE_EXCESS] * leakance / _value(lowest, 0, _MOBILITY)
    boundary[BASE_EXCESS] = boundary[BASE_LOAD] - _value(lowest, 0, _STRESS)


@entry_point
def advance(
    fill: Layer,
    count: int,
    ground: Layer,
    boundary: Floats,
    leakance: float,
    step_over_water: float,
    steps: int,
) -> None:
    """Step the lowest `count` nodes of the fill, of which the top one stays as it is.

    `ground` has no nodes if there is no foundation.
    """
    ground_count = ground.nodes.shape[1]
    fill_rate = step_over_water / fill.spacing**2
    ground_rate = step_over_water / ground.spacing**2
    for step in range(steps):
        _step_base(fill, boundary[FILL_GRADIENT], fill_rate)
        if ground_count:
            _step_base(ground, boundary[GROUND_GRADIENT], ground_rate)
            ceiling = ground.nodes[FINAL, 0] if leakance == np.inf else boundary[BASE_CEILING]
            ground.nodes[VOID_RATIO, 0] = min(ground.nodes[VOID_RATIO, 0], ceiling)
            _join(fill, ground, boundary)
            _step_inside(ground, ground_count, ground_rate, False)
            for node in range(ground_count):
                ground.nodes[PREVIOUS, node] = ground.nodes[VOID_RATIO, node]
                _look_up(ground, node)
            _leak(ground, boundary, GROUND_GRADIENT, leakance)
        else:
            if leakance == np.inf:
                fill.nodes[VOID_RATIO, 0] = min(fill.nodes[PREVIOUS, 0], fill.nodes[FINAL, 0])
            _leak(fill, boundary, FILL_GRADIENT, leakance)
        _step_inside(fill, count, fill_rate, True)
        _follow_falling(fill, count - 1)
        # The base can swell, and the caller may have changed any node before the first step.
        for node in range(count if step == 0 else 1):
            _look_up(fill, node)
