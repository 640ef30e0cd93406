"""Every plot through time is built here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Floats
from mudline.core.units import DAYS_PER_YEAR
from mudline.forecasting.results import Forecast
from mudline.presentation.plotting import Json, axis, line, plot, rounded
from mudline.presentation.sheet import Figure
from mudline.presentation.wording import LONG_SPAN


@dataclass
class TimePlot:
    """Time runs in dates when there is a start date; otherwise years, or days for a short span."""

    start_date: date | None
    span: float
    """Days."""
    traces: list[Json] = field(default_factory=list)

    @classmethod
    def of_forecast(cls, forecast: Forecast) -> Self:
        return cls(forecast.start_date, float(forecast.cell().series.time[-1]))

    @classmethod
    def since_first_filling(cls, forecast: Forecast) -> Self:
        return cls(forecast.start_date, cls.of_forecast(forecast).span - forecast.first_day)

    def values(self, days: ArrayLike) -> Sequence[float | str]:
        """Days as the axis has them, for a trace that `add` cannot draw."""
        array = np.asarray(days, dtype=float)
        if self.start_date is None:
            return rounded(array / DAYS_PER_YEAR if self.span > LONG_SPAN else array)
        minutes = np.round(array * 1440).astype("timedelta64[m]")
        dates: list[str] = np.datetime_as_string(np.datetime64(self.start_date) + minutes).tolist()
        return dates

    def add(self, name: str, days: Floats, y: Floats, color: str, **style: Any) -> None:
        self.traces.append(line(name, self.values(days), rounded(y), color, **style))

    def figure(self, key: str, title: str, yaxis: Json, caption: str = "", **layout: Any) -> Figure:
        """`layout` is Plotly's. Its `xaxis` adds to the axis of time."""
        xaxis = self._axis() | layout.pop("xaxis", {})
        plotly = plot(self.traces, xaxis=xaxis, yaxis=yaxis, **{"showlegend": True, **layout})
        return Figure(key=key, title=title, caption=caption, plotly=plotly)

    def _axis(self) -> Json:
        if self.start_date is not None:
            return {"type": "date", "hoverformat": "%-d %b %Y"}
        unit = "years" if self.span > LONG_SPAN else "days"
        hover = {"text": f"%{{x:,.2~f}} {unit}"}
        return axis("Time", unit, hoverformat=",.2~f", unifiedhovertitle=hover)
