"""A sensitivity study laid out for reading, with its tornado plots."""

from collections.abc import Callable
from typing import NamedTuple

from mudline.core.units import DAYS_PER_YEAR, LENGTH, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, escaped, plot
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.parameters import DESCRIPTIONS, label
from mudline.studies.sensitivity.documents import (
    Choice,
    Outcome,
    Sensitivity,
    SensitivityRequest,
    Swing,
)

_HEADLINES, _MOST_ROWS = 3, 15
_LOW, _HIGH, _OTHER = "Input at its low end", "Input at its high end", "Another choice"
_COLORS = {_LOW: plotting.SKY, _HIGH: plotting.VERMILION, _OTHER: plotting.GREEN}
_LEAST_SHOWN = 0.005
"""Of the plot's width."""


class _Bar(NamedTuple):
    side: str
    end: float
    factor: str


def sensitivity_sheet(
    _request: SensitivityRequest, result: Sensitivity, units: UnitSystem
) -> Sheet:
    result = result.in_units(units)
    figures = [_elevation_tornado(result)]
    outcomes = [end for swing in _solved(result) for end in (swing.low, swing.high)]
    outcomes += [choice.outcome for choice in result.choices]
    if any(outcome.full_at != result.middle.full_at for outcome in outcomes):
        figures.insert(0, _life_tornado(result))
    return Sheet(
        title=f"{result.name}: what matters most",
        verdict=_life_verdict(result) + _verdict(result) + _choice_verdict(result),
        facts=[
            Fact(
                label=label(swing.range),
                value=wording.length(swing.width or 0, units),
                note=f"swing in elevation; {swing.share:.0%} of the uncertainty",
            )
            for swing in _solved(result)[:_HEADLINES]
        ],
        warnings=result.warnings,
        figures=figures,
        tables=[_table(result), *[_choices_table(result)] * bool(result.choices)],
        notes=[
            "Each input is set to the P10 and the P90 of its range while the others stay in the "
            "middle of theirs; an input that is correlated with it moves along. A share is the "
            "squared swing over the sum of all: roughly the part of the variance that knowing "
            "this input would remove.",
            "Rainfall and evaporation vary from year to year, so their factors are the P10 and P90 "
            "of the average over all the years.",
        ],
    )


def _solved(result: Sensitivity) -> list[Swing]:
    return [swing for swing in result.swings if swing.width is not None]


def _subject(result: Sensitivity) -> str:
    when = wording.moment(result.time, result.start_date)
    return f"the {'surface' if result.cell else 'average surface'} on {when}"


def _life_verdict(result: Sensitivity) -> str:
    """What moves the last surface most need not be what ends the site's life soonest."""
    tried = [(label(s.range), end.full_at) for s in _solved(result) for end in (s.low, s.high)]
    tried += [(f"{c.subject} ({c.instead})", c.outcome.full_at) for c in result.choices]
    usual = result.middle.full_at
    cuts = [
        (day, name) for name, day in tried if day is not None and (usual is None or day < usual)
    ]
    if not cuts:
        return ""
    day, name = min(cuts, key=lambda cut: cut[0])
    before, after = (phrases.life(life, result.horizon) for life in (usual, day))
    return f"{name} could shorten the service life most, from {before} to {after}. "


def _verdict(result: Sensitivity) -> str:
    moving = [swing for swing in _solved(result) if swing.width]
    if not moving:
        return f"None of the ranges moves {_subject(result)}."
    first, swing = moving[0].range, wording.length(moving[0].width or 0, result.units)
    verdict = f"{label(first)} matters most to {_subject(result)}, which it moves by {swing}."
    for item in (swing.range for swing in moving):
        if remedy := DESCRIPTIONS[item.parameter].remedy:
            return f"{verdict} The most useful test: {remedy[0].lower()}{remedy[1:]}."
    return verdict


def _shift(result: Sensitivity, choice: Choice) -> float:
    return (choice.outcome.elevation or 0.0) - (result.middle.elevation or 0.0)


def _choice_verdict(result: Sensitivity) -> str:
    """Only if a choice outweighs every range."""
    widest = max((swing.width or 0 for swing in result.swings), default=0)
    for choice in result.choices[:1]:
        if (shift := abs(_shift(result, choice))) > widest:
            return (
                f" But one choice moves it more, by {wording.length(shift, result.units)}: "
                f"{choice.subject.lower()} ({choice.instead})."
            )
    return ""


def _choices_table(result: Sensitivity) -> Table:
    unit = LENGTH.unit(result.units)
    columns = [Column(title="Choice"), Column(title="Alternative tried")]
    columns += [Column(title=title, unit=unit, decimals=2) for title in ("Elevation", "Change")]
    return Table(
        title="Other choices",
        columns=[
            *columns,
            *[Column(title="Life")] * result.has_dike,
            Column(title="How to confirm it"),
        ],
        rows=[
            [
                choice.subject,
                choice.instead,
                choice.outcome.elevation,
                _shift(result, choice),
                *[phrases.life(choice.outcome.full_at, result.horizon)] * result.has_dike,
                choice.test,
            ]
            for choice in result.choices
        ],
        note="Each is changed alone, with every input in the middle of its range.",
    )


