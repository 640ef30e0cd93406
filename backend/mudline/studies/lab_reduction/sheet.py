"""A laboratory reduction laid out for reading."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from mudline.core.document import Model
from mudline.core.fields import label
from mudline.core.units import LENGTH, PERMEABILITY, STRESS, UnitSystem
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Cell, Column, Fact, Figure, Sheet, Table
from mudline.presentation.soil_figure import dots, log_axis, significant
from mudline.soil.laboratory import CompressionFit, LabReduction, LabTests, PermeabilityFit

_LAWS = {
    "table": "Table",
    "power": "Power law",
    "log_linear": "Log-linear",
    "exponential": "Exponential",
}
_COLORS = dict(zip(_LAWS, plotting.PALETTE, strict=False))
_FORMULAS = {
    "CompressionTable": "{count} points",
    "PowerCompression": "e = {coefficient}·((σ′ + {stress_offset})/{stress})^{exponent}",
    "LogLinearCompression": "e = {void_ratio} − {compression_index}"
    "·log((σ′ + {stress_offset})/{stress})",
    "ExponentialCompression": "e = ({void_ratio} − {final_void_ratio})"
    "·exp(−{rate}·σ′) + {final_void_ratio}",
    "PermeabilityTable": "{count} points",
    "PowerPermeability": "k = {coefficient}·e^{exponent}",
    "LogLinearPermeability": "k = {permeability}·10^((e − {void_ratio})/{change_index})",
}
_NOTES = [
    "Each increment gives cv = 0.197·H²/t50 (or 0.848·H²/t90), k = cv·γw·av/(1 + e) and "
    "g = cv/(1 + e)², at its mean void ratio, with water at 62.4 pcf (Cargill 1983, WES Technical "
    "Report D-83-1, Equations 21, 42 and 79). av is the secant over the increment, unless given.",
    "Only first loading and self-weight points are fitted, by least squares: compression in void "
    "ratio (its logarithm for the power law) and permeability in log k. A table averages points "
    "that are out of order, and neighbouring points of different specimens.",
]


def laboratory_sheet(tests: LabTests, result: LabReduction, units: UnitSystem) -> Sheet:
    result = result.in_units(units)
    figures = [_compression_figure(result)] if result.compression_points else []
    figures += [_permeability_figure(result)] if result.permeability_points else []
    notes = _NOTES if figures else []
    if result.borings:
        notes = [*notes, "The height of solids is Σ h/(1 + e), with e = w·Gs for saturated fill."]
    return Sheet(
        title=tests.name,
        verdict=" ".join(_verdict(result)) or "These tests are too few to give a curve.",
        facts=list(_facts(result)),
        warnings=result.warnings,
        figures=figures,
        tables=[table for table in _tables(result) if table.rows],
        notes=notes,
    )


def _rms(fit: CompressionFit | PermeabilityFit) -> float:
    return float(np.sqrt(np.mean(fit.residuals**2)))


def _verdict(result: LabReduction) -> Iterator[str]:
    if material := result.material:
        first = next(fit for fit in result.compression_fits if fit.law == material.compressibility)
        second = next(fit for fit in result.permeability_fits if fit.law == material.permeability)
        yield (
            f"The material's curves follow {len(first.residuals)} compression points to within "
            f"{_rms(first):.2f} in void ratio, and {len(second.residuals)} permeability points to "
            f"within a factor of {10 ** _rms(second):.2f} (root mean square)."
        )
    elif result.compression_fits:
        count = len(result.compression_points)
        yield f"The tests give a compression curve from {count} points, but no permeability curve."
    if result.solids_height is not None:
        height = f"{result.solids_height:.4f} {LENGTH.unit(result.units)}"
        yield f"The borings hold {height} of solids, on average."


def _facts(result: LabReduction) -> Iterator[Fact]:
    if result.material and result.material.void_ratio:
        yield Fact(label="Placed void ratio, e00", value=f"{result.material.void_ratio:g}")
    if stresses := [point.stress for point in result.compression_points]:
        span = f"{wording.number(min(stresses))} to {wording.number(max(stresses))}"
        yield Fact(label="Stresses tested", value=f"{span} {STRESS.unit(result.units)}")
    if cc := result.compression_index:
        yield Fact(label="Compression index, Cc", value=f"{cc:.3g}", note="at the highest loads")
    if (cr := result.recompression_index) is not None:
        yield Fact(label="Recompression index, Cr", value=f"{cr:.3g}", note="from unloading")
    if result.solids_height is not None and result.material and result.material.void_ratio:
        placed = result.solids_height * (1 + result.material.void_ratio)
        yield Fact(
            label="Fill in the borings", value=wording.length(placed, result.units), note="at e00"
        )


def _fit_lines(
    fits: Sequence[CompressionFit | PermeabilityFit], name: str, used: object
) -> list[Json]:
    return [
        line(
            _LAWS[fit.law.law] + (" (used)" if fit.law == used else ""),
            significant([getattr(point, name) for point in fit.curve]),
            rounded([point.void_ratio for point in fit.curve]),
            _COLORS[fit.law.law],
            dash="solid" if fit.law == used else "dot",
            width=2.5 if fit.law == used else 1.5,
        )
        for fit in fits
    ]


def _compression_figure(result: LabReduction) -> Figure:
    traces: list[Json] = []
    for _, group in groupby(result.increments, key=lambda row: row.specimen):
        rows = [row for row in group if row.stress > 0]
        x, y = significant([row.stress for row in rows]), [row.void_ratio for row in rows]
        marks: Json = {"mode": "lines+markers", "marker": {"symbol": "circle-open", "size": 6}}
        shown: Json = {"legendgroup": "tests", "showlegend": not traces}
        traces.append(line("As tested", x, y, plotting.GREY, width=0.7, **shown) | marks)
    points = result.compression_points
    fitted = dots(
        "Points used", [p.stress for p in points], [p.void_ratio for p in points], plotting.INK
    )
    used = result.material and result.material.compressibility
    stresses = [p.stress for p in points] + [row.stress for row in result.increments if row.stress]
    return Figure(
        key="compression",
        title="Void ratio against effective stress",
        caption="Open circles, such as those of unloading loops, are left out of the fits.",
        plotly=plot(
            [*traces, fitted, *_fit_lines(result.compression_fits, "stress", used)],
            xaxis=log_axis("Effective stress", STRESS.unit(result.units), stresses),
            yaxis=axis("Void ratio"),
            hovermode="closest",
        ),
    )


def _permeability_figure(result: LabReduction) -> Figure:
    points, used = result.permeability_points, result.material and result.material.permeability
    x, y = [point.permeability for point in points], rounded([p.void_ratio for p in points])
    return Figure(
        key="permeability",
        title="Void ratio against permeability",
        plotly=plot(
            [
                dots("Points used", x, y, plotting.INK),
                *_fit_lines(result.permeability_fits, "permeability", used),
            ],
            xaxis=log_axis("Permeability", PERMEABILITY.unit(result.units), x),
            yaxis=axis("Void ratio"),
            hovermode="closest",
        ),
    )


def _formula(law: Model) -> str:
    numbers = {
        name: wording.number(value).replace(",", "")
        for name, value in law
        if isinstance(value, float | int)
    }
    text = _FORMULAS[type(law).__name__].format(count=len(dict(law).get("points", ())), **numbers)
    return text.replace("(σ′ + 0)", "σ′").replace("/1)", ")").replace("·(σ′)", "·σ′")


def _rows_table(title: str, rows: Sequence[Model], units: UnitSystem, note: str = "") -> Table:
    model = type(rows[0]) if rows else Model
    columns = [
        Column(title=label(model, name), unit=wording.field_unit(model, name, units))
        for name in model.model_fields
    ]
    return Table(
        title=title, columns=columns, rows=[[v for _, v in row] for row in rows], note=note
    )


def _tables(result: LabReduction) -> Iterator[Table]:
    units, first, second = result.units, result.compression_fits, result.permeability_fits
    fits: list[list[Cell]] = [
        ["Compressibility", _LAWS[f.law.law], _formula(f.law), f"{_rms(f):.3f} in e"] for f in first
    ]
    fits += [
        ["Permeability", _LAWS[f.law.law], _formula(f.law), f"a factor of {10 ** _rms(f):.2f}"]
        for f in second
    ]
    yield Table(
        title="Fits",
        columns=[Column(title=title) for title in ("Curve", "Law", "Formula", "RMS misfit")],
        rows=fits,
        note=f"σ′ is in {STRESS.unit(units)} and k in {PERMEABILITY.unit(units)}.",
    )
    measured = [point.void_ratio for point in result.permeability_points] or [0.0]
    span = f"{min(measured):.3g} to {max(measured):.3g}"
    note = f"Permeability, cv and g are extrapolated outside void ratios of {span}."
    yield _rows_table("Coefficients of the material", result.design, units, note)
    yield _rows_table("Increments", result.increments, units)
    for title, points, found, note in (
        ("compression", result.compression_points, first, "Measured less fitted void ratio."),
        ("permeability", result.permeability_points, second, "log10 of measured over fitted k."),
    ):
        table = _rows_table(f"Residuals of {title}", points, units, note)
        yield table.but(
            columns=[*table.columns, *(Column(title=_LAWS[f.law.law], decimals=3) for f in found)],
            rows=[
                [*row, *(float(f.residuals[n]) for f in found)] for n, row in enumerate(table.rows)
            ],
        )
    yield _rows_table("Borings", result.borings, units)
