"""Tables, figures and phrases that the analyses' sheets share."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.document import Model, dimensions_of
from mudline.core.units import DAYS_PER_YEAR, LENGTH, Dimension, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Cell, Column, Fact, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis.documents import Analysis, SpacingFound, TargetedAnalysis

Field = tuple[Column, Sequence[Cell]]
"""A column's heading and its cells."""
Headings = Mapping[str, tuple[str, int | None]]
"""A model's field names, each with its title and decimals. A title ending in % is a share."""


def quantity(value: float, dimension: Dimension, units: UnitSystem) -> str:
    return f"{wording.number(float(f'{value:.3g}'))} {dimension.unit(units)}"


def percent(share: float) -> str:
    return f"{share:z.1%}"


def field(title: str, values: ArrayLike, decimals: int | None = None, unit: str = "") -> Field:
    numbers = np.asarray(values, dtype=float)
    if title.endswith(" %"):
        title, unit, numbers = title[:-2], "%", 100 * numbers
    return Column(title=title, unit=unit, decimals=decimals), numbers.tolist()


def _model_field(
    model: type[Model], name: str, values: Any, headings: Headings, units: UnitSystem
) -> Field:
    dimension, (title, decimals) = dimensions_of(model)[name], headings[name]
    return field(title, values, decimals, dimension.unit(units) if dimension else "")


def row_fields(rows: Sequence[Model], headings: Headings, units: UnitSystem) -> list[Field]:
    """Columns from a list of like models, each with the unit of its field."""
    return [
        _model_field(type(rows[0]), name, [getattr(row, name) for row in rows], headings, units)
        for name in headings
    ]


def array_fields(arrays: Model, headings: Headings, units: UnitSystem) -> list[Field]:
    """Columns from a model of arrays."""
    return [
        _model_field(type(arrays), name, getattr(arrays, name), headings, units)
        for name in headings
    ]


def history_fields(
    history: Any, days: Floats, headings: Headings, units: UnitSystem
) -> list[Field]:
    """Columns from a model of arrays over `time`, read at `days`. Absent arrays are left out."""
    return [
        _model_field(type(history), name, np.interp(days, history.time, values), headings, units)
        for name in headings
        if (values := getattr(history, name)) is not None
    ]


def time_fields(days: ArrayLike, start_date: date | None, title: str = "Day") -> list[Field]:
    times = np.asarray(days, dtype=float)
    fields = [field(title, times, 0 if times.max() >= 100 or not np.any(times % 1) else None)]
    if start_date:
        dates = [wording.calendar_day(day, start_date).isoformat() for day in times]
        fields.insert(0, (Column(title="Date"), dates))
    return fields


def text_field(title: str, cells: Sequence[str]) -> Field:
    return Column(title=title), cells


def table(title: str, *fields: Field, note: str = "") -> Table:
    columns, cells = zip(*fields, strict=True)
    rows = [list(row) for row in zip(*cells, strict=True)]
    return Table(title=title, columns=list(columns), rows=rows, note=note)


def about(days: float) -> str:
    """A duration without a false fraction of a day."""
    if days >= 2 * DAYS_PER_YEAR and days % DAYS_PER_YEAR == 0:
        return f"{days / DAYS_PER_YEAR:,.0f} years"
    return wording.duration(round(days) if days >= 30 else float(f"{days:.3g}"))


def when(day: float, given: Analysis) -> str:
    """A date, or the time since the start."""
    return wording.moment(day, given.start_date) if given.start_date else about(day)


def day_label(day: float, given: Analysis) -> str:
    """A date or a numbered day, with its fraction only early on."""
    return wording.moment(round(day) if day >= 30 else float(f"{day:.3g}"), given.start_date)


def by(day: float, given: Analysis) -> str:
    return f"{'by' if given.start_date else 'in'} {when(day, given)}"


def mark_target(curves: TimePlot, given: TargetedAnalysis, scale: float = 100) -> None:
    if given.target_degree is not None:
        x, y = curves.values([given.target_day]), [given.target_degree * scale]
        marker = {"symbol": "diamond", "size": 11, "color": plotting.INK}
        curves.traces.append(line("Target", x, y, plotting.INK, mode="markers", marker=marker))


def degree_axis(title: str = "Degree of consolidation") -> Json:
    return axis(title, "%", range=[0, 102], hoverformat=".1f")


