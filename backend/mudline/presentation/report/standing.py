"""Who answers for a run: who made it, checked it and approved it."""

from dataclasses import dataclass
from datetime import datetime

_NO_BREAK = "\u00a0"


@dataclass(frozen=True)
class Signature:
    name: str
    at: datetime
    """In UTC."""

    def __str__(self) -> str:
        return f"{self.name}, {day(self.at).replace(' ', _NO_BREAK)}"


@dataclass(frozen=True)
class Standing:
    run_by: str
    checked: Signature | None = None
    approved: Signature | None = None
    """These two are only of a report that holds exactly what was signed."""
    imported: Signature | None = None
    has_typed_names: bool = False
    cautions: tuple[str, ...] = ()
    """What a reader must know before relying on the names or the result."""

    @property
    def label(self) -> str:
        if self.imported:
            return "Imported, not verified"
        if self.checked:
            return "Approved" if self.approved else "Checked, not approved"
        return "Not checked"

    @property
    def notes(self) -> list[str]:
        typed = "Typed names were entered without an account, and nothing verifies them."
        return [typed] * self.has_typed_names


def day(time: datetime) -> str:
    return f"{time.day} {time:%b %Y}"
