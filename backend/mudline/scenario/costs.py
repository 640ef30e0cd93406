"""The user's unit costs."""

from typing import Annotated

from pydantic import Field

from mudline.core.document import InPercent, Measured, Model, Name, Number
from mudline.core.units import AREA, FOOT, VOLUME, Dimension

PER_VOLUME = Dimension("cost per volume", "per cy", "per m³", 1 / VOLUME.us_in_si)
PER_AREA = Dimension("cost per area", "per acre", "per m²", 1 / AREA.us_in_si)
PER_DIKE_FACE = Dimension("cost per length and height", "per ft²", "per m²", 1 / FOOT**2)

CostPerVolume = Annotated[float, Measured(PER_VOLUME)]
CostPerArea = Annotated[float, Measured(PER_AREA)]
CostPerDikeFace = Annotated[float, Measured(PER_DIKE_FACE)]

MAX_COST = 1e15


class Costs(Model):
    """Unit costs, in the prices of day 0."""

    currency: Name = "$"
    """Sign or code shown with amounts."""
    discount_rate: Annotated[Number, InPercent()] = Field(0, ge=0, le=0.5)
    """Real yearly rate for present values, as a share: 3% is 0.03 in a file."""
    placement: CostPerVolume = Field(0, ge=0, le=MAX_COST)
    """Dredging and placing one unit of channel volume."""
    mobilization: Number = Field(0, ge=0, le=MAX_COST)
    """Fixed cost of each filling of a cell."""
    dike_raise: CostPerDikeFace = Field(0, ge=0, le=MAX_COST)
    """Raising one unit of dike length by one unit of height."""
    dike_earthwork: CostPerVolume = Field(0, ge=0, le=MAX_COST)
    """Building one unit of a raise's volume. Give this or the cost by length and height."""
    raise_mobilization: Number = Field(0, ge=0, le=MAX_COST)
    """Fixed cost of each raise of a cell's dike."""
    dewatering: CostPerArea = Field(0, ge=0, le=MAX_COST)
    """Keeping one unit of area trenched and drained for a year."""
    harvest: CostPerVolume = Field(0, ge=-MAX_COST, le=MAX_COST)
    """Digging out one unit of fill. Negative if it is sold at a profit."""
