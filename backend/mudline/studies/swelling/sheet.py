"""The swelling analysis laid out for reading."""

import numpy as np

from mudline.core.units import LENGTH, STRESS
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.swelling.documents import Swelling, SwellingResult

_NOTE = (
    "One-dimensional swelling under a surface that is cut away, after Koppula (1970). Water is "
    "always available at the surface. Suction is the shortfall from hydrostatic pressure under the "
    "new surface, so the cut unloads by its buoyant weight; the thesis uses the bulk weight."
)


def sheet(given: Swelling, result: SwellingResult) -> Sheet:
    history, units = result.history, given.units
    depth = wording.length(result.watched_depth, units)
    at_end = float(np.interp(given.cut_duration, history.time, history.suction))
    suction = parts.quantity(at_end, STRESS, units)
    relief = parts.quantity(result.relief, STRESS, units)
    halving, later = "Past the horizon", "More than half of it is still there at the horizon."
    if result.half_time is not None:
        halving = parts.about(result.half_time)
        later = f"Half of it has gone {halving} later."
    if result.half_time == 0:
        later = "The soil swells as fast as it is cut."
    verdict = f"When the cut ends, the suction {depth} under its floor is {suction}. {later}"
    facts = [
        Fact(label="Suction when the cut ends", value=suction, note=f"of {relief} taken off"),
        Fact(label="Time to halve", value=halving, note="from the end of the cut"),
    ]
    if history.heave is not None:
        heave, share = (
            parts.quantity(history.heave[-1], LENGTH, units),
            history.heave[-1] / given.cut_depth,
        )
        verdict += f" The floor heaves {heave} {parts.by(given.last_day, given)}."
        note = f"{parts.percent(share)} of the cut"
        if result.ultimate_heave is not None:
            note += f"; {parts.quantity(result.ultimate_heave, LENGTH, units)} in the end"
        facts.append(Fact(label="Heave", value=heave, note=note))
    return Sheet(
        title=given.name,
        verdict=verdict,
        facts=facts,
        warnings=result.warnings,
        figures=[_history(given, result), _profiles(given, result)],
        tables=[_table(given, result)],
        notes=[_NOTE],
    )


def _history(given: Swelling, result: SwellingResult) -> Figure:
    history, curves = result.history, TimePlot(given.start_date, given.last_day)
    name = f"Suction {wording.length(result.watched_depth, given.units)} under the surface"
    curves.add(name, history.time, history.suction, plotting.BLUE)
    yaxis = axis("Suction", STRESS.unit(given.units), rangemode="tozero")
    if history.heave is None:
        return curves.figure("suction", "Suction", yaxis)
    curves.add("Heave", history.time, history.heave, plotting.VERMILION, yaxis="y2")
    heave = axis("Heave", LENGTH.unit(given.units), domain=[0.66, 1], hoverformat=".3~r")
    return curves.figure(
        "suction", "Suction and heave", {**yaxis, "domain": [0, 0.58]}, yaxis2=heave, height=520
    )


def _profiles(given: Swelling, result: SwellingResult) -> Figure:
    profiles = [result.profiles[index] for index in parts.few(len(result.profiles))]
    deepest = given.remaining_thickness or max(2 * given.cut_depth, 2 * result.watched_depth)
    depth = deepest * np.linspace(0, 1, 101) ** 2
    unit = STRESS.unit(given.units)
    titles = {"excess_pore_pressure": "Excess pore pressure", "pore_pressure": "Pore pressure"}
    panels = [
        (
            axis(title, unit),
            [np.interp(depth, each.depth, getattr(each, name)) for each in profiles],
        )
        for name, title in titles.items()
    ]
    plotly = parts.profiles_plot(
        [parts.when(profile.time, given) for profile in profiles],
        [depth] * len(profiles),
        panels,
        axis("Depth under the surface", LENGTH.unit(given.units), autorange="reversed"),
    )
    return Figure(key="profiles", title="Pore pressure under the cut", plotly=plotly)


def _table(given: Swelling, result: SwellingResult) -> Table:
    days = np.union1d(given.report_days, [given.cut_duration])
    headings = {
        "cut_depth": ("Cut so far", 2),
        "suction": ("Suction", 1),
        "share_of_hydrostatic": ("Pore pressure over hydrostatic %", 1),
        "heave": ("Heave", 4),
    }
    return parts.table(
        "Suction in time",
        *parts.time_fields(days, given.start_date),
        *parts.history_fields(result.history, days, headings, given.units),
        note=f"Pressures are at a depth of {wording.length(result.watched_depth, given.units)}.",
    )
