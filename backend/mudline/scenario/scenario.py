"""The scenario: one self-contained question for the engine."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from mudline.core.document import Document, FieldError, Moment, Name, Text, as_written
from mudline.core.fields import Shown
from mudline.core.limits import MAX_HORIZON_YEARS, MAX_LIFTS, MAX_MATERIALS, MAX_REPORT_TIMES
from mudline.core.units import DAYS_PER_YEAR, UNIT_WEIGHT, WATER_UNIT_WEIGHT
from mudline.scenario.climate import Climate
from mudline.scenario.costs import Costs
from mudline.scenario.dike import Dike
from mudline.scenario.history import History
from mudline.scenario.pcddf import DeckUnits, PcddfOptions
from mudline.scenario.recurrence import day_of_repeat, repeats_before
from mudline.scenario.schedule import Dredging, Event, Recurring, Schedule
from mudline.scenario.sea_level import EPOCH, SeaRise
from mudline.scenario.site import Cell, Site, check_unique_names
from mudline.scenario.uncertainty import Uncertainty
from mudline.soil.material import Material

FORMAT_VERSION = 1

Accuracy = Literal["draft", "standard", "fine"]
Method = Literal["converged", "pcddf"]
R = TypeVar("R", bound=Recurring)

_PCDDF = Shown("PCDDF settings", fold="PCDDF settings", group="calculation", compared=False)


class Scenario(Document):
    """A site, its soils, its climate and a plan for filling it."""

    format_version: int = Field(FORMAT_VERSION, ge=1)
    """Version of this file format."""
    name: Name = "Scenario"
    """The scenario's name."""
    description: Annotated[Text, Shown(order=1)] = ""
    """What it is for, and where its figures come from."""
    start_date: date | None = None
    """The date of day 0. Without it, times are days and day 0 is the first of January."""
    horizon: Moment
    """How far to forecast: days, text such as "30 yr", or a date."""
    report_times: Annotated[
        list[Moment], Shown(fold="Times to report", group="calculation", compared=False)
    ] = Field([], max_length=MAX_REPORT_TIMES)
    """Times of the rows in the results table. Evenly spaced, unless set."""
    accuracy: Annotated[Accuracy, Shown(group="calculation")] = "standard"
    """Draft for quick looks, standard for design, fine for checking."""
    method: Annotated[Method, Shown(group="calculation", choices={"pcddf": "PCDDF"})] = "converged"
    """Converged for design; PCDDF to reproduce the 1985 program's numbers, quirks included."""
    estimate_error: Annotated[bool, Shown(group="calculation", compared=False)] = False
    """Solve again twice as finely, and report how far the answer is from converged."""
    site: Site = Site()
    """The site and its cells."""
    materials: list[Material] = Field(min_length=1, max_length=MAX_MATERIALS)
    """Every dredged material and foundation soil that the site and schedule name."""
    climate: Climate | None = None
    """Without a climate nothing dries."""
    schedule: Schedule = Schedule()
    """What is done, and when."""
    costs: Costs | None = None
    """Unit costs, for pricing the plan."""
    uncertainty: Annotated[Uncertainty, Shown(compared=False)] = Uncertainty()
    """How well the inputs are known."""
    pcddf: Annotated[PcddfOptions | None, _PCDDF] = None
    """The grid, print options and drying clocks of a PCDDF deck."""

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed, checked like a file: `but(horizon="30 yr")`.

        Bare numbers are in the scenario's own units. Raises `InputError`.
        """
        return self.parse(as_written(self) | as_written(changes))

    def but_unchecked(self, **changes: Any) -> Self:
        """`but` for Mudline's own trials, which are many and may break the rules of a file."""
        return super().but(**changes)

    def day(self, moment: float | date) -> float:
        """Days from the start."""
        if not isinstance(moment, date):
            return moment
        if self.start_date is None:
            raise ValueError("a date needs the scenario's start_date; add it, or give days")
        return float((moment - self.start_date).days)

    def material(self, name: str | None) -> Material:
        return next(m for m in self.materials if name in (None, m.name))

    def cell_of(self, event: Event) -> Cell:
        return next(cell for cell in self.site.cells if event.may_be_in(cell.name))

    def dredging_into(self, cell: str) -> list[Dredging]:
        """The cell's own occurrences, whether it takes all of an entry's or its turns."""
        entries = [event for event in self.schedule.dredging if event.may_be_in(cell)]
        return [single for single in self.occurrences(entries) if single.may_be_in(cell)]

    def history_of(self, cell: Cell) -> History:
        """The cell's history. Where it is silent, the sediment is that of the first dredging."""
        history, schedule = cell.history, self.schedule
        assert history, "only of a cell that has one"

        def nearest(event: Event) -> tuple[bool, float]:
            return not event.may_be_in(cell.name), self.day(event.time)

        like = min(schedule.dredging, key=nearest, default=None)
        first = like or min(schedule.lifts, key=nearest, default=None)
        material = self.material(history.material or (first.material if first else None))
        like = like or Dredging(time=0, volume=1, void_ratio=material.placed_void_ratio or 1)
        dries = schedule.drying.enabled and schedule.drying.periods != []
        usual = {
            "material": material.name,
            "void_ratio": like.channel_void_ratio(self.material(like.material).gravity),
            "sand_fraction": like.sand_fraction,
            "sand_void_ratio": like.sand_void_ratio,
            "between_fillings": "dried" if dries else "wet",
        }
        return history.but(**{k: v for k, v in usual.items() if getattr(history, k) is None})

    def repeats(self, event: Recurring) -> int:
        """How many times an event happens. Repeats stop short of the horizon."""
        if event.every is None:
            return 1
        first = self.day(event.time)
        fitting = repeats_before(self.day(self.horizon), first, event.every, self.start_date)
        return min(fitting, event.count or fitting)

    def days(self, event: Recurring) -> list[float]:
        """Each day on which an event starts."""
        first, every = self.day(event.time), event.every or 0
        return [day_of_repeat(n, first, every, self.start_date) for n in range(self.repeats(event))]

    def occurrences(self, events: Iterable[R]) -> list[R]:
        """Single events, timed in days and in order of time."""
        singles = (
            event.occurrence(n, day) for event in events for n, day in enumerate(self.days(event))
        )
        return sorted(singles, key=lambda event: self.day(event.time))

    @property
    def overflows(self) -> bool:
        return self.schedule.overflow and len(self.site.cells) > 1

    @property
    def deck_units(self) -> DeckUnits:
        """The units of the deck that this was read from, if unusual, or else its own."""
        return (self.pcddf and self.pcddf.deck_units) or DeckUnits.of(self.units)

    @property
    def water_unit_weight(self) -> float:
        default = WATER_UNIT_WEIGHT * UNIT_WEIGHT.factor("si", self.units)
        return self.site.unit_weight_of_water or default

    @field_validator("start_date", mode="wrap")
    @classmethod
    def _check_date(cls, value: object, read: ValidatorFunctionWrapHandler) -> object:
        # Pydantic would take a number for seconds since 1970.
        if not (isinstance(value, int | float) or str(value).isdigit()):
            with suppress(ValidationError):
                return read(value)
        raise ValueError(f"'{value!s:.40}' is not a date; write it as 2031-04-15")

    @field_validator("format_version")
    @classmethod
    def _check_version(cls, version: int) -> int:
        if version > FORMAT_VERSION:
            raise ValueError(f"format {version} is from a newer Mudline; upgrade to open it")
        return version

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        check_unique_names("materials", [material.name for material in self.materials])
        self._check_times()
        self._check_water()
        self._check_layers()
        self._check_events()
        self._check_lifts()
        self._check_dredging()
        self._check_dikes()
        self._check_histories()
        self._check_overflow()
        self._check_climate()
        self.uncertainty.check_materials([material.name for material in self.materials])
        return self

    @property
    def sea_rise(self) -> SeaRise:
        return self.site.sea_rise(self.start_date, self.units)

    def _any_day(self, field: str, moment: float | date) -> float:
        try:
            return self.day(moment)
        except ValueError as error:
            raise FieldError(field, str(error)) from None

    def checked_day(self, field: str, moment: float | date) -> float:
        """The day of a moment, or a `FieldError` that blames `field`."""
        if (day := self._any_day(field, moment)) < 0:
            raise FieldError(field, "this is before the start; move it, or start earlier")
        return day

    def _check_times(self) -> None:
        horizon = self.checked_day("horizon", self.horizon)
        if not 0 < horizon <= MAX_HORIZON_YEARS * DAYS_PER_YEAR:
            raise FieldError(
                "horizon", f"this must be after the start, by {MAX_HORIZON_YEARS:,} years at most"
            )
        if self.start_date and horizon > (date.max - self.start_date).days - 366:
            raise FieldError("horizon", "this runs past the year 9998; leave out start_date")
        for index, moment in enumerate(self.report_times):
            if self.checked_day(f"report_times[{index}]", moment) > horizon:
                raise FieldError(
                    f"report_times[{index}]", "this is past the horizon; remove it or extend that"
                )

    def _check_water(self) -> None:
        if not 8 <= self.water_unit_weight * UNIT_WEIGHT.factor(self.units, "si") <= 13:
            raise FieldError(
                "site.unit_weight_of_water",
                f"{self.water_unit_weight:g} {UNIT_WEIGHT.unit(self.units)} is not the weight of "
                "water (62.4 pcf, 9.81 kN/m³); check it and the scenario's units",
            )
        curved = self.site.sea_level_curve != "low"
        if curved and (self.start_date is None or self.start_date < EPOCH):
            raise FieldError(
                "start_date", "the sea-level curves count from 1992; give a date from then on"
            )

    def _check_material(self, field: str, name: str | None) -> None:
        names = [material.name for material in self.materials]
        if name is not None and name not in names:
            raise FieldError(field, f"there is no material '{name}'; use one of {names}")

    def _check_layers(self) -> None:
        for c, cell in enumerate(self.site.cells):
            for field in ("existing_fill", "foundation"):
                for index, layer in enumerate(getattr(cell, field)):
                    place = f"site.cells[{c}].{field}[{index}].material"
                    self._check_material(place, layer.material)
            for z, zone in enumerate(cell.zones):
                place = f"site.cells[{c}].zones[{z}]"
                for index, layer in enumerate(zone.foundation):
                    self._check_material(f"{place}.foundation[{index}].material", layer.material)
                self._check_material(f"{place}.material", zone.material)
                if zone.material:
                    self._check_placeable(self.material(zone.material))

    def _check_events(self) -> None:
        cells = [cell.name for cell in self.site.cells]
        for field, events in self.schedule.event_lists().items():
            for index, event in enumerate(events):
                place = f"schedule.{field}[{index}]"
                self.checked_day(f"{place}.time", event.time)
                if isinstance(event, Dredging) and event.cells:
                    if not set(event.cells) <= set(cells):
                        raise FieldError(f"{place}.cells", f"name only the site's cells: {cells}")
                elif event.cell not in cells and (event.cell is not None or len(cells) > 1):
                    raise FieldError(f"{place}.cell", f"name one of the site's cells: {cells}")
        for index, period in enumerate(self.schedule.drying.periods or []):
            place = f"schedule.drying.periods[{index}].end"
            start = self.day(period.time)
            if period.end is not None and self.checked_day(place, period.end) <= start:
                raise FieldError(place, "this must come after the period's start")

    def _check_lifts(self) -> None:
        for index, lift in enumerate(self.schedule.lifts):
            self._check_material(f"schedule.lifts[{index}].material", lift.material)
            if lift.void_ratio is None:
                self._check_placeable(self.material(lift.material))

    def _check_placeable(self, material: Material) -> None:
        if material.placed_void_ratio is None:
            raise FieldError(
                f"materials[{self.materials.index(material)}].void_ratio",
                "a material that is placed as fill needs its placed void ratio; add it",
            )

    def _check_dredging(self) -> None:
        for index, event in enumerate(self.schedule.dredging):
            self._check_material(f"schedule.dredging[{index}].material", event.material)
            self._check_placeable(self.material(event.material))
            for c, cell in enumerate(self.site.cells):
                if event.may_be_in(cell.name) and not cell.has_area:
                    raise FieldError(
                        f"site.cells[{c}].area",
                        "a cell that takes dredging by volume needs an area or stages; add one",
                    )
        for field in ("dredging", "excavations"):
            if sum(map(self.repeats, getattr(self.schedule, field))) > MAX_LIFTS:
                raise FieldError(
                    f"schedule.{field}",
                    f"these recur more than {MAX_LIFTS:,} times in all; space them out, "
                    "or shorten the horizon",
                )

    def _check_dikes(self) -> None:
        for c, cell in enumerate(self.site.cells):
            if cell.dike:
                self._check_dike(f"site.cells[{c}].dike", cell.dike)

    def _check_dike(self, place: str, dike: Dike) -> None:
        built = 0.0 if dike.built is None else self._any_day(f"{place}.built", dike.built)
        if abs(built) > MAX_HORIZON_YEARS * DAYS_PER_YEAR:
            raise FieldError(f"{place}.built", 'give a date, or a time such as "-10 yr"')
        for index, step in enumerate(dike.raises):
            if self.checked_day(f"{place}.raises[{index}].time", step.time) < built:
                raise FieldError(
                    f"{place}.raises[{index}].time", "this is before the dike is built; move one"
                )
        if not 10 <= dike.section(self.units)[2] * UNIT_WEIGHT.factor(self.units, "si") <= 30:
            raise FieldError(
                f"{place}.unit_weight",
                "a dike weighs 64 to 190 pcf (10 to 30 kN/m³); give its bulk weight, in the "
                "scenario's units",
            )

    def _check_overflow(self) -> None:
        if not self.overflows:
            return
        for c, cell in enumerate(self.site.cells):
            for field, given in (("area", cell.has_area), ("dike", cell.dike)):
                if not given:
                    message = f"with overflow, every cell needs its {field}; add it"
                    raise FieldError(f"site.cells[{c}].{field}", message)
        for lift in self.schedule.lifts:
            self._check_placeable(self.material(lift.material))

    def _check_histories(self) -> None:
        for c, cell in enumerate(self.site.cells):
            if cell.history:
                place = f"site.cells[{c}].history"
                cell.history.check_times(place, self._any_day)
                start, since = self.start_date, self.day(cell.history.since)
                if start and start.toordinal() + since < 2 * DAYS_PER_YEAR:
                    raise FieldError(f"{place}.since", "this is off the calendar; check start_date")
                self._check_material(f"{place}.material", cell.history.material)
                self._check_placeable(self.material(self.history_of(cell).material))

    def _check_climate(self) -> None:
        dried = any(c.history and c.history.between_fillings == "dried" for c in self.site.cells)
        if self.climate is None or not (self.schedule.drying.enabled or dried):
            return
        if self.climate.series and self.start_date is None:
            raise FieldError("start_date", "a dated climate series needs this; add it")
        self.climate.check_for_drying(self.units)
