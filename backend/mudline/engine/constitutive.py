"""How one cell answers an effective stress: its void ratio and its resistance to flow."""

import math

from mudline.core.compiled import inner_kernel, kernel
from mudline.engine.records import Record, Records

ROUNDING = 2e-15
"""Stress is overburden less excess pressure, so it is blurred by this share of the overburden."""

_LEAST_CREEP = 1e-5


@inner_kernel
def segment_at_stress(segments: Records, soil: Record, stress: float, hint: int) -> int:
    """A cell seldom moves far along its curve, so last time's segment is tried first."""
    low, high = soil.first, soil.last
    if segments[hint].stress <= stress:
        if hint == high or stress < segments[hint + 1].stress:
            return hint
        low = hint + 1
        if low + 3 < high and stress < segments[low + 4].stress:
            high = low + 3
    else:
        high = max(hint - 1, low)
        if high - 3 > low and segments[high - 3].stress <= stress:
            low = high - 3
    while low < high:
        middle = (low + high + 1) >> 1
        if segments[middle].stress <= stress:
            low = middle
        else:
            high = middle - 1
    return int(low)


@inner_kernel
def segment_at_void(segments: Records, soil: Record, void_ratio: float, hint: int) -> int:
    low, high = soil.first, soil.last
    if segments[hint].void_ratio >= void_ratio:
        if hint == high or void_ratio > segments[hint + 1].void_ratio:
            return hint
        low = hint + 1
    else:
        high = max(hint - 1, low)
    while low < high:
        middle = (low + high + 1) >> 1
        if segments[middle].void_ratio >= void_ratio:
            low = middle
        else:
            high = middle - 1
    return int(low)


@kernel
def virgin_void_ratio(segments: Records, soil: Record, stress: float) -> float:
    segment = segments[segment_at_stress(segments, soil, stress, soil.first)]
    return float(segment.void_ratio + segment.slope * max(stress - segment.stress, 0.0))


@kernel
def virgin_stress(segments: Records, soil: Record, void_ratio: float) -> float:
    """The stress that first presses the soil down to `void_ratio`."""
    segment = segments[segment_at_void(segments, soil, void_ratio, soil.first)]
    if segment.slope == 0.0 or void_ratio >= segment.void_ratio:
        return float(segment.stress)
    return float(segment.stress + (void_ratio - segment.void_ratio) / segment.slope)


@kernel
def set_free_state(
    cell: Record, segments: Records, soil: Record, free_void: float, stress: float
) -> None:
    """Give a cell's free soil this void ratio, and as much of this stress as it can carry."""
    cell.stress = min(stress, virgin_stress(segments, soil, free_void))
    cell.stress_rate = 0.0
    cell.segment = segment_at_stress(segments, soil, cell.stress, soil.first)
    cell.free_void = free_void
    cell.plastic_void = free_void - soil.rebound * virgin_void_ratio(segments, soil, cell.stress)
    cell.yield_stress = virgin_stress(segments, soil, cell.plastic_void / (1.0 - soil.rebound))
    cell.void_ratio = free_void + cell.crust_share * min(cell.crust_void - free_void, 0.0)


@kernel
def creep_slope(cell: Record, segments: Records, soil: Record) -> float:
    """Cα/ln 10: a fixed share of the curve's own slope at the cell's yield stress."""
    if soil.creep == 0.0 or cell.yield_stress <= segments[soil.first].stress:
        return 0.0
    index = min(segment_at_stress(segments, soil, cell.yield_stress, cell.segment), soil.last - 1)
    low, high = segments[index], segments[index + 1]
    share = min((cell.yield_stress - low.stress) / (high.stress - low.stress), 1.0)
    slope = soil.creep * (low.log_slope + share * (high.log_slope - low.log_slope))
    return float(slope) if slope > _LEAST_CREEP else 0.0


@kernel
def set_creep_yield(trial: Record, segments: Records, soil: Record) -> None:
    """Creep over a stage moves the stress at which the soil turns soft.

    In a short stage that is where it regains the virgin curve; in a long one, where ω = 1.
    """
    log_time = trial.creep_log_time
    shift = trial.creep_slope * (log_time - 1.0 if log_time > 0.0 else -math.exp(log_time))
    yield_void = (trial.plastic_void + shift) / (1.0 - soil.rebound)
    trial.yield_stress = virgin_stress(segments, soil, yield_void)


