"""The 1985 method beside the converged one, laid out for reading."""

import numpy as np

from mudline.core.units import LENGTH, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis, line, rounded
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.scenario import Scenario
from mudline.studies.old_beside_new.documents import Cause, OldBesideNew

_OLD, _NEW = "PCDDF (1985)", "Converged"
_UNSEEN = 0.005
"""A length that rounds to nothing on the sheet."""
_CAUSE_COLORS = (*plotting.PALETTE[2:6], plotting.GREY, *plotting.PALETTE[:2], plotting.GRID)


def old_beside_new_sheet(scenario: Scenario, result: OldBesideNew, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    worst = int(np.argmax(np.abs(result.difference)))
    causes = sorted(result.causes, key=lambda cause: -abs(cause.effect[worst]))
    causes = causes[:1] + [cause for cause in causes[1:] if abs(cause.effect).max() >= _UNSEEN]
    return Sheet(
        title=f"{scenario.name}: old beside new",
        verdict=_verdict(result, causes, worst),
        facts=_facts(result, worst),
        warnings=list(dict.fromkeys(result.old.warnings + result.new.warnings)),
        figures=[_both_figure(result), _causes_figure(result, causes)],
        tables=[_causes_table(result, causes, worst), _heights_table(result)],
        notes=[
            "Each cause is measured by taking it away and solving this scenario again. The causes "
            "add up to the difference, but they act on one another, so the split is a guide.",
            "Design with the converged method: it has no visible grid error and loses neither "
            "solids nor water. Use the 1985 method to reproduce an old result.",
        ],
    )


def _when(result: OldBesideNew, row: int) -> str:
    return wording.moment(result.old.report_times[row], result.old.start_date)


def _signed(value: float, units: UnitSystem) -> str:
    return ("+" if value >= _UNSEEN else "") + wording.length(value, units)


def _verdict(result: OldBesideNew, causes: list[Cause], worst: int) -> str:
    gap, units = result.difference[worst], result.units
    if abs(gap) < _UNSEEN:
        return f"The two methods agree within 0.01 {LENGTH.unit(units)} at every report time."
    main = max(causes, key=lambda cause: cause.effect[worst] * gap)
    return (
        f"The methods differ most on {_when(result, worst)}, when PCDDF's surface is "
        f"{wording.length(abs(gap), units)} {'above' if gap > 0 else 'below'} the converged one. "
        f"The main cause is “{main.title}” ({_signed(main.effect[worst], units)})."
    )


def _facts(result: OldBesideNew, worst: int) -> list[Fact]:
    facts = [
        Fact(
            label=f"Fill height, {name}",
            value=wording.length(forecast.table().fill_height[-1], result.units),
            note=f"on {_when(result, -1)}",
        )
        for name, forecast in (("PCDDF", result.old), ("converged", result.new))
    ]
    gap = _signed(result.difference[worst], result.units)
    note = f"PCDDF less converged, on {_when(result, worst)}"
    return [*facts, Fact(label="Largest difference", value=gap, note=note)]


def _both_figure(result: OldBesideNew) -> Figure:
    time = TimePlot.of_forecast(result.new)
    for name, forecast, color in (
        (_NEW, result.new, plotting.BLUE),
        (_OLD, result.old, plotting.VERMILION),
    ):
        series = forecast.cell().series
        time.add(name, series.time, series.surface_elevation, color)
    return time.figure(
        "old-beside-new",
        "Surface elevation by both methods",
        axis("Elevation", LENGTH.unit(result.units)),
        "PCDDF's line falls in steps because it dries a whole month at that month's end.",
    )


def _causes_figure(result: OldBesideNew, causes: list[Cause]) -> Figure:
    time = TimePlot.of_forecast(result.new)
    x = time.values(result.old.report_times)
    time.traces += [
        {
            "type": "bar",
            "name": cause.title,
            "x": x,
            "y": rounded(cause.effect),
            "marker": {"color": color},
        }
        for cause, color in zip(causes, _CAUSE_COLORS, strict=False)
    ]
    total = line("Difference", x, rounded(result.difference), plotting.INK, width=1.5)
    time.traces.append(total | {"mode": "lines+markers"})
    return time.figure(
        "difference",
        "The difference and its causes",
        axis("PCDDF less converged", LENGTH.unit(result.units), zeroline=True),
        "PCDDF's surface less the converged one, at each report time.",
        barmode="relative",
    )


def _causes_table(result: OldBesideNew, causes: list[Cause], worst: int) -> Table:
    rows = list(dict.fromkeys([worst, len(result.difference) - 1]))
    unit = LENGTH.unit(result.units)
    effects = [Column(title=f"On {_when(result, row)}", unit=unit, decimals=2) for row in rows]
    return Table(
        title="Likely causes",
        columns=[Column(title="Cause"), *effects, Column(title="Why")],
        rows=[[cause.title, *cause.effect[rows].tolist(), cause.explanation] for cause in causes],
        note="A positive effect puts PCDDF's surface higher.",
    )


def _heights_table(result: OldBesideNew) -> Table:
    old, new, unit = result.old.table(), result.new.table(), LENGTH.unit(result.units)
    columns = {
        "Fill height, PCDDF": old.fill_height,
        "Fill height, converged": new.fill_height,
        "Drying, PCDDF": old.desiccation_settlement,
        "Drying, converged": new.desiccation_settlement,
    }
    if old.foundation_settlement.any():
        columns["Foundation settlement, PCDDF"] = old.foundation_settlement
        columns["Foundation settlement, converged"] = new.foundation_settlement
    columns["Difference in surface"] = result.difference
    values = np.column_stack(list(columns.values())).tolist()
    rows: list[list[Cell]] = [[_when(result, row), *each] for row, each in enumerate(values)]
    return Table(
        title="Both methods",
        columns=[Column(title="Time"), *(Column(title=t, unit=unit, decimals=3) for t in columns)],
        rows=rows,
        note="Each row is the state just before any lift added at that time.",
    )
