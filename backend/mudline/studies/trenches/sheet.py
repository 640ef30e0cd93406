"""The trench analysis laid out for reading."""

from mudline.core.units import LENGTH, STRESS
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.trenches.documents import Trenches, TrenchesResult

_NOTE = (
    "Two-dimensional small-strain consolidation after Koppula (1970), in closed form. The top "
    "drains, and the trenches cut through the whole layer. They only shorten the drainage path: "
    "drying and the weight of a lowered water table are left out."
)
_LINEAR = (
    "Without an initial stress the soil is linear. The degree of settlement holds at any load, but "
    "the pore pressures are too low for a large one: where the stress rises fivefold, 35% of the "
    "pressure has gone when half the settlement has come."
)
_DAVIS_RAYMOND = (
    "The soil is Davis and Raymond's: void ratio is linear in log σ′ and cv is constant. Pore "
    "pressure, and so the gain in strength, then lags behind settlement."
)


def sheet(given: Trenches, result: TrenchesResult) -> Sheet:
    figures = [_degrees(given, result)]
    if result.spacing:
        figures.append(_contours(given, result))
    return Sheet(
        title=given.name,
        verdict=_verdict(given, result),
        facts=parts.target_facts(given, result.target) + _facts(given, result),
        warnings=result.warnings,
        figures=figures,
        tables=[_table(given, result)],
        notes=[_NOTE, _DAVIS_RAYMOND if given.initial_stress else _LINEAR],
    )


def _verdict(given: Trenches, result: TrenchesResult) -> str:
    sentences = [parts.target_verdict(given, result.target, "trenches")] if result.target else []
    if given.spacing:
        last = result.milestones[-1]
        sentences.append(
            f"With trenches {wording.length(given.spacing, given.units)} apart, {last.degree:.0%} "
            f"of the settlement takes {parts.about(last.time)}, against "
            f"{parts.about(last.unaided_time)} without them."
        )
    return " ".join(sentences)


def _facts(given: Trenches, result: TrenchesResult) -> list[Fact]:
    facts = [
        Fact(
            label=f"Time to {each.degree:.0%}",
            value=parts.about(each.time),
            note=f"{parts.about(each.unaided_time)} without trenches",
        )
        for each in result.milestones
    ]
    if result.impedance is not None:
        half = result.milestones[0]
        note = f"50% takes {half.time / half.open_face_time:.2f} times as long as with an open face"
        value = wording.number(round(result.impedance, 6))
        facts.append(Fact(label="Impedance factor λ", value=value, note=note))
    if result.ultimate_settlement is not None:
        value = wording.length(result.ultimate_settlement, given.units)
        facts.append(Fact(label="Ultimate settlement", value=value))
    return facts


def _degrees(given: Trenches, result: TrenchesResult) -> Figure:
    history, curves = result.history, TimePlot(given.start_date, given.last_day)
    shown = [
        (result.spacing, "With trenches", history.degree, plotting.BLUE, "solid"),
        (result.impedance, "With an open face", history.open_face_degree, plotting.GREEN, "dot"),
        (True, "Without trenches", history.unaided_degree, plotting.INK, "dash"),
        (
            given.initial_stress,
            "Pore pressure dissipated",
            history.pressure_degree,
            plotting.SKY,
            "dashdot",
        ),
    ]
    for wanted, name, degree, color, dash in shown:
        if wanted:
            curves.add(name, history.time, 100 * degree, color, dash=dash)
    parts.mark_target(curves, given)
    return curves.figure("consolidation", "Degree of consolidation", parts.degree_axis())


def _contours(given: Trenches, result: TrenchesResult) -> Figure:
    unit = LENGTH.unit(given.units)
    plotly = parts.contour_plot(
        [parts.day_label(each.time, given) for each in result.fields],
        [
            [parts.grid(result.distance, result.height, each.excess_pore_pressure)]
            for each in result.fields
        ],
        f"u ({STRESS.unit(given.units)})",
        first=0,
        xaxis=axis("Distance from one trench to the next", unit),
        yaxis=axis("Height", unit),
    )
    return Figure(key="pressure", title="Excess pore pressure between trenches", plotly=plotly)


def _table(given: Trenches, result: TrenchesResult) -> Table:
    headings: parts.Headings = {
        "time_factor": ("T", None),
        "degree": ("U %", 1),
        "midway_degree": ("U midway %", 1),
        "unaided_degree": ("U without trenches %", 1),
        "pressure_degree": ("Pore pressure dissipated %", 1),
        "highest_pressure": ("Highest u", 1),
        "settlement": ("Settlement", 3),
    }
    return parts.table(
        "Consolidation in time",
        *parts.time_fields(given.report_days, given.start_date),
        *parts.history_fields(result.history, given.report_days, headings, given.units),
        note="U is the degree of settlement. T = ch·t/H², with H half the spacing.",
    )
