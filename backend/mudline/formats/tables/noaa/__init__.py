"""NOAA's normals, monthly summaries (GSOM) and daily records (GHCN-Daily), as months.

The layouts and flags are those of each product's readme file.
"""

from mudline.core.errors import InputError
from mudline.formats.tables.account import Account
from mudline.formats.tables.noaa.daily import monthly
from mudline.formats.tables.noaa.files import read_station
from mudline.formats.tables.noaa.records import ELEMENTS, Months
from mudline.formats.tables.noaa.scales import in_units

_PRODUCTS = {
    "normals": "U.S. monthly climate normals",
    "monthly": "Global Summary of the Month",
    "daily": "GHCN-Daily",
}


def read_noaa(data: bytes, account: Account) -> tuple[Months, dict[str, object]] | None:
    """Its months, and the climate's name, source and latitude. None if it is no such file."""
    if (station := read_station(data, account)) is None:
        return None
    values = in_units(station, account)
    months: Months = {}
    if station.product == "daily":
        months = monthly(values, account)
    else:
        for element, field in ELEMENTS.items():
            for day, value in values.get(element, {}).items():
                year = None if station.product == "normals" else day.year
                months.setdefault((year, day.month), {})[field] = value
    if station.product != "normals":
        months = {key: row for key, row in months.items() if set(row.values()) != {None}}
        if not months:
            raise InputError.at(
                station.place,
                "no month here has enough days of rainfall, temperature or pan evaporation; "
                "use another station",
            )
    source = f"NOAA NCEI, {_PRODUCTS[station.product]}"
    return months, {
        "name": station.name or station.code or "NOAA normals",
        "source": source + (f", station {station.code}" if station.code else ""),
        "latitude": station.latitude,
    }
