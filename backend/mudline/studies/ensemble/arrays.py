"""An ensemble's bands and samples, for its workbook."""

from collections.abc import Iterator

from mudline.core.units import LENGTH
from mudline.presentation.report.arrays import JUMPS, stacked
from mudline.presentation.report.record import Explained
from mudline.presentation.sheet import Cell, Column, Table
from mudline.studies.common.uncertainty.parameters import label
from mudline.studies.ensemble.documents import Ensemble


def bands_and_samples(result: Ensemble) -> Iterator[Explained]:
    bands = [(band.name, band) for band in result.cells]
    note = f"Surface elevations. {JUMPS}"
    yield stacked("Bands", bands, result.start_date, result.units, note)
    unit, unknown = LENGTH.unit(result.units), list[Cell]([None] * len(result.cells))
    columns = [
        Column(title="Sample"),
        *(Column(title=label(each), unit="factor") for each in result.uncertainty.ranges),
        Column(title="Full after", unit="days"),
        *(Column(title=f"Final surface, {band.name}", unit=unit) for band in result.cells),
        Column(title="Failure"),
    ]
    rows: list[list[Cell]] = [
        [n, *each.factors, each.full_at, *(each.final_elevations or unknown), each.failure]
        for n, each in enumerate(result.samples, start=1)
    ]
    yield Explained(Table(title="Samples", columns=columns, rows=rows), {})
