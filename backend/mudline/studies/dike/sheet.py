"""The dike analysis laid out for reading."""

from typing import Literal

import numpy as np

from mudline.core.units import LENGTH, STRESS
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, line, rounded
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.dike.documents import Construction, Dike, DikeField, DikeResult

_DISCLAIMER = "This is not a stability analysis: it does not say whether the dike will stand."
_NOTES = [
    "Two-dimensional small-strain consolidation of a growing embankment, after Koppula (1970). "
    "The crest and faces drain. The foundation, and seepage from the pond, are left out.",
    "r_u is the pore pressure over the weight of the fill straight above. Its mean sums each over "
    "the section. A slip surface through the wettest zone meets a higher value, so take the limit "
    "from a stability analysis that uses the same mean, and check the contours.",
]
_STIFFENS = (
    "The fill's compressibility and permeability both fall as its effective stress rises from the "
    "initial one, so that cv holds (Davis and Raymond 1965)."
)
_LINEAR = "The fill keeps one compressibility and one permeability, whatever its stress."


def sheet(given: Dike, result: DikeResult) -> Sheet:
    figures = [
        _ru_history(given, result),
        _contours(given, result, "pore_pressure"),
        _contours(given, result, "ru"),
    ]
    tables = [_stages(given, "Stages as planned", result.planned)]
    if result.with_waits and _waited(result.with_waits):
        tables.append(_stages(given, "Stages with waits", result.with_waits))
    if given.piezometers:
        figures.append(_piezometer_figure(given, result.planned))
        tables.append(_piezometer_table(given, result.planned))
    return Sheet(
        title=given.name,
        verdict=f"{_verdict(given, result)} {_DISCLAIMER}",
        facts=_facts(given, result),
        warnings=result.warnings,
        figures=figures,
        tables=tables,
        notes=[*_NOTES, _STIFFENS if given.initial_stress else _LINEAR],
    )


def _waited(construction: Construction) -> float:
    return sum(stage.wait for stage in construction.stages)


def _verdict(given: Dike, result: DikeResult) -> str:
    peak = f"As planned, the mean r_u peaks at {result.planned.history.mean_ru.max():.3f}"
    if given.ru_limit is None:
        return f"{peak}."
    if result.with_waits is None:
        return f"{peak}, within the limit of {given.ru_limit:g}."
    peak += f", over the limit of {given.ru_limit:g}."
    stages = list(enumerate(result.with_waits.stages, start=1))
    if broken := [row for row, stage in stages if not stage.keeps_limit]:
        return f"{peak} No wait keeps stage {broken[0]} under it."
    waits = [(row, stage.wait) for row, stage in stages if stage.wait]
    if len(waits) > 3:
        total = parts.about(_waited(result.with_waits))
        return f"{peak} To keep it, add {len(waits)} waits, of {total} in all."
    listed = wording.listed(
        [f"{wording.counted(round(wait), 'day')} before stage {row}" for row, wait in waits]
    )
    return f"{peak} To keep it, wait a further {listed}."


def _facts(given: Dike, result: DikeResult) -> list[Fact]:
    history = result.planned.history
    peak, highest = history.mean_ru.argmax(), history.highest_pressure.argmax()
    facts = [
        Fact(
            label="Highest mean r_u",
            value=f"{history.mean_ru[peak]:.3f}",
            note=f"on {parts.day_label(history.time[peak], given)}",
        ),
        Fact(
            label="Highest pore pressure",
            value=parts.quantity(history.highest_pressure[highest], STRESS, given.units),
            note=f"on {parts.day_label(history.time[highest], given)}",
        ),
        Fact(label="Final height", value=wording.length(given.height, given.units)),
    ]
    if result.with_waits and (waited := _waited(result.with_waits)):
        note = f"added to a plan of {parts.about(history.time[-1])}"
        facts.append(Fact(label="Waiting", value=parts.about(waited), note=note))
    return facts


def _ru_history(given: Dike, result: DikeResult) -> Figure:
    plans = {"As planned": (result.planned.history, plotting.VERMILION)}
    if result.with_waits and _waited(result.with_waits):
        plans["With waits"] = (result.with_waits.history, plotting.BLUE)
    span = max(history.time[-1] for history, _ in plans.values())
    curves = TimePlot(given.start_date, span)
    for name, (history, color) in plans.items():
        curves.add(name, history.time, history.mean_ru, color, legendgroup=name)
        crest: Json = {"legendgroup": name, "showlegend": False, "yaxis": "y2"}
        curves.add(f"Crest, {name.lower()}", history.time, history.height, color, **crest)
    if given.ru_limit:
        curves.add(
            "Limit",
            np.array([0, span]),
            np.full(2, given.ru_limit),
            plotting.INK,
            dash="dash",
            width=1,
        )
    return curves.figure(
        "mean-ru",
        "Crest height and mean pore pressure ratio",
        axis("Mean r_u", domain=[0, 0.66], rangemode="tozero", hoverformat=".3f"),
        yaxis2=axis("Crest", LENGTH.unit(given.units), domain=[0.74, 1], rangemode="tozero"),
        height=520,
    )