def profiles_plot(
    labels: Sequence[str],
    levels: Sequence[Floats],
    panels: Sequence[tuple[Json, Sequence[Floats]]],
    yaxis: Json,
) -> Json:
    """Panels side by side, each an axis and a curve for every label."""
    traces, axes = [], {}
    domains = plotting.panels(len(panels), 0.04)
    for number, ((xaxis, curves), domain) in enumerate(zip(panels, domains, strict=True), start=1):
        suffix = str(number) if number > 1 else ""
        axes[f"xaxis{suffix}"] = {**xaxis, "domain": domain}
        for index, (label, level, values) in enumerate(zip(labels, levels, curves, strict=True)):
            x = [float(f"{value:.5g}") for value in values]
            shared: Json = {"legendgroup": label, "showlegend": number == 1, "xaxis": f"x{suffix}"}
            traces.append(line(label, x, rounded(level), **plotting.nth_style(index), **shared))
    return plot(traces, yaxis=yaxis, hovermode="closest", showlegend=True, height=480, **axes)


def few(count: int, most: int = 7) -> list[int]:
    """Evenly chosen positions, with the first and the last."""
    return sorted({round(position) for position in np.linspace(0, count - 1, most)})


def contour_plot(
    labels: Sequence[str], frames: Sequence[list[Json]], scale: str, first: int, **layout: Any
) -> Json:
    """Filled contours with a slider for time. It opens at frame `first`.

    Each frame is a `grid`, then any lines to draw over it.
    """
    highest = max(np.max(frame[0]["z"]) for frame in frames) or 1.0
    decade = 10 ** np.floor(np.log10(highest / 10))
    size = float(next(n * decade for n in (1, 2, 2.5, 5, 10) if highest <= 12.01 * n * decade))
    top = size * max(np.ceil(highest / size - 1e-6), 3)
    style = {
        "colorscale": [[0, "#F4F8FB"], [0.5, plotting.SKY], [1, "#00466E"]],
        "autocontour": False,
        "contours": {"start": size, "end": top - size / 2, "size": size},
        "line": {"color": "white", "width": 0.7},
        "colorbar": {"title": {"text": scale, "side": "right"}, "thickness": 14, "outlinewidth": 0},
        "hovertemplate": f"{scale}: %{{z:,.3~r}}<extra></extra>",
    }
    opening, *lines = frames[first]
    figure = plot(
        [{**style, **opening}, *lines],
        hovermode="closest",
        showlegend=False,
        sliders=[{**plotting.slider(labels), "active": first}],
        height=480,
        **layout,
    )
    return {**figure, "frames": [{"name": str(n), "data": data} for n, data in enumerate(frames)]}


def grid(x: Floats, y: Floats, rows: ArrayLike) -> Json:
    z = np.reshape(rounded(np.ravel(rows)), (len(y), len(x))).tolist()
    return {"type": "contour", "x": rounded(x), "y": rounded(y), "z": z}


def target_verdict(given: TargetedAnalysis, found: SpacingFound, means: str) -> str:
    """`means` is "drains" or "trenches"."""
    assert given.target_degree is not None
    deadline, goal = by(given.target_day, given), f"{100 * given.target_degree:.4g}% consolidation"
    if found.spacing is None:
        return (
            f"No {means} are needed for {goal} {deadline}: the soil reaches "
            f"{percent(found.unaided)} without them."
        )
    spacing = spacing_text(found.spacing, given.units)
    if found.outcome == "out_of_reach":
        return (
            f"No practical spacing reaches {goal} {deadline}: {means} only {spacing} apart give "
            f"{percent(found.degree)}."
        )
    return (
        f"{means.capitalize()} {spacing} apart or closer reach {goal} {deadline}, against "
        f"{percent(found.unaided)} without them."
    )


def spacing_text(spacing: float, units: UnitSystem) -> str:
    """Rounded down, so that the printed spacing still meets its target."""
    digits = 3 if spacing < 10 else 4
    return f"{wording.number(wording.rounded_down(spacing, digits))} {LENGTH.unit(units)}"


def target_facts(given: TargetedAnalysis, found: SpacingFound | None) -> list[Fact]:
    if found is None or found.outcome != "found" or found.spacing is None:
        return []
    note = f"for {percent(found.degree)} {by(given.target_day, given)}"
    return [Fact(label="Widest spacing", value=spacing_text(found.spacing, given.units), note=note)]
