"""Part a forecast that began before day 0 into its past and its future. All in SI."""

import numpy as np

from mudline.forecasting.history import MetHistory
from mudline.forecasting.results import CellForecast, Past, Profile, Series


def from_day_zero(whole: CellForecast, met: MetHistory, subsidence: float) -> CellForecast:
    """The fill that stands on day 0 becomes old fill. `subsidence` is in m/day."""
    assert met.cell.history
    series = whole.series
    today = int(np.searchsorted(series.time, 0.0))
    gap = met.gap * np.minimum(series.placed_height / series.placed_height[today], 1)
    raised = ("fill_height", "surface_elevation", "placed_height")
    series = series.but(**{name: getattr(series, name) + gap for name in raised})
    old = sum(lift.start < 0 for lift in whole.lifts)
    volumes = [delivery.channel for delivery in met.deliveries]
    past = Past(
        series=series.but(**{name: values[: today + 1] for name, values in series}),
        lifts=whole.lifts[:old],
        scale=met.scale if met.cell.history.fillings else None,
        channel_volume=sum(volumes) if len(volumes) == len(met.fillings) else None,
        floor_elevation=met.cell.floor_elevation - subsidence * float(series.time[0]),
        foundation_thickness=sum(layer.thickness for layer in met.cell.foundation),
    )
    return whole.but(
        series=_counted_afresh(series.but(**{name: values[today:] for name, values in series})),
        lifts=whole.lifts[old:],
        profiles=[_on_old_fill(profile, old, met.gap) for profile in whole.profiles],
        past=past,
    )


def _counted_afresh(series: Series) -> Series:
    """The fill's totals start from its first row. The foundation's go on from the first filling."""
    settled = series.settlement[0]
    settlement, ultimate = series.settlement - settled, series.ultimate_settlement - settled
    settles = np.abs(ultimate) > 1e-10 * series.placed_height
    totals = ("consolidation_settlement", "desiccation_settlement", "water_released")
    return series.but(
        **{name: getattr(series, name) - getattr(series, name)[0] for name in totals},
        settlement=settlement,
        ultimate_settlement=ultimate,
        placed_height=series.placed_height - settled,
        degree_of_consolidation=np.divide(
            settlement, ultimate, out=np.ones_like(ultimate), where=settles
        ),
    )


def _on_old_fill(profile: Profile, old_lifts: int, gap: float) -> Profile:
    tops = profile.lift_tops + gap
    return profile.but(
        elevation=profile.elevation + gap * (profile.elevation > profile.floor_elevation),
        existing_fill_top=float(tops[old_lifts - 1]) if old_lifts else None,
        lift_tops=tops[old_lifts:],
    )
