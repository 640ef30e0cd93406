"""Void ratio and pressures against elevation: with a slider for time, or several times at once."""

import numpy as np

from mudline.core.units import LENGTH, STRESS
from mudline.forecasting.results import CellForecast, Forecast, Profile
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Figure

# Field, name, colour, dash and panel of each curve.
_CURVES = (
    ("void_ratio", "Void ratio", plotting.INK, "solid", "x"),
    ("effective_stress", "Effective stress", plotting.VERMILION, "solid", "x2"),
    ("excess_pore_pressure", "Excess pore pressure", plotting.BLUE, "dash", "x2"),
    ("total_stress", "Total stress", plotting.GREEN, "solid", "x3"),
    ("pore_pressure", "Pore pressure", plotting.SKY, "dash", "x3"),
)
# From the earliest time to the last: each is darker, and has a dash of its own.
_TIME_STYLES = (
    (plotting.ORANGE, "dot"),
    (plotting.GREEN, "dashdot"),
    (plotting.BLUE, "dash"),
    (plotting.INK, "solid"),
)
_CAPTION = "Consolidation is complete where the excess pore pressure has fallen to zero."


def profile_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    profiles = [profile for profile in cell.profiles if profile.elevation.size]
    frames: list[Json] = [
        {"name": str(index), "data": _points(profile), "layout": _floor_line(profile)}
        for index, profile in enumerate(profiles)
    ]
    traces = [
        line(name, **points, color=color, dash=dash, xaxis=panel)
        for (_, name, color, dash, panel), points in zip(_CURVES, frames[-1]["data"], strict=True)
    ]
    stress = STRESS.unit(forecast.units)
    titles = {"x": ("Void ratio", ""), "x2": ("Stress", stress), "x3": ("Stress", stress)}
    axes = {}
    for (panel, title), domain in zip(titles.items(), plotting.panels(3, 0.04), strict=True):
        fields = [curve[0] for curve in _CURVES if curve[-1] == panel]
        limits = _range(profiles, fields, with_zero=True)
        axes[panel.replace("x", "xaxis")] = axis(
            *title, domain=domain, range=limits, hoverformat=",.4~r"
        )
    figure = plot(
        traces,
        yaxis=axis("Elevation", LENGTH.unit(forecast.units), range=_range(profiles, ["elevation"])),
        hovermode="closest",
        sliders=[plotting.slider([wording.moment(p.time, forecast.start_date) for p in profiles])],
        height=560,
        **_floor_line(profiles[-1]),
        **axes,
    )
    return Figure(
        key="profiles",
        title="Profiles",
        caption=_CAPTION,
        plotly={**figure, "frames": frames},
    )


def printed_profile_figure(forecast: Forecast, cell: CellForecast) -> Figure:
    """For paper, which has no slider."""
    chosen = _spread_over_the_settlement(cell)
    traces, axes = [], {}
    for index, domain in enumerate(plotting.panels(3, 0.04)):
        (field, title, *_), suffix = _CURVES[index], str(index + 1) if index else ""
        unit = "" if field == "void_ratio" else STRESS.unit(forecast.units)
        limits = _range(chosen, [field], with_zero=True)
        axes[f"xaxis{suffix}"] = axis(title, unit, domain=domain, range=limits, tickangle=0)
        for profile, (color, dash) in zip(chosen, _TIME_STYLES[-len(chosen) :], strict=True):
            name = wording.moment(profile.time, forecast.start_date)
            shared: Json = {"xaxis": f"x{suffix}", "legendgroup": name, "showlegend": not index}
            points = _points(profile)[index]
            traces.append(line(name, **points, color=color, dash=dash, width=1.5, **shared))
    yaxis = axis("Elevation", LENGTH.unit(forecast.units))
    return Figure(
        key="profiles",
        title="Profiles",
        caption=f"{_CAPTION} The workbook has the profiles at other times.",
        plotly=plot(
            traces,
            yaxis=yaxis,
            hovermode="closest",
            showlegend=True,
            height=460,
            **_floor_line(chosen[-1]),
            **axes,
        ),
    )


def _spread_over_the_settlement(cell: CellForecast) -> list[Profile]:
    """The last profile, and earlier ones at even steps of settlement, which comes mostly early."""
    profiles = [profile for profile in cell.profiles if profile.elevation.size]
    series = cell.series.at([profile.time for profile in profiles])
    settled = series.settlement + series.foundation_settlement
    moved = np.cumsum(np.abs(np.diff(settled, prepend=0)))
    wanted = np.linspace(0, moved[-1], len(_TIME_STYLES) + 1)[1:-1]
    nearest = np.abs(moved - wanted[:, None]).argmin(axis=1)
    return [profiles[n] for n in np.unique([*nearest, len(profiles) - 1])]


def _points(profile: Profile) -> list[Json]:
    elevation = rounded(profile.elevation)
    return [{"x": rounded(getattr(profile, curve[0])), "y": elevation} for curve in _CURVES]


def _floor_line(profile: Profile) -> Json:
    """Marks where the fill meets a compressible foundation."""
    floor = round(profile.floor_elevation, 4)
    if profile.elevation[0] > profile.floor_elevation - 1e-6:
        return {}
    shape = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": floor,
        "y1": floor,
        "line": {"color": plotting.GREY, "width": 1, "dash": "dot"},
        "label": {"text": "Floor", "textposition": "end", "font": {"color": plotting.GREY}},
    }
    return {"shapes": [shape]}


def _range(profiles: list[Profile], fields: list[str], *, with_zero: bool = False) -> list[float]:
    """One range for every time, so that the curves move and the axes do not."""
    values = np.concatenate([getattr(profile, field) for profile in profiles for field in fields])
    if with_zero:
        values = np.append(values, 0.0)
    margin = 0.03 * (np.ptp(values) or 1.0)
    return rounded([values.min() - margin, values.max() + margin])
