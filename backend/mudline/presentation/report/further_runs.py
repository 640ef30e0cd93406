"""A companion run as a section of a forecast's report: shorter than its own, and fit for paper."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from mudline.presentation.report.inputs import Section, option_sections
from mudline.presentation.report.record import Calculation
from mudline.presentation.sheet import Figure, Table

_MOST_ROWS = 25
_STILL_HEIGHT = 500


@dataclass(frozen=True)
class FurtherRun:
    run: Calculation
    figures: list[Figure]
    tables: list[Table]
    left_to_workbook: list[str]
    """The titles of its long tables."""
    options: list[Section]
    notes: list[str]


def further_runs(calculation: Calculation, said: Iterable[str]) -> Iterator[FurtherRun]:
    """A note that has been `said`, or that an earlier run has, is left out."""
    seen = set(said)
    for run in calculation.companions:
        sheet = run.sheet
        # The first table is the answer itself, such as the list of raises.
        long = [table for table in sheet.tables[1:] if len(table.rows) > _MOST_ROWS]
        yield FurtherRun(
            run,
            [_still(figure) for figure in sheet.figures],
            [table for table in sheet.tables if table not in long],
            [f"“{table.title}”" for table in long],
            option_sections(run.given, run.units),
            [note for note in sheet.notes if note not in seen],
        )
        seen.update(sheet.notes)


def _still(figure: Figure) -> Figure:
    """One that has a slider stays at the step where it opens, which its title then names."""
    layout = dict(figure.plotly["layout"])
    if not (sliders := layout.pop("sliders", None)):
        return figure
    step = sliders[0]["steps"][sliders[0]["active"]]
    layout["height"] = min(layout.get("height", 0), _STILL_HEIGHT)
    plotly = {
        "data": [_on_own_scale(_with_bar_beside(trace)) for trace in figure.plotly["data"]],
        "layout": layout,
    }
    return figure.but(title=f"{figure.title} on {step['label']}", plotly=plotly)


def _with_bar_beside(trace: dict[str, Any]) -> dict[str, Any]:
    """A page has room for a map's colour bar at the side, and too little for it underneath."""
    if "title" not in trace.get("colorbar", {}):
        return trace
    title = trace["colorbar"]["title"] | {"side": "right"}
    return trace | {"colorbar": {"title": title, "thickness": 12}}


def _on_own_scale(trace: dict[str, Any]) -> dict[str, Any]:
    """A map's colours span all the years, and so flatten any one. Those about zero stay."""
    if trace.get("zmin", 0) == -trace.get("zmax", 0):
        return trace
    return {key: value for key, value in trace.items() if key not in ("zmin", "zmax")}