def _contours(given: Dike, result: DikeResult, name: Literal["pore_pressure", "ru"]) -> Figure:
    unit, is_ratio = LENGTH.unit(given.units), name == "ru"
    plotly = parts.contour_plot(
        [parts.day_label(each.time, given) for each in result.fields],
        [
            [_grid(given, result, each, is_ratio), *_overlays(given, each.crest)]
            for each in result.fields
        ],
        "r_u" if is_ratio else f"u ({STRESS.unit(given.units)})",
        first=int(np.argmax([stage.highest_pressure for stage in result.planned.stages])),
        xaxis=axis("Distance from the left toe", unit, range=[0, given.base_width], showgrid=False),
        yaxis=axis("Height", unit, range=[0, 1.03 * given.height], showgrid=False),
    )
    caption = "As planned, at the end of each stage. The two axes are not to the same scale."
    return Figure(
        key="ru" if is_ratio else "pressure",
        title="Pore pressure ratio r_u" if is_ratio else "Pore pressure",
        caption=f"{caption} Values over 1 are drawn as 1." if is_ratio else caption,
        plotly=plotly,
    )


def _grid(given: Dike, result: DikeResult, field: DikeField, is_ratio: bool) -> Json:
    """With a row on the base and one on the crest, so that the colours fill the section."""
    rows = np.array(field.ru).clip(0, 1) if is_ratio else np.array(field.pore_pressure)
    if is_ratio:  # r_u is not zero at a face, so carry it on under the mask
        for row, height in zip(rows, field.height, strict=True):
            left, right = given.faces_at(height)
            inside = (result.distance > left) & (result.distance < right)
            if inside.any():
                row[:] = np.interp(result.distance, result.distance[inside], row[inside])
    padded = [rows[0] * (given.base == "sealed"), *rows, rows[-1] * is_ratio]
    distance = np.array([0, *result.distance, given.base_width])
    values = np.pad(padded, ((0, 0), (1, 1)), "edge" if is_ratio else "constant")
    return parts.grid(distance, np.array([0, *field.height, field.crest]), values)


def _overlays(given: Dike, crest: float) -> list[Json]:
    """White over all that is not dike, the dike's outline, and the blankets placed so far."""
    x, y = [0, *given.faces_at(crest), given.base_width], [0, crest, crest, 0]
    around_x, around_y = [*x, given.base_width, 0], [*y, 2 * given.height, 2 * given.height]
    along: list[float | None] = []
    level: list[float | None] = []
    for blanket in (each for each in given.blankets if each.height < crest):
        left, right = given.faces_at(blanket.height)
        along += [max(blanket.start, left), min(blanket.end or right, right), None]
        level += [blanket.height, blanket.height, None]
    mask: Json = {"fill": "toself", "fillcolor": "white", "width": 0, "hoverinfo": "skip"}
    return [
        line("Outside", rounded(around_x), rounded(around_y), "white", **mask),
        line("Dike", rounded(x), rounded(y), plotting.INK, width=1.5, hoverinfo="skip"),
        {**line("Blanket", [], [], plotting.ORANGE, width=4), "x": along, "y": level},
    ]


def _piezometer_figure(given: Dike, planned: Construction) -> Figure:
    history, unit = planned.history, LENGTH.unit(given.units)
    curves = TimePlot(given.start_date, history.time[-1])
    for index, point in enumerate(given.piezometers):
        name = f"P{index + 1}: {point.distance:.4g} {unit} in, {point.height:.4g} {unit} up"
        pressure = history.piezometer_pressure[index]
        curves.add(name, history.time, pressure, **plotting.nth_style(index))
    yaxis = axis("Pore pressure", STRESS.unit(given.units), rangemode="tozero")
    return curves.figure("piezometers", "Piezometers, as planned", yaxis)


def _stages(given: Dike, title: str, construction: Construction) -> Table:
    stages = construction.stages
    headings = {
        "height": ("Crest", 2),
        "peak_mean_ru": ("Highest mean r_u", 3),
        "mean_ru": ("Mean r_u at the end", 3),
        "highest_pressure": ("Highest u at the end", 1),
    }
    fields = [parts.field("Stage", np.arange(len(stages)) + 1, 0)]
    if _waited(construction):
        fields.append(parts.field("Wait before", [each.wait for each in stages], 0, "day"))
    fields += parts.time_fields([stage.end for stage in stages], given.start_date, "Ends on day")
    fields += parts.row_fields(stages, headings, given.units)
    if given.ru_limit:
        verdicts = [
            ("kept" if outcome.keeps_limit else "exceeded") if stage.rise else ""
            for stage, outcome in zip(given.stages, stages, strict=True)
        ]
        fields.append(parts.text_field("Limit", verdicts))
    return parts.table(title, *fields)


def _piezometer_table(given: Dike, planned: Construction) -> Table:
    history, days = planned.history, [stage.end for stage in planned.stages]
    fields = parts.time_fields(days, given.start_date)
    readings = zip(history.piezometer_pressure, history.piezometer_ru, strict=True)
    for number, (pressure, ru) in enumerate(readings, start=1):
        at_ends = np.interp(days, history.time, pressure)
        fields.append(parts.field(f"P{number} u", at_ends, 1, STRESS.unit(given.units)))
        fields.append(parts.field(f"P{number} r_u", np.interp(days, history.time, ru), 3))
    return parts.table("Piezometers at the end of each stage, as planned", *fields)
