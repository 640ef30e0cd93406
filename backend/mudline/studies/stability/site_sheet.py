"""The screening of a scenario's dike laid out for reading."""

import numpy as np

from mudline.core.units import LENGTH, STRESS, UNIT_WEIGHT
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.scenario import Scenario
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.stability.documents import Screening, Stability, StabilityResult
from mudline.studies.stability.drawing import drawing, factor_text
from mudline.studies.stability.sheet import NOTES, judgement, slip_facts, slip_tables
from mudline.studies.stability.site_forecast import diked_cell
from mudline.studies.stability.site_screen import HIGHEST_RAISE

_SITE_NOTES = [
    "Each raise and lift is taken to go on at once. The ground at each place consolidates as a "
    "column of its own, under the loads as they spread with depth. Slips are sought outward with "
    "the pond full, and inward without it; those that do not reach the crest are passed over.",
    "The highest crest is for that one day, with the fill as it then stands. More fill behind a "
    "raise lowers its factor, so add the raise to the scenario and screen it again. "
    "A crest under the present one is the dike and its fill cut down, on the strength gained.",
]


def site_sheet(given: Stability, scenario: Scenario, result: StabilityResult) -> Sheet:
    assert result.time is not None
    required, start = given.required_factor, scenario.start_date
    now = next(each for each in result.history if each.time == result.time)
    worst = min(result.history, key=lambda each: each.factor_of_safety)
    when, factor = wording.whole_day(now.time, start), factor_text(now.factor_of_safety)
    verdict = (
        f"By this screening, on assumed strengths, the dike's {'least ' * (worst is now)}factor of "
        f"safety is {factor}, on {when}: {judgement(now.factor_of_safety, required)}."
    )
    if worst is not now:
        verdict += (
            f" It is least, at {factor_text(worst.factor_of_safety)}, on "
            f"{wording.whole_day(worst.time, start)}."
        )
    factor_fact, depth, _ = slip_facts(given, result)
    way = "outward" if result.slip.side == "left" else "into the cell"
    figures = [
        drawing(result, f"The dike and its critical circle on {when}", "The cell is on the right."),
        _through_time(result, required, TimePlot(start, result.history[-1].time)),
    ]
    if result.strength_profiles:
        figures.append(_strengths(result, when))
    return Sheet(
        title=given.name,
        verdict=verdict,
        facts=[
            factor_fact,
            _crest(result, now, required),
            depth.but(note=depth.note.replace(f"to the {result.slip.side}", way)),
        ],
        warnings=result.warnings,
        figures=figures,
        tables=[_history(scenario, result), *slip_tables(result)],
        notes=[_assumed(given, scenario, result), *_SITE_NOTES, *NOTES],
    )


def _crest(result: StabilityResult, now: Screening, required: float) -> Fact:
    label, units, crest = "Highest crest that day", result.units, result.highest_crest
    if crest is None:
        return Fact(label=label, value="None", note=f"not even a low dike keeps {required:g}")
    rise = crest - now.crest_elevation
    if rise > 0.999 * HIGHEST_RAISE * LENGTH.factor("si", units):
        return Fact(label=label, value="No limit found", note="the foundation sets no limit")
    return Fact(
        label=label,
        value=wording.length(crest, units),
        note=f"for {required:g}; {wording.length(abs(rise), units)} "
        f"{'over' if rise >= 0 else 'under'} the crest as it stands",
    )


def _through_time(result: StabilityResult, required: float, curves: TimePlot) -> Figure:
    days = np.array([each.time for each in result.history])
    factors = np.array([each.factor_of_safety for each in result.history])
    curves.add("Factor of safety", days, factors, plotting.BLUE, mode="lines+markers", width=1)
    curves.add("Required", days[[0, -1]], np.full(2, required), plotting.VERMILION, dash="dash")
    yaxis = axis("Factor of safety", rangemode="tozero")
    caption = "Each point is a search, just after that day's loads. The lines only join them."
    return curves.figure("factor", "Factor of safety through time", yaxis, caption)


def _strengths(result: StabilityResult, when: str) -> Figure:
    profiles, unit = result.strength_profiles, STRESS.unit(result.units)
    plotly = parts.profiles_plot(
        [each.place for each in profiles],
        [each.elevation for each in profiles],
        [
            (
                axis("Effective stress", unit, rangemode="tozero"),
                [each.effective_stress for each in profiles],
            ),
            (
                axis("Undrained strength", unit, rangemode="tozero"),
                [each.undrained_strength for each in profiles],
            ),
        ],
        axis("Elevation", LENGTH.unit(result.units)),
    )
    return Figure(key="strengths", title=f"The foundation's clay on {when}", plotly=plotly)


def _history(scenario: Scenario, result: StabilityResult) -> Table:
    rows = result.history
    headings: parts.Headings = {
        "crest_elevation": ("Crest", 2),
        "factor_of_safety": ("Factor of safety", 3),
    }
    return parts.table(
        "Through time",
        *parts.time_fields([each.time for each in rows], scenario.start_date),
        parts.text_field("Event", [each.event for each in rows]),
        *parts.row_fields(rows, headings, result.units),
    )


def _assumed(given: Stability, scenario: Scenario, result: StabilityResult) -> str:
    strengths, units = given.site_strengths, result.units
    dike = diked_cell(scenario.in_units(units), result.cell).dike
    assert dike
    width, slope, weight = dike.section(units)
    floor = ""
    if strengths.least_strength:
        floor = (
            f", at least {parts.quantity(strengths.least_strength, STRESS, units)} in the ground"
        )
    return (
        f"Strengths are assumed, not measured. Clay and fill: su = {strengths.strength_ratio:g}·σ′v"
        f"·OCR^{strengths.strength_exponent:g} (Ladd){floor}, from the forecast's effective "
        f"stresses. Free-draining layers: φ = {strengths.sand_friction_angle:g}°. The dike: c = "
        f"{parts.quantity(strengths.cohesion(units), STRESS, units)}, φ = "
        f"{strengths.dike_friction_angle:g}°, {parts.quantity(weight, UNIT_WEIGHT, units)}, with a "
        f"crest {wording.length(width, units)} wide and an outer slope of {slope:g}H:1V. The "
        "ground outside is level with the cell's floor."
    )
