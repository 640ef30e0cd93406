"""A calibration laid out for reading."""

from mudline.core import fields
from mudline.core.units import LENGTH, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.band_traces import marks
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Column, Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.scenario.readings import Reading
from mudline.studies.calibration.documents import (
    Calibration,
    CalibrationRequest,
    Estimate,
    FittedCurve,
)
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.parameters import label
from mudline.studies.common.uncertainty.phrases import factor


def calibration_sheet(request: CalibrationRequest, result: Calibration, units: UnitSystem) -> Sheet:
    result, several = result.in_units(units), len(request.scenario.site.cells) > 1
    estimates = list(result.parameters.values())
    found = "; ".join(f"{label(e)} {factor(e.value)} ({_interval(e)})" for e in estimates)
    after, before = (wording.length(m, units) for m in (result.misfit, result.misfit_before))
    outliers = sum(row.stray for row in result.residuals)
    return Sheet(
        title=f"{result.name}: calibration",
        verdict=f"The readings are best fitted by: {found}. "
        f"The forecast then misses them by {after}, against {before} as given.{_moved(result)}",
        facts=[
            *(Fact(label=label(e), value=factor(e.value), note=_interval(e)) for e in estimates),
            Fact(label="Misfit", value=after, note=f"root mean square; it was {before}"),
            Fact(
                label="Measurements",
                value=f"{len(result.residuals):,}",
                note=f"{wording.counted(outliers, 'outlier')} left out",
            ),
        ],
        warnings=result.warnings,
        figures=[_figure(result, n, curve, several) for n, curve in enumerate(result.curves, 1)],
        tables=[*_correlations_table(result), _residuals_table(result, several)],
        notes=[
            "Each factor multiplies the scenario's own value. Its logarithm is fitted by least "
            "squares, once a robust fit and a t test have set outliers aside. The intervals "
            "follow the profile of the misfit, and take the readings' errors to be independent.",
            "The calibrated scenario carries these intervals and correlations as its ranges, so "
            "an ensemble of it shows the uncertainty that is left. Inputs that were not fitted are "
            f"taken as exact. By Mudline {result.engine_version}, in {result.forecasts} forecasts.",
        ],
    )


def _moved(result: Calibration) -> str:
    if result.full_at is None:
        return ""
    before, fitted = result.full_at.before, result.full_at.fitted
    was, now = (
        "past the horizon" if day is None else wording.whole_day(day, result.start_date)
        for day in (before, fitted)
    )
    if was == now:
        return f" The full date stays {'' if fitted is None else 'at '}{now}."
    shift = ""
    if before is not None and fitted is not None:
        way = "later" if fitted > before else "sooner"
        shift = f", {wording.duration(round(abs(fitted - before)))} {way}"
    return f" The full date moves from {was} to {now}{shift}."


def _interval(estimate: Estimate) -> str:
    return f"90% interval {factor(estimate.low)} to {factor(estimate.high)}"


def _figure(result: Calibration, position: int, curve: FittedCurve, several: bool) -> Figure:
    time, unit = (
        TimePlot(result.start_date, float(curve.time[-1] - curve.time[0])),
        LENGTH.unit(result.units),
    )
    quantity = fields.label(Reading, curve.quantity)
    time.add("As given", curve.time_before, curve.before, plotting.GREY, dash="dot")
    time.add("Calibrated", curve.time, curve.fitted, plotting.BLUE)
    own = [r for r in result.residuals if (r.cell, r.quantity) == (curve.cell, curve.quantity)]
    for name, outlier, color, symbol in (
        ("Reading", False, plotting.INK, "circle"),
        ("Outlier, left out", True, plotting.VERMILION, "x"),
    ):
        if rows := [row for row in own if row.stray == outlier]:
            x = time.values([row.time for row in rows])
            time.traces.append(marks(name, x, [row.measured for row in rows], color, symbol))
            if not outlier:  # an outlier would flatten the rest
                below = marks("Residual", x, [row.residual for row in rows], color, symbol)
                time.traces.append(below | {"yaxis": "y2", "showlegend": False})
    downward = {"autorange": "reversed"} if curve.quantity == "foundation_settlement" else {}
    zero = {"zeroline": True, "zerolinecolor": plotting.GREY, "hoverformat": ".3f"}
    return time.figure(
        f"fit-{position}" if position > 1 else "fit",
        quantity + (f": {curve.cell}" if several else ""),
        axis(quantity, unit, domain=[0.32, 1], **downward),
        "Residuals are measured less calibrated. They should scatter evenly about zero.",
        xaxis={"anchor": "y2"},
        height=520,
        hovermode="closest",
        yaxis2=axis("Residual", unit, domain=[0, 0.24], **zero),
    )


def _correlations_table(result: Calibration) -> list[Table]:
    names = {key: label(estimate) for key, estimate in result.parameters.items()}
    table = Table(
        title="How the fitted inputs trade off",
        columns=[
            Column(title="Input"),
            Column(title="With"),
            Column(title="Correlation", decimals=2),
        ],
        rows=[[names[p.first], names[p.second], p.coefficient] for p in result.correlations],
        note="Near 1 or -1, the readings cannot tell the two apart.",
    )
    return [table] if result.correlations else []


def _residuals_table(result: Calibration, several: bool) -> Table:
    unit, titles = LENGTH.unit(result.units), ("Measured", "As given", "Calibrated", "Residual")
    return Table(
        title="Readings and residuals",
        columns=[
            phrases.time_column(result.start_date),
            Column(title="Quantity"),
            *(Column(title=title, unit=unit, decimals=3) for title in titles),
            Column(title="Use"),
        ],
        rows=[
            [
                phrases.time_cell(row.time, result.start_date),
                fields.label(Reading, row.quantity) + (f", {row.cell}" if several else ""),
                row.measured,
                row.before,
                row.fitted,
                row.residual,
                "Outlier" if row.stray else "Fitted",
            ]
            for row in result.residuals
        ],
    )
