"""A forecast's table as CSV."""

import csv
import io

from mudline.forecasting.results import Forecast
from mudline.scenario.pcddf import DeckUnits

COLUMNS = (
    "time",
    "fill_height",
    "surface_elevation",
    "settlement",
    "consolidation_settlement",
    "desiccation_settlement",
    "foundation_settlement",
)


def series_rows(
    forecast: Forecast, deck_units: DeckUnits | None = None
) -> list[dict[str, float | str]]:
    """One row for each cell and report time. Several cells add a last column, `cell`.

    Lengths are in the forecast's unit and times in days, unless `deck_units` are given.
    """
    length_unit, _, time_unit = (deck_units or DeckUnits.of(forecast.units)).sizes(forecast.units)
    rows: list[dict[str, float | str]] = []
    for cell in forecast.cells:
        table = forecast.table(cell.name)
        lengths = [getattr(table, name) / length_unit for name in COLUMNS[1:]]
        label = {"cell": cell.name} if len(forecast.cells) > 1 else {}
        for values in zip(table.time / time_unit, *lengths, strict=True):
            rows.append({**dict(zip(COLUMNS, map(float, values), strict=True)), **label})
    return rows


def series_csv(forecast: Forecast, deck_units: DeckUnits | None = None) -> str:
    """`series_rows` under a header line."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*COLUMNS, "cell"] if len(forecast.cells) > 1 else COLUMNS)
    for row in series_rows(forecast, deck_units):
        writer.writerow(map(_field, row.values()))
    return text.getvalue()


def spreadsheet_text(text: str) -> str:
    """Users' text, marked so that a spreadsheet will not run it as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def _field(value: float | str) -> str:
    return spreadsheet_text(value) if isinstance(value, str) else f"{round(value, 10):z.10g}"
