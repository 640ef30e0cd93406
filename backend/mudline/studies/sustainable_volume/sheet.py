"""The sustainable volume, laid out for reading."""

from mudline.core.units import DAYS_PER_YEAR, VOLUME, UnitSystem
from mudline.presentation import wording
from mudline.presentation.service_life import CAPACITY_NOTE
from mudline.presentation.sheet import Column, Fact, Sheet, Table
from mudline.studies.common.search.sheets import ROUNDED_DOWN, search_sheet, volume_that_fits
from mudline.studies.sustainable_volume.documents import SustainableVolume, SustainableVolumeResult


def sustainable_volume_sheet(
    search: SustainableVolume, result: SustainableVolumeResult, units: UnitSystem
) -> Sheet:
    result = result.in_units(units)
    yearly, span = volume_that_fits(result.yearly_volume, units), f"{search.years:g}-year span"
    measured = "as placed in the cell" if result.as_placed else "as it lies in the channel"
    start = wording.whole_day(search.scenario.day(search.time), search.scenario.start_date)
    verdict = f"No yearly volume can be kept up from {start}."
    if result.proposal:
        where = search.cell or "The site"
        verdict = f"{where} can take {yearly} a year, {measured}, over the {span} from {start}."
    total = result.fillings * sum(cell.volume for cell in result.cells)
    every = "a year" if abs(search.every - DAYS_PER_YEAR) < 1 else wording.duration(search.every)
    table = Table(
        title="Volume of each filling",
        columns=[Column(title="Cell"), Column(title="Volume", unit=VOLUME.unit(units))],
        rows=[[cell.cell, cell.volume] for cell in result.cells],
    )
    notes = [
        f"These fillings replace the schedule's from that day on. {ROUNDED_DOWN}",
        CAPACITY_NOTE,
    ]
    if result.as_placed:
        notes.insert(0, "Set the channel's void ratio to get the answer as a channel volume.")
    histories = [cell.history for cell in result.cells]
    return search_sheet("Sustainable volume", search, result, verdict, histories).but(
        facts=[
            Fact(label="Yearly volume", value=yearly, note=measured),
            Fact(
                label="Total volume",
                value=wording.volume(total, units),
                note=f"in {wording.counted(result.fillings, 'filling')}, {every} apart",
            ),
        ],
        tables=[table],
        notes=notes,
    )
