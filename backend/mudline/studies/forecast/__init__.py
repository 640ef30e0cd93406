"""The forecast itself."""

from mudline.forecasting.results import Forecast
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.scenario import Scenario
from mudline.studies.forecast.calculation import ranked_forecast
from mudline.studies.kind import JobKind

KIND = JobKind(
    "forecast",
    "Forecast",
    Scenario,
    Forecast,
    ranked_forecast,
    forecast_sheet,
    "How high the fill will stand as it consolidates and dries, and when the site is full.",
    downloads=("series.csv", "series.psp"),
)
