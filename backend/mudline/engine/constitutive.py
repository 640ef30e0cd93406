"""One element's void ratio and resistance to flow at an effective stress.

Stresses are in kPa and times in days. Each curve is a table of straight segments (`soil.curve`),
and the soil is rigid beyond its ends. Creep follows Brandenberg (2017); see docs/theory.md.
"""

import math

from mudline.core.compiled import inner_kernel, kernel
from mudline.engine.records import Element, Segment, Soil, Table, Trial

ROUNDOFF = 2e-15
"""Stress is overburden less excess pressure, so its round-off is this share of the overburden."""

_LEAST_CREEP = 1e-5


@inner_kernel
def segment_at_stress(segments: Table[Segment], soil: Soil, stress: float, hint: int) -> int:
    """An element seldom moves far along its curve, so last time's segment is tried first."""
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
    return low


@inner_kernel
def segment_at_void(segments: Table[Segment], soil: Soil, void_ratio: float, hint: int) -> int:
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
    return low


@kernel
def virgin_void_ratio(segments: Table[Segment], soil: Soil, stress: float) -> float:
    """The void ratio on first loading to `stress` [kPa]; the curve's highest, at low stress."""
    segment = segments[segment_at_stress(segments, soil, stress, soil.first)]
    return segment.void_ratio + segment.slope * max(stress - segment.stress, 0.0)


@kernel
def virgin_stress(segments: Table[Segment], soil: Soil, void_ratio: float) -> float:
    """The effective stress [kPa] that first presses the soil down to `void_ratio`."""
    segment = segments[segment_at_void(segments, soil, void_ratio, soil.first)]
    if segment.slope == 0.0 or void_ratio >= segment.void_ratio:
        return segment.stress
    return segment.stress + (void_ratio - segment.void_ratio) / segment.slope


@kernel
def set_free_state(
    element: Element, segments: Table[Segment], soil: Soil, free_void: float, stress: float
) -> None:
    """Give an element's free soil this void ratio, and as much of this stress as it can carry."""
    element.stress = min(stress, virgin_stress(segments, soil, free_void))
    element.stress_rate = 0.0
    element.segment = segment_at_stress(segments, soil, element.stress, soil.first)
    element.void_segment = element.segment
    element.free_void = free_void
    element.plastic_void = free_void - soil.rebound * virgin_void_ratio(
        segments, soil, element.stress
    )
    element.yield_stress = virgin_stress(
        segments, soil, element.plastic_void / (1.0 - soil.rebound)
    )
    element.void_ratio = free_void + element.crust_share * min(element.crust_void - free_void, 0.0)


@kernel
def creep_slope(element: Element, segments: Table[Segment], soil: Soil) -> float:
    """Cα/ln 10: a fixed share of the curve's own slope at the element's yield stress."""
    if soil.creep == 0.0 or element.yield_stress <= segments[soil.first].stress:
        return 0.0
    index = min(
        segment_at_stress(segments, soil, element.yield_stress, element.segment), soil.last - 1
    )
    low, high = segments[index], segments[index + 1]
    share = min((element.yield_stress - low.stress) / (high.stress - low.stress), 1.0)
    slope = soil.creep * (low.log_slope + share * (high.log_slope - low.log_slope))
    return slope if slope > _LEAST_CREEP else 0.0


@kernel
def set_creep_yield(trial: Trial, segments: Table[Segment], soil: Soil) -> None:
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
def _resistivity(segment: Segment, void_ratio: float, void_slope: float) -> tuple[float, float]:
    """γw(1+e)/k [kPa·day/m²], and the slope of its logarithm by effective stress."""
    value = 1.0 / (segment.mobility + segment.mobility_slope * (void_ratio - segment.void_ratio))
    return value, value * (-segment.mobility_slope * void_slope)


@inner_kernel
def _free_void_ratio(
    trial: Trial, soil: Soil, virgin: float, virgin_slope: float, yielding: bool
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
def respond(
    element: Element, trial: Trial, segments: Table[Segment], soil: Soil, cracked: bool
) -> None:
    """Set the trial's void ratio and resistivity, and their slopes, from its excess pressure."""
    stress = trial.overburden - trial.excess
    stress_bound = stress + ROUNDOFF * abs(trial.overburden)
    trial.segment = segment_at_stress(segments, soil, stress_bound, trial.segment)
    segment = segments[trial.segment]
    virgin_slope = segment.slope if stress_bound >= segment.stress else 0.0
    virgin = segment.void_ratio + virgin_slope * (stress - segment.stress)

    free, slope = _free_void_ratio(
        trial, soil, virgin, virgin_slope, stress_bound >= trial.yield_stress
    )
    if free < segments[soil.last].void_ratio:
        free, slope = segments[soil.last].void_ratio, 0.0
    trial.void_segment = (
        trial.segment
        if free == virgin
        else segment_at_void(segments, soil, free, trial.void_segment)
    )
    resistivity, tightening = _resistivity(segments[trial.void_segment], free, slope)
    trial.virgin_void, trial.free_void = virgin, free

    share = element.crust_share
    if share > 0.0:
        locked = element.crust_void < free and stress_bound < element.crust_stress
        if cracked:
            crust, crust_tightening = _resistivity(segment, virgin, virgin_slope)
        elif locked:
            at = segment_at_void(segments, soil, element.crust_void, trial.segment)
            crust, crust_tightening = _resistivity(segments[at], element.crust_void, 0.0)
        else:
            crust, crust_tightening = resistivity, tightening
        crust, rest = share * crust, (1.0 - share) * resistivity
        resistivity = crust + rest
        tightening = (crust * crust_tightening + rest * tightening) / resistivity
        free = share * min(element.crust_void, free) + (1.0 - share) * free
        if locked:
            slope *= 1.0 - share
    trial.void_ratio, trial.void_slope = free, slope
    trial.resistivity, trial.tightening = resistivity, tightening


@inner_kernel
def adopt(element: Element, trial: Trial, segments: Table[Segment], soil: Soil) -> None:
    """Make the trial the element's state, and its history."""
    element.solids = trial.solids
    element.stress = trial.overburden - trial.excess
    element.segment, element.void_segment = trial.segment, trial.void_segment
    element.void_ratio, element.free_void = trial.void_ratio, trial.free_void
    element.plastic_void = trial.free_void - soil.rebound * trial.virgin_void
    if trial.creep_slope > 0.0:
        element.yield_stress = virgin_stress(
            segments, soil, element.plastic_void / (1.0 - soil.rebound)
        )
    else:
        element.yield_stress = max(trial.yield_stress, element.stress)
    if element.crust_void >= element.free_void:
        element.crust_share = 0.0
