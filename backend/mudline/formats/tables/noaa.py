"""NOAA's monthly normals, as the CSV files of the 1981-2010 and 1991-2020 editions give them.

The flags are those of each edition's readme file.
"""

import re

from mudline.core.errors import InputError
from mudline.core.units import LENGTH
from mudline.formats.tables.grid import as_text
from mudline.formats.tables.headings import Quantity
from mudline.formats.tables.numbers import is_missing
from mudline.formats.tables.table import Table

NORMAL = "noaa_rainfall"
QUANTITIES = (
    Quantity(NORMAL, "mly prcp normal", LENGTH),
    Quantity("measurement_flag", "meas flag mly prcp normal", holds="text"),
    Quantity(
        "completeness_flag", "comp flag mly prcp normal|mly prcp normal attributes", holds="text"
    ),
    Quantity("station", "station id", holds="text"),
    Quantity("station_name", "name", holds="text"),
)

_UNUSABLE = ("M", "V", "Y", "Z")
_WEAK = {"P": "provisional", "E": "estimated", "Q": "quasi-normal"}


def station(table: Table) -> dict[str, str]:
    """The name and source of the climate."""
    codes, names = table.texts("station"), table.texts("station_name")
    if len(stations := sorted(set(filter(None, codes)))) > 1:
        message = f"this holds {len(stations)} stations ({', '.join(stations[:5]):.100})"
        raise InputError.at(table.place, f"{message}; keep the rows of one")
    code, name = ("".join(filter(str.isprintable, c[0] or ""))[:100] for c in (codes, names))
    source = "NOAA NCEI, U.S. monthly climate normals" + (f", station {code}" if code else "")
    return {"name": name.strip() or code.strip() or "NOAA normals", "source": source}


def rainfall(table: Table) -> list[float | None]:
    flags = {(flag or "").upper() for flag in table.texts("completeness_flag")}
    index = table.indices(NORMAL)[0]
    for row in table.rows:  # the older edition's text files put the flag after the number
        if flagged := re.fullmatch(r"([0-9]+) ?([CSRPQ])", as_text(row.at(index))):
            row.cells[index] = flagged[1]
            flags.add(flagged[2])
    for flag in sorted(flags & set(_WEAK)):
        table.account.warn(f"NOAA marks some of these normals as {_WEAK[flag]} ({flag}).")
    for row, measured in zip(table.rows, table.texts("measurement_flag"), strict=True):
        if (measured or "").upper() in _UNUSABLE and index < len(row.cells):
            row.cells[index] = ""
    return table.numbers(NORMAL, _unit(table))


def _unit(table: Table) -> str:
    """The older edition counts whole hundredths of an inch; the newer has decimal inches."""
    texts = [as_text(cell) for cell in table.cells(NORMAL) if not is_missing(cell)]
    if all(text.isdigit() for text in texts):
        return "10^-2 in"
    # NOAA's web service can also give millimetres, to one decimal, and does not say so.
    return "in" if any(re.search(r"[.,]\d\d", text) for text in texts) else ""
