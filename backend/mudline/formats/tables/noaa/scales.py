"""The units of a NOAA file. None states them, but each way of downloading has its own digits.

| Download | Depths | Temperatures |
|---|---|---|
| Standard | inches, to two decimals | °F |
| Metric | mm, to one decimal | °C |
| Raw daily | whole tenths of a mm | whole tenths of a °C |
| Raw normals of 1981-2010 | whole hundredths of an inch | whole tenths of a °F |
"""

from statistics import fmean

from mudline.core.errors import Choice, InputError, Question
from mudline.core.units import LENGTH, TEMPERATURE, UnitSystem, temperature_scale
from mudline.formats.tables.account import Account, ColumnSeen
from mudline.formats.tables.noaa.records import MEASURES, Station, Values

_TEMPERATURES = ("TMAX", "TMIN")
_WETTEST = 15.0  # inches a month, on average
_HOTTEST, _COLDEST_SUMMER = 57.0, 45.0  # °C; °F
_TENTHS_OF_MM, _HUNDREDTHS_OF_INCH = "10^-1 mm", "10^-2 in"


def in_units(station: Station, account: Account) -> Values:
    """Its values in the account's units, which the file's own decide unless they are set."""
    stated = _stated_units(station, account)
    depths = [name for name in station.values if name in MEASURES and name not in _TEMPERATURES]
    usual = (
        stated.get("rainfall") or stated.get("evaporation") or _depth_unit(station, depths, account)
    )
    depth = LENGTH.named(usual) if usual else None
    converted = dict(station.values)
    for name in depths:
        unit = stated.get(MEASURES[name]) or usual or "mm"  # any unit serves for zeros
        account.wanted = account.wanted or (depth.system if depth else None)
        try:
            size = LENGTH.size(unit, account.units)
        except ValueError as error:
            raise InputError.at(station.place, f"in the option column_units, {error}") from None
        converted[name] = {
            day: value and float(f"{value * size:.14g}") for day, value in converted[name].items()
        }
        _record(station, name, unit, account)
    if highs_and_lows := [name for name in _TEMPERATURES if _known(station, name)]:
        tenths = _is_in_tenths(station, highs_and_lows)
        scale = _scale(station, stated, depth.system if depth else None, tenths, account)
        account.wanted = account.wanted or scale
        for name in highs_and_lows:
            converted[name] = {
                day: None
                if value is None
                else round(
                    TEMPERATURE.converted(value / (1 + 9 * tenths), scale, account.units), 11
                )
                for day, value in converted[name].items()
            }
            _record(station, name, "10^-1 " * tenths + TEMPERATURE.unit(scale), account)
    return converted


def _stated_units(station: Station, account: Account) -> dict[str, str]:
    """By field. The option may name a field, or a column as the file heads it."""
    fields = {field: field for field in MEASURES.values()}
    fields |= {text.casefold(): MEASURES.get(n, "") for n, (_, text) in station.headings.items()}
    stated = account.options.stated_units()
    for name in stated:
        account.heed("column_units", name)
        if not fields.get(name.casefold()):
            known = ", ".join(dict.fromkeys(MEASURES.values()))
            raise InputError.at(
                "", f"the option column_units names '{name:.40}'; use one of {known}"
            )
    return {fields[name.casefold()]: unit for name, unit in stated.items()}


def _record(station: Station, name: str, unit: str, account: Account) -> None:
    index, heading = station.headings[name]
    read = ColumnSeen(heading=heading, field=MEASURES[name], unit=unit, key=heading)
    account.columns[station.place, index] = read


def _known(station: Station, *names: str) -> list[float]:
    return [v for name in names for v in station.values.get(name, {}).values() if v is not None]


def _depth_unit(station: Station, names: list[str], account: Account) -> str:
    """Empty if there is no depth to go by."""
    values = [value for value in _known(station, *names) if value]
    decimals = max((station.decimals.get(name, 0) for name in names), default=0)
    if station.is_in_tenths or (values and not decimals and station.product == "daily"):
        return _TENTHS_OF_MM
    if not values:
        return ""
    if station.product == "normals" and not decimals:
        return _HUNDREDTHS_OF_INCH
    if station.product != "normals" and decimals == 1:
        return "mm"
    # Normals that are asked for in metric keep two decimals, but are whole hundredths of an inch.
    is_converted = len(set(values)) > 3 and all(
        abs(v / 0.254 - round(v / 0.254)) < 0.03 for v in values
    )
    if decimals > 1 and not is_converted and fmean(values) < _WETTEST:
        return "in"
    if assumed := account.options.assume_units:
        return "in" if assumed == "us" else "mm"
    field, heading = MEASURES[names[0]], station.headings[names[0]][1]
    doubt = f"the column '{heading}' has no unit, and looks like millimetres"
    choices = tuple(
        Choice(label, "column_units", f"{field}={unit}")
        for label, unit in (("Millimetres", "mm"), ("Inches", "in"))
    )
    message = f"{doubt}; set the option column_units to {field}=mm, or to {field}=in"
    raise InputError([Question(station.place, message, doubt, choices)])


def _is_in_tenths(station: Station, names: list[str]) -> bool:
    if station.is_in_tenths:
        return True
    if station.product == "monthly" or any(station.decimals.get(name) for name in names):
        return False
    has_whole_depths = any(_known(station, "PRCP", "EVAP")) and not any(station.decimals.values())
    return has_whole_depths or max(map(abs, _known(station, *names))) > 135


def _scale(
    station: Station,
    stated: dict[str, str],
    of_depths: UnitSystem | None,
    tenths: bool,
    account: Account,
) -> UnitSystem:
    if units := [stated[MEASURES[name]] for name in _TEMPERATURES if MEASURES[name] in stated]:
        scale, *others = set(map(temperature_scale, units))
        if scale is None or others:
            raise InputError.at(
                "", "give both temperatures °F or both °C in the option column_units"
            )
        return scale
    if tenths:
        return "us" if station.product == "normals" else "si"
    hottest = max(_known(station, *_TEMPERATURES))
    has_summer = len({day.month for day in station.values.get("TMAX", {})}) == 12
    by_size: UnitSystem | None = "si" if has_summer and hottest < _COLDEST_SUMMER else None
    if hottest > _HOTTEST:
        by_size = "us"
    if len(likely := {each for each in (of_depths, by_size) if each}) == 1:
        return likely.pop()
    if assumed := account.options.assume_units:
        return assumed
    doubt = "the temperatures have no unit"
    choices = tuple(
        Choice(unit, "column_units", f"temperature_max={unit}") for unit in ("°F", "°C")
    )
    message = f"{doubt}; set the option column_units to temperature_max=F, or to temperature_max=C"
    raise InputError([Question(station.place, message, doubt, choices)])
