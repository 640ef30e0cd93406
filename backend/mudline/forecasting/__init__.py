"""From a scenario to its forecast, and the answers drawn from forecasts."""
