"""What the study of old beside new gives."""

from mudline.core.document import Document, LengthArray, Model
from mudline.forecasting.results import Forecast


class Cause(Model):
    """One reason why the methods differ in this case."""

    key: str
    title: str
    explanation: str
    effect: LengthArray
    """Its share of PCDDF's surface elevation less the converged one, at each report time."""


class OldBesideNew(Document):
    """One scenario by both methods."""

    old: Forecast
    """By the 1985 method."""
    new: Forecast
    """By the converged method."""
    difference: LengthArray
    """The old surface elevation less the new one, at each report time."""
    causes: list[Cause]
    """Their effects add up to the difference."""
