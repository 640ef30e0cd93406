"""What a forecast assumed, with the most valuable first."""

from mudline.core.units import DAYS_PER_YEAR, LENGTH
from mudline.forecasting.results import Assumption, Forecast, Worth
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Fact, Table
from mudline.scenario import Scenario

ASSUMED = "What was assumed"
_LEAST_YEARS = 0.05


def assumption_table(scenario: Scenario, forecast: Forecast) -> Table:
    groups, unit = _ranked(forecast), LENGTH.unit(forecast.units)
    has_years = any(worth.life is not None for worth in forecast.assumption_worths)
    columns = [Column(title="Assumption"), Column(title="Origin")]
    if forecast.assumption_worths:
        columns.append(Column(title="Alternative tried"))
        columns += [Column(title="Change in life", unit="years", decimals=1)] * has_years
        columns.append(Column(title="Change in final surface", unit=unit, decimals=2))

    def row(worth: Worth | None, same: list[Assumption]) -> list[Cell]:
        first = same[0]
        cells: list[Cell] = [_sentence(scenario, same), first.origin.capitalize()]
        if worth:
            years = None if worth.life is None else worth.life / DAYS_PER_YEAR
            cells += [worth.instead, *[years] * has_years, worth.elevation]
        return [*cells, *[None] * (len(columns) - len(cells)), first.test]

    note = "“What matters most?” tries other values."
    if forecast.assumption_worths:
        note = (
            "Each was changed alone; an estimate or a borrowed value went to the worse end of its "
            "range. A life is read from the trend of the surface's peaks, so it can change by less "
            "than the time between fillings, or pass the horizon. A blank was not tried."
        )
    return Table(
        title=ASSUMED,
        columns=[*columns, Column(title="How to confirm it")],
        rows=[row(*group) for group in groups],
        note=note,
        places=[same[0].place for _, same in groups],
    )


def assumption_facts(forecast: Forecast) -> list[Fact]:
    """The assumption that could cost most life, if any could."""
    losses = [
        (worth.life / DAYS_PER_YEAR, same[0])
        for worth, same in _ranked(forecast)
        if worth and worth.life and worth.life < -_LEAST_YEARS * DAYS_PER_YEAR
    ]
    return [
        Fact(
            label="Most critical assumption",
            value=f"{wording.number(-years, 1)} years less",
            note=f"{assumption.subject}. To confirm it: {assumption.test[0].lower()}"
            f"{assumption.test[1:]}",
            leads=True,
        )
        for years, assumption in losses[:1]
    ]


def assumption_sentences(scenario: Scenario, assumptions: list[Assumption]) -> list[str]:
    return [_sentence(scenario, same) for same in _grouped(assumptions).values()]


def _sentence(scenario: Scenario, same: list[Assumption]) -> str:
    return f"{same[0].subject}{_whose(scenario, same)}. {same[0].text}"


def _grouped(assumptions: list[Assumption]) -> dict[tuple[str, str], list[Assumption]]:
    """One assumption may stand in several places."""
    groups: dict[tuple[str, str], list[Assumption]] = {}
    for each in assumptions:
        groups.setdefault((each.subject, each.text), []).append(each)
    return groups


def _ranked(forecast: Forecast) -> list[tuple[Worth | None, list[Assumption]]]:
    """Those that were not tried come last."""
    groups = _grouped(forecast.assumptions)
    ranked: list[tuple[Worth | None, list[Assumption]]] = []
    for worth in forecast.assumption_worths:
        key = next(key for key in groups if key[0] == worth.subject)
        ranked.append((worth, groups.pop(key)))
    return ranked + [(None, same) for same in groups.values()]


def _whose(scenario: Scenario, same: list[Assumption]) -> str:
    """The cells or materials that it holds for, unless that is all of them or already said."""
    cells, materials = [c.name for c in scenario.site.cells], [m.name for m in scenario.materials]
    for path, parts in (("site.cells", cells), ("materials", materials)):
        names = [
            name
            for index, name in enumerate(parts)
            if any(each.place.startswith(f"{path}[{index}]") for each in same)
        ]
        if 0 < len(names) < len(parts) and not same[0].subject.endswith(f" {names[0]}"):
            return f" ({wording.listed(names)})"
    return ""
