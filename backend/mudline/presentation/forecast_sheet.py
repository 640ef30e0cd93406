"""A forecast laid out for reading."""

from collections.abc import Collection

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.document import convert
from mudline.core.units import LENGTH, VOLUME, UnitSystem
from mudline.forecasting.accuracy import REFINEMENT
from mudline.forecasting.results import CellForecast, Forecast, Series
from mudline.presentation import service_life, wording
from mudline.presentation.assumption_table import assumption_facts, assumption_table
from mudline.presentation.history_figures import (
    consolidation_figure,
    elevation_figure,
    settlement_figure,
)
from mudline.presentation.past import with_past
from mudline.presentation.profile_figure import printed_profile_figure, profile_figure
from mudline.presentation.readings_overlay import with_readings
from mudline.presentation.room_figure import room_figure
from mudline.presentation.section_figure import section_figure
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.scenario import Scenario

_TABLE_COLUMNS = {
    "fill_height": "Fill height",
    "surface_elevation": "Surface elevation",
    "settlement": "Fill settlement",
    "consolidation_settlement": "By consolidation",
    "desiccation_settlement": "By drying",
}


def forecast_sheet(
    scenario: Scenario, forecast: Forecast, units: UnitSystem, keys: Collection[str] | None = None
) -> Sheet:
    """The verdict, figures and tables in `units`; of the figures, only those with any `keys` given.

    The first cell's figures have plain keys; a second cell's are `settlement-2` and so on.
    """
    forecast = forecast.in_units(units)
    sheet = Sheet(
        title=scenario.name,
        verdict=_verdict(forecast),
        facts=_site_facts(forecast) if len(forecast.cells) > 1 else _cell_facts(forecast),
        warnings=forecast.warnings,
        figures=_figures(scenario, forecast, keys),
        tables=[_table(forecast, cell) for cell in forecast.cells],
        notes=solver_notes(scenario, forecast),
    )
    sheet = _led_by_life_and_cost(with_past(sheet, forecast), scenario, forecast)
    if forecast.assumptions:
        sheet = sheet.but(
            facts=sheet.facts + assumption_facts(forecast),
            tables=[*sheet.tables, assumption_table(scenario, forecast)],
        )
    if keys is not None:
        sheet = sheet.but(figures=[figure for figure in sheet.figures if figure.key in keys])
    return with_readings(sheet, scenario, forecast)


def _led_by_life_and_cost(sheet: Sheet, scenario: Scenario, forecast: Forecast) -> Sheet:
    if cost := forecast.cost:
        sheet = sheet.but(
            facts=[service_life.cost_fact(cost, VOLUME.unit(forecast.units)), *sheet.facts],
            tables=[service_life.cost_table(cost), *sheet.tables],
        )
    if capacity := forecast.capacity:
        elevation, *others = sheet.figures
        sheet = sheet.but(
            verdict=f"{service_life.life_verdict(forecast, capacity)} {sheet.verdict}",
            facts=service_life.life_facts(forecast, capacity, scenario.schedule) + sheet.facts,
            figures=[elevation, room_figure(forecast, capacity), *others],
            tables=service_life.life_tables(forecast, capacity) + sheet.tables,
            notes=[service_life.CAPACITY_NOTE, *sheet.notes],
        )
    return sheet


def _at_end(cell: CellForecast) -> dict[str, float]:
    return {name: float(values[0]) for name, values in cell.series.at(cell.series.time[-1])}


def _verdict(forecast: Forecast) -> str:
    ends = {cell.name: _at_end(cell) for cell in forecast.cells}
    highest = max(ends, key=lambda name: ends[name]["surface_elevation"])
    end, units = ends[highest], forecast.units
    when = f"After {wording.duration(end['time'])}"
    if forecast.start_date:
        when += f", on {wording.moment(end['time'], forecast.start_date)},"
    height = wording.length(end["fill_height"], units)
    elevation = wording.length(end["surface_elevation"], units)
    if forecast.capacity and forecast.capacity.full_at is not None:
        elevation += ", were the dikes high enough"
    if len(ends) > 1:
        return (
            f"{when} the highest cell is {highest}, "
            f"with {height} of fill and its surface at elevation {elevation}."
        )
    return f"{when} the fill is {height} thick and its surface is at elevation {elevation}."


def _cell_facts(forecast: Forecast) -> list[Fact]:
    cell = forecast.cell()
    end = _at_end(cell)
    length = {name: wording.length(value, forecast.units) for name, value in end.items()}
    to_come = max(end["ultimate_settlement"] - end["settlement"], 0)
    facts = [
        Fact(
            label="Fill height",
            value=length["fill_height"],
            note=f"of {length['placed_height']} placed",
        ),
        _peak(forecast, cell.series),
        Fact(
            label="Fill settlement",
            value=length["settlement"],
            note=f"{length['consolidation_settlement']} by consolidation, "
            f"{length['desiccation_settlement']} by drying",
        ),
        Fact(
            label="Degree of consolidation",
            value=f"{end['degree_of_consolidation']:z.0%}",
            note=f"{wording.length(to_come, forecast.units)} of settlement still to come",
        ),
    ]
    if cell.series.foundation_settlement.any():
        facts.append(
            Fact(
                label="Foundation settlement",
                value=length["foundation_settlement"],
                note=f"of an ultimate {length['ultimate_foundation_settlement']}",
            )
        )
    return facts


