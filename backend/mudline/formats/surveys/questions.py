"""What a survey file can leave unclear, and the options that settle it."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from mudline.core.document import Options
from mudline.core.errors import Choice, InputError, Problem, Question
from mudline.core.unit_names import UnitSystem, readings

LengthUnit = Literal["m", "ft", "us-ft", "cm", "mm"]
UNIT_NAMES = {
    "m": "metres", "ft": "feet", "us-ft": "US survey feet", "cm": "centimetres", "mm": "millimetres"
}  # fmt: skip
METRES_IN = {name: float(readings(name)[0].size) for name in UNIT_NAMES}
_MOST_CHOICES = 100


class SurveyOptions(Options):
    """Answers to a reader's questions. One that does not apply to the file is refused."""

    assume_units: UnitSystem | None = None
    """Feet (us) or metres (si), for whatever the file gives no unit."""
    horizontal_unit: LengthUnit | None = None
    """The unit of the eastings and northings, if the file gives none."""
    vertical_unit: LengthUnit | None = None
    """The unit of the elevations, if the file gives none."""
    crs: str | None = Field(None, max_length=10_000)
    """The coordinate system, such as EPSG:2284, if the file names none."""
    axis_order: Literal["east-north", "north-east"] | None = None
    """Which coordinate comes first in a file of points."""
    columns: str | None = Field(None, max_length=500)
    """The column of elevations; or those of easting, northing and elevation, as in 3,2,4."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark in a file of points."""
    sign: Literal["elevation", "depth"] | None = None
    """Whether a larger number is higher (elevation) or lower (depth)."""
    datum_shift: float | None = Field(None, ge=-30_000, le=30_000)
    """Added to every elevation, in the file's vertical unit. For depths, the water's elevation."""
    surface: str | None = Field(None, max_length=500)
    """Which of a LandXML file's surfaces, or which band of a raster."""
    member: str | None = Field(None, max_length=500)
    """Which file in a zip archive."""
    nodata: float | Literal["none"] | None = None
    """A number that marks gaps, or none."""
    max_gap: float | None = Field(None, gt=0)
    """The widest gap between points to bridge, in the horizontal unit (metres for degrees)."""
    spikes: Literal["keep", "level"] | None = None
    """Whether to bring each spike to the level of its neighbours."""


def question(option: str, doubt: str, choices: Mapping[str, str]) -> Question:
    """`choices` are values with their meanings, if any. With none, the answer must be typed."""
    listed = list(choices.items())[:_MOST_CHOICES]
    named = [f"'{value}' ({meaning})" if meaning else f"'{value}'" for value, meaning in listed]
    values = f" to {' or '.join(named)}" if named else ""
    answers = [Choice(meaning or value, option, value) for value, meaning in listed]
    message = f"{doubt} Set the option {option}{values}"
    return Question("", message, doubt, tuple(answers or [Choice("Type it", option, "")]))


class Interview:
    """One reading's options, with the questions and remarks that arise."""

    def __init__(self, options: SurveyOptions) -> None:
        self._given = options.model_dump(exclude_none=True)
        self._unused = set(self._given)
        self._questions: list[Question] = []
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def take(self, option: str) -> Any:
        """The option's value, or None. Whoever takes it must act on it."""
        self._unused.discard(option)
        return self._given.get(option)

    def ask(self, option: str, text: str, choices: Mapping[str, str]) -> None:
        """Keep a question for `settle`, so that several can be put at once."""
        self._questions.append(question(option, text, choices))

    def choose(self, option: str, text: str, choices: Mapping[str, str]) -> str:
        """One of the choices, without which reading cannot go on."""
        given = self.take(option)
        if given is None and len(choices) == 1:
            return next(iter(choices))
        if given not in choices:
            self.ask(option, text if given is None else f"There is no '{given}'. {text}", choices)
            self.settle()
        return str(given)

    def settle(self) -> None:
        if self._questions:
            raise InputError(self._questions)

    def refuse_unused(self, kind: str) -> None:
        if self._unused:
            raise InputError(
                Problem("", f"the option {name} does not apply to this {kind}; leave it out")
                for name in sorted(self._unused)
            )
