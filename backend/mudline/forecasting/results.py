"""What a forecast gives."""

from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from mudline.core.arrays import Mask
from mudline.core.document import (
    Array,
    Document,
    Duration,
    DurationArray,
    Length,
    LengthArray,
    Model,
    StressArray,
    Volume,
    VolumeArray,
)
from mudline.core.errors import InputError
from mudline.scenario.costs import CostPerVolume


class Series(Model):
    """A cell through time. A time stands twice where a value jumps: before, then after."""

    time: DurationArray
    """Days from the start."""
    fill_height: LengthArray
    """Thickness of the fill."""
    surface_elevation: LengthArray
    """Elevation of the top of the fill."""
    settlement: LengthArray
    """Height that the fill has lost, by consolidation and drying together."""
    consolidation_settlement: LengthArray
    """The part lost by consolidation, creep included."""
    desiccation_settlement: LengthArray
    """The part lost by drying."""
    foundation_settlement: LengthArray
    """Compression of the foundation; in a cell with a history, since filling began."""
    placed_height: LengthArray
    """Fill placed so far, at its placed void ratio; old fill counts at its starting thickness."""
    excavated_height: LengthArray
    """Fill dug out so far."""
    solids_height: LengthArray
    """Thickness that the fill would have without its voids."""
    ultimate_settlement: LengthArray
    """The fill's settlement once the present loads have consolidated it, with no more drying."""
    ultimate_foundation_settlement: LengthArray
    """The same for the foundation."""
    degree_of_consolidation: Array
    """The fill's settlement over its ultimate settlement."""
    crust_depth: LengthArray
    """Depth of the unsaturated crust."""
    water_released: LengthArray
    """Depth of water that has drained or evaporated from fill and foundation."""

    def at(self, times: ArrayLike, *, after: bool | Mask = False) -> "Series":
        """The state at `times`: just before any jump at that time, or just `after` it."""
        wanted = np.atleast_1d(np.asarray(times, dtype=float))
        upper = np.searchsorted(self.time, np.where(after, np.nextafter(wanted, np.inf), wanted))
        lower = np.maximum(upper - 1, 0)
        upper = np.minimum(upper, len(self.time) - 1)
        span = self.time[upper] - self.time[lower]
        share = np.divide(wanted - self.time[lower], span, out=np.zeros_like(span), where=span > 0)
        rest = 1 - share
        columns = {name: rest * v[lower] + share * v[upper] for name, v in vars(self).items()}
        return self.but(**{**columns, "time": wanted})


class Profile(Model):
    """The column at one time, from the base upward: the base, each element, the surface."""

    time: Duration
    elevation: LengthArray
    void_ratio: Array
    effective_stress: StressArray
    total_stress: StressArray
    """Weight of the soil, its water and any surcharge above; ponded water is left out."""
    pore_pressure: StressArray
    excess_pore_pressure: StressArray
    floor_elevation: Length
    """Where the fill meets its foundation at this time."""
    existing_fill_top: Length | None = None
    """Elevation of the top of the fill that was there at the start, if any."""
    lift_tops: LengthArray
    """Elevation of the top of each lift placed so far, in the order of `CellForecast.lifts`."""


class PlacedLift(Model):
    """A lift as it went in."""

    start: Duration
    end: Duration
    material: str
    thickness: Length
    """At the placed void ratio."""


class Balance(Model):
    """The solver's own audit: what it cannot account for, over what was there or placed."""

    solids: float
    water: float
    on_slopes: float = 0.0
    """The part of `solids` that is lost because one column stands for a cell with slopes."""


class Past(Model):
    """A cell from its first filling to day 0, as it must have been to match the survey."""

    series: Series
    """Its times are negative, and its totals count from the first filling."""
    lifts: list[PlacedLift]
    scale: float | None
    """What the recorded fillings were multiplied by. None for equal fillings."""
    channel_volume: Volume | None
    """Of all the fillings, once scaled. None if any is given by thickness."""
    floor_elevation: Length
    """When filling began."""
    foundation_thickness: Length
    """When filling began."""


class CellForecast(Model):
    name: str
    series: Series
    profiles: list[Profile]
    lifts: list[PlacedLift]
    creep_without_load: LengthArray | None = None
    """The part of the foundation's settlement, in each row of `series`, that creep would bring
    with no fill or load. None where it is slight, and in searches and ensembles."""
    balance: Balance | None
    """None for a method that keeps no balance."""
    numerical_error: Length | None = None
    """Estimated largest error in the surface from the grid and steps, if the scenario asks."""
    past: Past | None = None
    """None for a cell without a history."""

    def since_first_filling(self) -> Series:
        """The past and then `series`, as one whose totals count from the first filling."""
        if self.past is None:
            return self.series
        columns = {}
        for name, early in self.past.series:
            late = getattr(self.series, name)
            columns[name] = np.append(early, late[1:] + (early[-1] - late[0]))
        settled, ultimate = columns["settlement"], columns["ultimate_settlement"]
        degree = np.divide(settled, ultimate, out=np.zeros_like(settled), where=ultimate != 0)
        return Series(**{**columns, "degree_of_consolidation": degree})


