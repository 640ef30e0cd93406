"""Laws that give void ratio from effective stress on first loading."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.core.document import FieldError, Model, Number, PerStress, Stress
from mudline.core.fields import Shown
from mudline.core.limits import MAX_CURVE_POINTS

MAX_VOID_RATIO = 100.0
MAX_STRESS = 1e9

LAW = Shown(choices={"table": "Measured points", "power": "Power law", "log_linear": "Log-linear"})


class StressPoint(Model):
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Volume of voids over volume of solids."""
    stress: Annotated[Stress, Shown("Effective stress")] = Field(ge=0, le=MAX_STRESS)
    """Effective stress at which the soil settles to this void ratio."""


class CompressionTable(Model):
    """Measured points, from the lowest stress to the highest."""

    law: Annotated[Literal["table"], LAW] = "table"
    points: list[StressPoint] = Field(min_length=2, max_length=MAX_CURVE_POINTS)
    """Void ratio against effective stress."""

    @model_validator(mode="after")
    def _check_monotonic(self) -> Self:
        for row, (before, point) in enumerate(pairwise(self.points), start=1):
            if point.stress <= before.stress:
                raise FieldError(
                    f"points[{row}].stress",
                    f"stress must rise down the table, but {point.stress:g} follows "
                    f"{before.stress:g}; correct it or sort the rows",
                )
            if point.void_ratio >= before.void_ratio:
                raise FieldError(
                    f"points[{row}].void_ratio",
                    f"void ratio must fall as stress rises, but {point.void_ratio:g} follows "
                    f"{before.void_ratio:g}; correct it or remove the row",
                )
        return self


class PowerCompression(Model):
    """e = coefficient · ((σ′ + stress_offset) / stress)^exponent."""

    law: Annotated[Literal["power"], LAW] = "power"
    coefficient: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Void ratio at the reference stress."""
    exponent: Number = Field(ge=-2, le=-1e-6)
    """Negative; about -0.1 to -0.3 for slurries."""
    stress: Annotated[Stress, Shown("Reference stress")] = Field(ge=1e-6, le=MAX_STRESS)
    """Reference stress: one of the unit that the law was fitted in, such as "1 kPa"."""
    stress_offset: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Added to the stress, which keeps the void ratio finite at zero stress."""


class LogLinearCompression(Model):
    """e = void_ratio − Cc · log10((σ′ + stress_offset) / stress)."""

    law: Annotated[Literal["log_linear"], LAW] = "log_linear"
    compression_index: Annotated[Number, Shown("Compression index, Cc")] = Field(
        ge=1e-9, le=MAX_VOID_RATIO
    )
    """Cc: the fall in void ratio for each tenfold rise in stress."""
    recompression_index: Annotated[Number | None, Shown("Recompression index, Cr")] = Field(
        None, ge=0
    )
    """Cr: the same on unloading and reloading."""
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Void ratio on the virgin line at the reference stress."""
    stress: Annotated[Stress, Shown("Reference stress")] = Field(ge=1e-6, le=MAX_STRESS)
    """Reference stress."""
    stress_offset: Stress = Field(0, ge=0, le=MAX_STRESS)
    """Added to the stress, which keeps the void ratio finite at zero stress."""

    @model_validator(mode="after")
    def _check_indices(self) -> Self:
        if (self.recompression_index or 0) >= self.compression_index:
            raise FieldError("recompression_index", "Cr must be less than Cc; check both")
        return self


class ExponentialCompression(Model):
    """e = (void_ratio − final_void_ratio) · exp(−rate · σ′) + final_void_ratio (Cargill 1983)."""

    law: Literal["exponential"] = "exponential"
    void_ratio: Number = Field(gt=0, le=MAX_VOID_RATIO)
    """Void ratio at zero stress."""
    final_void_ratio: Number = Field(ge=-1)
    """Void ratio approached at high stress; -1 gives a constant volume compressibility."""
    rate: Annotated[PerStress, Shown("Rate, λ")] = Field(ge=1e-12, le=1e6)
    """λ: how fast the void ratio falls with stress."""

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.final_void_ratio >= self.void_ratio:
            raise FieldError("final_void_ratio", "this must be less than void_ratio")
        return self


Compressibility = Annotated[
    CompressionTable | PowerCompression | LogLinearCompression | ExponentialCompression,
    Field(discriminator="law"),
]
