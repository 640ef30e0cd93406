"""What a PCDDF deck holds beyond the site and the plan. Only the 1985 method and decks use it."""

from typing import Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import Duration, FieldError, Length, Model, Number
from mudline.core.limits import MAX_LIFTS, MAX_PCDDF_NODES
from mudline.core.units import DURATION, LENGTH, STRESS, UnitSystem

LengthUnit = Literal["ft", "in", "m", "cm", "mm"]
StressUnit = Literal[
    "psf", "ksf", "tsf", "psi", "kPa", "Pa", "MPa", "kg/m2", "t/m2", "g/cm2", "kg/cm2"
]
TimeUnit = Literal["days", "weeks", "months", "years", "hours", "minutes", "seconds"]

_LENGTH_WORDS: dict[LengthUnit, str] = {
    "ft": "feet", "in": "inches", "m": "metres", "cm": "centimetres", "mm": "millimetres",
}  # fmt: skip


class DeckUnits(Model):
    """The units that a deck was written in."""

    length: LengthUnit
    """Unit of thickness and elevation."""
    stress: StressUnit
    """Unit of stress."""
    time: TimeUnit = "days"
    """Unit of time; a month is 30 days."""

    @classmethod
    def of(cls, system: UnitSystem) -> Self:
        return cls(length="ft", stress="psf") if system == "us" else cls(length="m", stress="kPa")

    @property
    def system(self) -> UnitSystem:
        return "us" if self.length in ("ft", "in") else "si"

    def sizes(self, system: UnitSystem) -> tuple[float, float, float]:
        """The units of length, stress and time, measured in those of `system`."""
        days = 30 if self.time == "months" else DURATION.size(self.time, system)
        return LENGTH.size(self.length, system), STRESS.size(self.stress, system), days

    def in_words(self) -> str:
        """Such as "inches and psi, with time in months"."""
        return f"{_LENGTH_WORDS[self.length]} and {self.stress}, with time in {self.time}"

    def __str__(self) -> str:
        return f"{self.length}, {self.stress}, {self.time}"


class PcddfGrid(Model):
    """Your own grid and time step (IMPLY = 2)."""

    fill_intervals: int = Field(ge=3, le=MAX_PCDDF_NODES)
    """NBDIV: intervals in the first lift. Later lifts keep their size."""
    foundation_intervals: int = Field(9, ge=0, le=10_000)
    """NBDIV1: intervals in the foundation, if there is one."""
    time_step: Duration = Field(ge=1e-12, le=1e8)
    """TAU: the time step."""


class PrintLine(Model):
    """What a deck starts at time 0 or at a print time."""

    time: Duration = Field(ge=0)
    """PRINT: the print time."""
    drying_start: Duration
    """ATDS: when the drying clock starts."""
    drying_month: int
    """NMS: the month that it starts with."""
    detail: int = 1
    """NNSC: the next print has everything (1), no stresses (2) or no profiles (3)."""


class PcddfOptions(Model):
    """Settings of the 1985 method, as read from a deck."""

    grid: PcddfGrid | None = None
    """The program chooses its own, unless set."""
    deck_units: DeckUnits | None = None
    """Units of the CSV table, the listing and the deck. The scenario's own, unless set."""
    problem: int = 1
    """NPROB: the number that labels the listing."""
    print_option: int = 1
    """NPT: list everything (1), only the results (2) or only the input (3)."""
    saves_state: bool = False
    """NDATA2: whether the deck asks PCDDF to keep its state for a continuation."""
    base_void_ratio: Number = Field(1.0, ge=0)
    """E0: void ratio of the incompressible base. It changes no result."""
    sealed_drainage_length: Length | None = None
    """DU0 of a sealed base. It changes no result."""
    print_lines: list[PrintLine] = Field([], max_length=MAX_LIFTS + 1)
    """The deck's drying clocks. They apply while they fit the schedule and the report times."""
    last_lift: Length = Field(0, ge=0)
    """AHDF of the last print line, which only a continuation places."""

    @model_validator(mode="after")
    def _check_lines(self) -> Self:
        for index, line in enumerate(self.print_lines):
            if line.time <= self.print_lines[index - 1].time if index else line.time > 0:
                raise FieldError(f"print_lines[{index}].time", "times must start at 0 and rise")
        return self