class CellCapacity(Model):
    """The room in a cell through time. A time stands twice where a value jumps."""

    name: str
    full_at: Duration | None
    """When fill, ponding and freeboard first pass the crest. None if not by the horizon."""
    time: DurationArray
    crest_elevation: LengthArray
    allowable_elevation: LengthArray
    """The crest, less ponding depth and freeboard."""
    headroom: LengthArray
    """The allowable level less the surface's; negative while the cell is overfull."""
    air_space: VolumeArray | None
    """Volume between the surface and the allowable level. None without an area."""
    placeable_volume: VolumeArray | None
    """Channel volume that would fill the air space if placed at once. None without dredging."""
    raise_volumes: list[Volume] | None = None
    """Soil in each raise up to the horizon, in order of time. None without an area."""


class Capacity(Model):
    """The service life of the site, and the room in each cell that has a dike."""

    full_at: Duration | None
    """When the first cell is full; with overflow, when all are. None if not by the horizon."""
    first_full: str | None
    """The name of the cell that is full first."""
    volume_placed: Volume | None
    """Channel volume placed until then, or until the horizon. Lifts count as placed."""
    cells: list[CellCapacity]
    overflow: bool = False
    """Whether what did not fit in its cell went to others."""


class Gains(Model):
    """The same plan's capacity with less settlement, which shows what each cause gains."""

    without_settlement: Capacity
    """If fill and foundation kept their volume."""
    without_drying: Capacity | None
    """With consolidation alone. None when nothing dries anyway."""


class CostItem(Model):
    name: str
    total: float
    present_value: float


class YearCost(Model):
    """Undiscounted."""

    fiscal_year: int
    """From 1 October of the year before."""
    raises: float
    total: float


class Cost(Model):
    """What is spent until the site is full, or else until the horizon."""

    currency: str
    until: Duration
    total: float
    """Undiscounted."""
    present_value: float
    per_volume: CostPerVolume | None
    """The undiscounted total over the channel volume placed. None if nothing is placed."""
    items: list[CostItem]
    """Placement, raises, dewatering and harvest."""
    discount_rate: float | None = None
    """None, like the fields below, in a result stored before release 0.3."""
    discounted_volume: Volume | None = None
    """The channel volume placed, discounted as money is."""
    per_discounted_volume: CostPerVolume | None = None
    """The present value over that volume: the steady fee that would pay for the plan."""
    by_fiscal_year: list[YearCost] | None = None
    """The years with any spending. None without a start date."""


Origin = Literal["default", "estimate", "borrowed"]


class Assumption(Model):
    """A value that bears on the forecast, and that is not this site's own."""

    place: str
    """The field's path in the scenario."""
    origin: Origin
    subject: str
    text: str
    test: str
    """How to confirm it."""


class Worth(Model):
    """How the forecast changes with another likely value in place of an assumption."""

    subject: str
    """That of the assumption, which is changed in all its places together."""
    instead: str
    """The other value, in words."""
    life: Duration | None
    """Gain in service life, from the trend of the surface. None if that never fills the site."""
    elevation: Length
    """Rise of the cells' mean surface at the horizon."""


class Forecast(Document):
    """The forecast of every cell of a scenario."""

    name: str
    method: str
    engine_version: str
    start_date: date | None
    report_times: DurationArray
    """Times of the rows of `table`."""
    cells: list[CellForecast]
    warnings: list[str]
    capacity: Capacity | None = None
    """None when no cell has a dike."""
    gains: Gains | None = None
    """None without a dike, and from `mudline.forecast`, because it takes a second solve."""
    cost: Cost | None = None
    """None without unit costs."""
    assumptions: list[Assumption] = []
    assumption_worths: list[Worth] = []
    """The largest first. Each takes another solve, so `mudline.forecast` leaves them out."""
    refinement: float | None = None
    """What elements and steps were divided by: 1 at `standard`, unless it refined itself."""

    @property
    def first_day(self) -> float:
        """That of the earliest history, or else 0."""
        return min(float((cell.past or cell).series.time[0]) for cell in self.cells)

    def cell(self, name: str | None = None) -> CellForecast:
        """The cell of that name, or the first."""
        for cell in self.cells:
            if name in (None, cell.name):
                return cell
        names = [cell.name for cell in self.cells]
        raise InputError.at("cell", f"there is no cell '{name}'; use one of {names}")

    def table(self, cell: str | None = None) -> Series:
        """One row for each report time: the state just before any lift added at that time."""
        return self.cell(cell).series.at(self.report_times)
