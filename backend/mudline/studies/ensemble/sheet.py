"""An ensemble laid out for reading."""

import numpy as np

from mudline.core.units import LENGTH, UnitSystem
from mudline.forecasting.observations import observations_of
from mudline.presentation import wording
from mudline.presentation.sheet import Column, Fact, Sheet, Table
from mudline.studies.common.uncertainty import phrases
from mudline.studies.common.uncertainty.parameters import label
from mudline.studies.ensemble.documents import Band, Ensemble, EnsembleRequest, ServiceLife
from mudline.studies.ensemble.figures import band_figure, chance_figure


def ensemble_sheet(request: EnsembleRequest, result: Ensemble, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    life, (observations, _) = result.service_life, observations_of(request.scenario.in_units(units))
    figures = [band_figure(result, band, observations) for band in result.cells]
    tables = [phrases.ranges_table(result.uncertainty)]
    tables += [_band_table(result, band) for band in result.cells]
    return Sheet(
        title=f"{result.name}: how sure the forecast is",
        verdict=_life_verdict(result, life) if life else _elevation_verdict(result),
        facts=[
            *(_life_facts(result, life) if life else []),
            *(_elevation_fact(result, band) for band in result.cells),
            _count_fact(result),
        ],
        warnings=result.warnings,
        figures=[chance_figure(result), *figures] if life else figures,
        tables=[*tables, _failures_table(result)] if result.failed else tables,
        notes=[
            "P10 is the value that one sample in ten falls under, and P90 the one that one in ten "
            "passes. So the cautious figures are the P10 life and the P90 elevation.",
            f"The factors are log-normal, drawn by a scrambled Sobol' sequence with seed "
            f"{result.seed}, by Mudline {result.engine_version}. The bands show what the ranges "
            "imply. They leave out the error of the one-dimensional model itself.",
        ],
    )


def range_fact(result: Ensemble) -> Fact:
    """From P10 to P90: the life, or without a dike the highest cell's last surface."""
    if life := result.service_life:
        name, ends = "Service life", [phrases.life(d, result.horizon) for d in (life.p10, life.p90)]
    else:
        band = max(result.cells, key=lambda cell: cell.p50[-1])
        name = "Final surface" + f", {band.name}" * (len(result.cells) > 1)
        ends = [wording.length(p[-1], result.units) for p in (band.p10, band.p90)]
    (low, high), unit = ends, " " + ends[0].split()[-1]
    if low == high:
        return Fact(label=name, value=low)
    is_alike = high.endswith(unit) and not high.startswith("over")
    return Fact(label=name, value=f"{low.removesuffix(unit) if is_alike else low} to {high}")


def _elevation_verdict(result: Ensemble) -> str:
    band = max(result.cells, key=lambda cell: cell.p50[-1])
    low, middle, high = (
        wording.length(p[-1], result.units) for p in (band.p10, band.p50, band.p90)
    )
    whose = f"the highest surface, in {band.name}," if len(result.cells) > 1 else "the surface"
    return (
        f"After {wording.duration(result.horizon)} {whose} is as likely to be above as below "
        f"elevation {middle}, with eight chances in ten of lying between {low} and {high}."
    )


def _life_verdict(result: Ensemble, life: ServiceLife) -> str:
    by = wording.moment(life.full_by, result.start_date)
    chance = f"The chance of being full by {by} is {_chance(result, life)}."
    if life.p10 is None:
        span = wording.duration(result.horizon)
        return f"The site has better than nine chances in ten of outlasting {span}. {chance}"
    return (
        f"The site has nine chances in ten of lasting {phrases.life(life.p10, result.horizon)}, "
        f"and an even chance of lasting {phrases.life(life.p50, result.horizon)}. {chance}"
    )


def _chance(result: Ensemble, life: ServiceLife) -> str:
    """Samples never prove that something is impossible, or certain."""
    low, high = round(100 * life.chance_full), round(100 * life.chance_full_at_most)
    finest = max(1, round(100 / len(result.samples)))
    if low != high:
        return f"{low}% to {high}%"
    return {0: f"under {finest}%", 100: f"over {100 - finest}%"}.get(low, f"{low}%")


def _life_facts(result: Ensemble, life: ServiceLife) -> list[Fact]:
    facts = [
        Fact(
            label=f"Service life, {name}",
            value=phrases.life(day, result.horizon),
            note="past the horizon"
            if day is None
            else f"full on {wording.moment(day, result.start_date)}",
        )
        for name, day in (("P10", life.p10), ("P50", life.p50), ("P90", life.p90))
    ]
    chance = Fact(
        label=f"Chance of being full by {wording.moment(life.full_by, result.start_date)}",
        value=_chance(result, life),
        note=f"as given, it lasts {phrases.life(life.as_given, result.horizon)}",
    )
    return [*facts, chance]


def _elevation_fact(result: Ensemble, band: Band) -> Fact:
    low, middle, high = (
        wording.length(p[-1], result.units) for p in (band.p10, band.p50, band.p90)
    )
    return Fact(
        label="Final surface, P50" + (f", {band.name}" if len(result.cells) > 1 else ""),
        value=middle,
        note=f"P10 {low}, P90 {high}",
    )


def _count_fact(result: Ensemble) -> Fact:
    total, note = len(result.samples), f"{result.failed or 'none'} failed"
    if life := result.service_life:
        full = total - result.failed - life.outlasting
        note = f"{full} fill up, {life.outlasting} outlast the horizon, {note}"
    return Fact(label="Samples", value=f"{total:,}", note=note)


def _band_table(result: Ensemble, band: Band) -> Table:
    lines = {"P10": band.p10, "P50": band.p50, "P90": band.p90, "As given": band.as_given}
    unit = LENGTH.unit(result.units)
    return Table(
        title="Surface elevation" + (f": {band.name}" if len(result.cells) > 1 else ""),
        columns=[
            phrases.time_column(result.start_date),
            *(Column(title=title, unit=unit, decimals=2) for title in lines),
        ],
        rows=[
            [
                phrases.time_cell(band.time[row], result.start_date),
                *(float(values[row]) for values in lines.values()),
            ]
            for row in np.searchsorted(band.time, result.report_times)
        ],
        note="Each row is the state just before any lift added at that time.",
    )


def _failures_table(result: Ensemble) -> Table:
    names = [label(item) for item in result.uncertainty.ranges]
    return Table(
        title="Samples that failed",
        columns=[Column(title="Sample", decimals=0), Column(title="Factors"), Column(title="Why")],
        rows=[
            [
                number,
                ", ".join(map(" ".join, zip(names, map(phrases.factor, s.factors), strict=True))),
                s.failure,
            ]
            for number, s in enumerate(result.samples, start=1)
            if s.failure
        ],
    )