def _table(result: Sensitivity) -> Table:
    unit = LENGTH.unit(result.units)
    columns = [Column(title="Input"), Column(title="Factors"), Column(title="Basis")]
    columns += [Column(title=t, unit=unit, decimals=2) for t in ("At low", "At high", "Swing")]
    columns.append(Column(title="Share", unit="%", decimals=0))
    columns += [Column(title="Life at low"), Column(title="Life at high")] * result.has_dike

    def row(swing: Swing) -> list[Cell]:
        ends = (swing.low, swing.high)
        lives = [
            None if o.elevation is None else phrases.life(o.full_at, result.horizon) for o in ends
        ]
        return [
            label(swing.range),
            " to ".join(phrases.factor(end.factor) for end in ends),
            phrases.BASES[swing.range.basis],
            *(end.elevation for end in ends),
            swing.width,
            None if swing.share is None else 100 * swing.share,
            *lives * result.has_dike,
            DESCRIPTIONS[swing.range.parameter].remedy or "Nothing: allow for it in the plan",
        ]

    return Table(
        title=f"Elevation of {_subject(result)}",
        columns=[*columns, Column(title="What would narrow it")],
        rows=[row(swing) for swing in result.swings],
    )


def _elevation_tornado(result: Sensitivity) -> Figure:
    return Figure(
        key="tornado",
        title=f"What moves {_subject(result)}",
        caption="The longer the bar, the more a test of that input is worth. "
        "The line is the answer with every input in the middle of its range.",
        plotly=_tornado(
            result, lambda outcome: outcome.elevation or 0.0, "Elevation", LENGTH.unit(result.units)
        ),
    )


def _life_tornado(result: Sensitivity) -> Figure:
    unit, days = ("years", DAYS_PER_YEAR) if result.horizon > wording.LONG_SPAN else ("days", 1.0)

    def life(outcome: Outcome) -> float:
        return (result.horizon if outcome.full_at is None else outcome.full_at) / days

    return Figure(
        key="tornado-life",
        title="What moves the service life",
        caption="Life moves in steps, from one filling to the next. A life that outlasts the "
        f"horizon is drawn at the horizon, {wording.duration(result.horizon)}.",
        plotly=_tornado(result, life, "Service life", unit),
    )


def _tornado(
    result: Sensitivity, answer: Callable[[Outcome], float], title: str, unit: str
) -> Json:
    middle = answer(result.middle)
    rows = [
        (
            label(s.range),
            [
                _Bar(_LOW, answer(s.low), phrases.factor(s.low.factor)),
                _Bar(_HIGH, answer(s.high), phrases.factor(s.high.factor)),
            ],
        )
        for s in _solved(result)
    ]
    rows += [
        (f"{choice.subject}: {choice.instead}", [_Bar(_OTHER, answer(choice.outcome), "")])
        for choice in result.choices
    ]

    def span(bars: list[_Bar]) -> float:
        ends = [middle, *(bar.end for bar in bars)]
        return max(ends) - min(ends)

    rows.sort(key=lambda row: -span(row[1]))
    whole = span([bar for _, bars in rows for bar in bars])
    # The tables have the rest, and the choices that make no difference.
    rows = [row for row in rows if len(row[1]) > 1 or span(row[1]) > _LEAST_SHOWN * whole]
    rows = rows[:_MOST_ROWS]
    traces = []
    for side, color in _COLORS.items():
        own = [(name, bar, bars) for name, bars in rows for bar in bars if bar.side == side]
        if own:
            traces.append(
                {
                    "type": "bar",
                    "orientation": "h",
                    "name": side,
                    "y": [escaped(name) for name, _, _ in own],
                    "base": middle,
                    "x": [bar.end - middle for _, bar, _ in own],
                    "text": [_bar_label(bar, bars, middle, whole) for _, bar, bars in own],
                    "textposition": "outside",
                    "constraintext": "none",
                    "cliponaxis": False,
                    "customdata": [[bar.end, bar.factor] for _, bar, _ in own],
                    "hovertemplate": f"%{{y}} %{{customdata[1]}}: %{{customdata[0]:,.2f}} {unit}"
                    "<extra></extra>",
                    "marker": {"color": color},
                }
            )
    answers = [middle, *(bar.end for _, bars in rows for bar in bars)]
    margin = 0.14 * whole or 1.0
    rule = {"type": "line", "x0": middle, "x1": middle, "yref": "paper", "y0": 0, "y1": 1}
    order = {"categoryorder": "array", "categoryarray": [escaped(name) for name, _ in rows]}
    return plot(
        traces,
        barmode="overlay",
        hovermode="closest",
        height=150 + 28 * len(rows),
        shapes=[rule | {"line": {"color": plotting.INK, "width": 1}}],
        xaxis=axis(title, unit, range=[min(answers) - margin, max(answers) + margin]),
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False, "dtick": 1, **order},
    )


def _bar_label(bar: _Bar, row: list[_Bar], middle: float, whole: float) -> str:
    """Of two bars on one side of the line only the longer has one, so that none overprints."""
    same_side = [other for other in row if (other.end > middle) == (bar.end > middle)]
    longest = max(same_side, key=lambda other: abs(other.end - middle))
    return bar.factor if longest is bar and abs(bar.end - middle) > _LEAST_SHOWN * whole else ""