@kernel
def _wright_omega(x: float) -> float:
    """The root of ω + ln ω = x."""
    if x < -36.0:
        return math.exp(max(x, -700.0))
    omega = math.log1p(math.exp(x)) if x < 2.0 else x - math.log(x)
    for _ in range(3):
        miss = (x - omega - math.log(omega)) / (1.0 + omega)
        omega *= 1.0 + miss / (1.0 - 0.5 * miss / (1.0 + omega))
    return omega


@inner_kernel
def _resistivity(segment: Record, void_ratio: float, void_slope: float) -> tuple[float, float]:
    value = 1.0 / (segment.mobility + segment.mobility_slope * (void_ratio - segment.void_ratio))
    return value, -value * value * segment.mobility_slope * void_slope


@inner_kernel
def _free_void_ratio(
    trial: Record, soil: Record, virgin: float, virgin_slope: float, yielding: bool
) -> tuple[float, float]:
    """Elastic under the yield stress, on the virgin curve past it, and creeping below both."""
    elastic = trial.plastic_void + soil.rebound * virgin
    if trial.creep_slope <= 0.0:
        return min(elastic, virgin), virgin_slope if yielding else soil.rebound * virgin_slope
    # The creep rate falls tenfold for each Cα that the soil lies under its virgin curve.
    omega = _wright_omega(trial.creep_log_time - (virgin - elastic) / trial.creep_slope)
    trial.creep = trial.creep_slope * omega
    if elastic - trial.creep >= virgin or (yielding and trial.creep_log_time <= 0.0):
        trial.creep = trial.creep_slope * math.exp(trial.creep_log_time)
        return min(virgin, elastic), virgin_slope
    softness = soil.rebound + (1.0 - soil.rebound) * omega / (1.0 + omega)
    return elastic - trial.creep, softness * virgin_slope


@inner_kernel
def respond(cell: Record, trial: Record, segments: Records, soil: Record, cracked: bool) -> None:
    """Set the trial's void ratio and resistivity, and their slopes, from its excess pressure."""
    stress = trial.overburden - trial.excess
    blurred = stress + ROUNDING * abs(trial.overburden)
    trial.segment = segment_at_stress(segments, soil, blurred, trial.segment)
    segment = segments[trial.segment]
    virgin_slope = segment.slope if blurred >= segment.stress else 0.0
    virgin = segment.void_ratio + virgin_slope * (stress - segment.stress)

    free, slope = _free_void_ratio(trial, soil, virgin, virgin_slope, blurred >= trial.yield_stress)
    if free < segments[soil.last].void_ratio:
        free, slope = segments[soil.last].void_ratio, 0.0
    trial.void_segment = (
        trial.segment
        if free == virgin
        else segment_at_void(segments, soil, free, trial.void_segment)
    )
    resistivity, resistivity_slope = _resistivity(segments[trial.void_segment], free, slope)
    trial.virgin_void, trial.free_void = virgin, free

    share = cell.crust_share
    if share > 0.0:
        locked = cell.crust_void < free and blurred < cell.crust_stress
        if cracked:
            crust, crust_slope = _resistivity(segment, virgin, virgin_slope)
        elif locked:
            at = segment_at_void(segments, soil, cell.crust_void, trial.segment)
            crust, crust_slope = _resistivity(segments[at], cell.crust_void, 0.0)
        else:
            crust, crust_slope = resistivity, resistivity_slope
        resistivity = share * crust + (1.0 - share) * resistivity
        resistivity_slope = share * crust_slope + (1.0 - share) * resistivity_slope
        free = share * min(cell.crust_void, free) + (1.0 - share) * free
        if locked:
            slope *= 1.0 - share
    trial.void_ratio, trial.void_slope = free, slope
    trial.resistivity, trial.resistivity_slope = resistivity, resistivity_slope


@inner_kernel
def adopt(cell: Record, trial: Record, segments: Records, soil: Record) -> None:
    """Make the trial the cell's state, and its history."""
    cell.solids = trial.solids
    cell.stress = trial.overburden - trial.excess
    cell.segment = trial.segment
    cell.void_ratio, cell.free_void = trial.void_ratio, trial.free_void
    cell.plastic_void = trial.free_void - soil.rebound * trial.virgin_void
    if trial.creep_slope > 0.0:
        cell.yield_stress = virgin_stress(segments, soil, cell.plastic_void / (1.0 - soil.rebound))
    else:
        cell.yield_stress = max(trial.yield_stress, cell.stress)
    if cell.crust_void >= cell.free_void:
        cell.crust_share = 0.0
