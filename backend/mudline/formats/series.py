"""A forecast's table as CSV."""

import csv
import io

from mudline.planning.results import Forecast

COLUMNS = (
    "time",
    "fill_height",
    "surface_elevation",
    "settlement",
    "consolidation_settlement",
    "desiccation_settlement",
    "foundation_settlement",
)


def series_csv(forecast: Forecast, *, length_unit: float = 1, time_unit: float = 1) -> str:
    """One row for each report time and cell. Several cells add a last column, `cell`.

    Lengths are in the forecast's unit and times in days, unless `length_unit` and `time_unit`
    give the size of other units in those.
    """
    several = len(forecast.cells) > 1
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*COLUMNS, "cell"] if several else COLUMNS)
    for cell in forecast.cells:
        table = forecast.table(cell.name)
        lengths = [getattr(table, name) / length_unit for name in COLUMNS[1:]]
        label = [spreadsheet_text(cell.name)] if several else []
        for row in zip(table.time / time_unit, *lengths, strict=True):
            writer.writerow([*map(_number, row), *label])
    return text.getvalue()


def spreadsheet_text(text: str) -> str:
    """Users' text, marked so that a spreadsheet will not run it as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def _number(value: float) -> str:
    return f"{round(float(value), 10) + 0.0:.10g}"  # adding zero turns -0 into 0
