"""A sensitivity study laid out for reading, with its tornado plots."""

from collections.abc import Callable

from mudline.core.units import DAYS_PER_YEAR, LENGTH, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, escaped, plot
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.parameters import DESCRIPTIONS, label
from mudline.studies.sensitivity.documents import Outcome, Sensitivity, SensitivityRequest, Swing

_HEADLINES = 3


def sensitivity_sheet(
    _request: SensitivityRequest, result: Sensitivity, units: UnitSystem
) -> Sheet:
    result = result.in_units(units)
    figures = [_elevation_tornado(result)]
    if len({o.full_at for s in _solved(result) for o in (result.middle, s.low, s.high)}) > 1:
        figures.append(_life_tornado(result))
    return Sheet(
        title=f"{result.name}: what matters most",
        verdict=_verdict(result),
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
        tables=[_table(result)],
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


def _verdict(result: Sensitivity) -> str:
    moving = [swing for swing in _solved(result) if swing.width]
    if not moving:
        return f"None of the ranges is seen to move {_subject(result)}."
    first, swing = moving[0].range, wording.length(moving[0].width or 0, result.units)
    verdict = f"{label(first)} matters most: its range moves {_subject(result)} by {swing}."
    for item in (swing.range for swing in moving):
        if remedy := DESCRIPTIONS[item.parameter].remedy:
            return f"{verdict} Most worth paying for: {remedy[0].lower()}{remedy[1:]}."
    return verdict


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
    swings = sorted(_solved(result), key=lambda s: -abs(answer(s.high) - answer(s.low)))
    names = [escaped(label(swing.range)) for swing in swings]
    sides = (
        ("Input at its low end", plotting.SKY, [swing.low for swing in swings]),
        ("Input at its high end", plotting.VERMILION, [swing.high for swing in swings]),
    )
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": names,
            "base": middle,
            "x": [answer(end) - middle for end in ends],
            "text": [phrases.factor(end.factor) if answer(end) != middle else "" for end in ends],
            "textposition": "outside",
            "cliponaxis": False,
            "customdata": [answer(end) for end in ends],
            "hovertemplate": f"%{{y}} %{{text}}: %{{customdata:,.2f}} {unit}<extra></extra>",
            "marker": {"color": color},
        }
        for name, color, ends in sides
    ]
    answers = [middle, *(answer(end) for _, _, ends in sides for end in ends)]
    margin = 0.14 * (max(answers) - min(answers)) or 1.0
    rule = {"type": "line", "x0": middle, "x1": middle, "yref": "paper", "y0": 0, "y1": 1}
    return plot(
        traces,
        barmode="overlay",
        hovermode="closest",
        height=150 + 32 * len(swings),
        shapes=[rule | {"line": {"color": plotting.INK, "width": 1}}],
        xaxis=axis(title, unit, range=[min(answers) - margin, max(answers) + margin]),
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False},
    )