def _peak(forecast: Forecast, series: Series) -> Fact:
    peak = np.argmax(series.surface_elevation)
    return Fact(
        label="Highest surface",
        value=wording.length(series.surface_elevation[peak], forecast.units),
        note=f"on {wording.moment(series.time[peak], forecast.start_date)}",
    )


def _site_facts(forecast: Forecast) -> list[Fact]:
    facts = []
    for cell in forecast.cells:
        height = wording.length(_at_end(cell)["fill_height"], forecast.units)
        peak = _peak(forecast, cell.series)
        note = f"highest surface {peak.value}, {peak.note}"
        facts.append(Fact(label=f"Fill height, {cell.name}", value=height, note=note))
    return facts


def _titled(title: str, forecast: Forecast, cell: CellForecast) -> str:
    return f"{title}: {cell.name}" if len(forecast.cells) > 1 else title


def _figures(scenario: Scenario, forecast: Forecast, keys: Collection[str] | None) -> list[Figure]:
    figures = [elevation_figure(forecast, convert(scenario.site, scenario.units, forecast.units))]
    if keys is not None and set(keys) <= {"elevation", ""}:  # a live edit waits for this
        return figures
    for cell in forecast.cells:
        builders = [settlement_figure]
        if _has_profiles(cell):
            builders += [section_figure, profile_figure] if cell.lifts else [profile_figure]
        for build in (*builders, consolidation_figure):
            figures.append(_of_cell(build(forecast, cell), forecast, cell))
    return figures


def figures_for_paper(forecast: Forecast) -> dict[str, Figure]:
    """By key, what takes the place of the sheet's figures that need a slider."""
    cells = filter(_has_profiles, forecast.cells)
    figures = (_of_cell(printed_profile_figure(forecast, cell), forecast, cell) for cell in cells)
    return {figure.key: figure for figure in figures}


def _has_profiles(cell: CellForecast) -> bool:
    return any(profile.elevation.size for profile in cell.profiles)


def _of_cell(figure: Figure, forecast: Forecast, cell: CellForecast) -> Figure:
    position = [each.name for each in forecast.cells].index(cell.name)
    key = f"{figure.key}-{position + 1}" if position else figure.key
    return figure.but(key=key, title=_titled(figure.title, forecast, cell))


def _table(forecast: Forecast, cell: CellForecast) -> Table:
    table, titles = forecast.table(cell.name), dict(_TABLE_COLUMNS)
    if cell.series.foundation_settlement.any():
        titles["foundation_settlement"] = "Foundation settlement"
    unit = LENGTH.unit(forecast.units)
    columns = [Column(title="Day", decimals=_decimals_of(table.time))]
    columns += [Column(title=title, unit=unit, decimals=2) for title in titles.values()]
    rows: list[list[Cell]] = np.column_stack(
        [table.time, *(getattr(table, name) for name in titles)]
    ).tolist()
    if forecast.start_date:
        columns.insert(0, Column(title="Date"))
        for row, day in zip(rows, table.time, strict=True):
            row.insert(0, wording.calendar_day(day, forecast.start_date).isoformat())
    return Table(
        title=_titled("Height and settlement", forecast, cell),
        columns=columns,
        rows=rows,
        note="Each row is the state just before any lift added at that time.",
    )


def _decimals_of(days: Floats) -> int | None:
    if not np.any(days % 1):
        return 0
    return 1 if np.all(np.diff(days, prepend=0) >= 10) else None


def solver_notes(scenario: Scenario, forecast: Forecast) -> list[str]:
    method = f"converged, at {scenario.accuracy} accuracy"
    if (finer := (forecast.refinement or 0) / REFINEMENT[scenario.accuracy]) > 1:
        method += f", which this soil made {finer:g} times finer"
    if forecast.method == "pcddf":
        method = "pcddf, the 1985 program's procedure with its quirks"
    notes = [
        "One-dimensional finite-strain consolidation (Gibson, England and Hussey 1967), with "
        f"drying after Cargill (1985). Method: {method}, by Mudline {forecast.engine_version}."
    ]
    if not scenario.schedule.drying.enabled:
        notes.append("There is no drying, because it is switched off.")
    if balances := [cell.balance for cell in forecast.cells if cell.balance]:
        solids = max(abs(balance.solids) for balance in balances)
        water = max(abs(balance.water) for balance in balances)
        notes.append(f"Relative error of the balances: solids {solids:.0e}, water {water:.0e}.")
        if (lost := max(balance.on_slopes for balance in balances)) >= 5e-4:
            notes.append(
                f"A nearly flat cell runs as one column, which leaves out {lost:.1%} of the solids "
                "on its slopes, and lengthens the life as much. Fine accuracy counts them."
            )
    if errors := [c.numerical_error for c in forecast.cells if c.numerical_error is not None]:
        error = f"{max(errors):.2g} {LENGTH.unit(forecast.units)}"
        notes.append(f"The grid and time steps leave an estimated error of {error} at most.")
    return notes
