"""The validated scenario document: site, materials, climate and schedule."""

from mudline.scenario.climate import Climate
from mudline.scenario.scenario import Scenario
from mudline.scenario.schedule import Schedule
from mudline.scenario.site import Site

__all__ = ["Climate", "Scenario", "Schedule", "Site"]
