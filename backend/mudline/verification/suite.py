"""Every check, in groups."""

from collections.abc import Callable, Iterable

from mudline.verification.check import Check

GROUPS: dict[str, Callable[[], Iterable[Check]]] = {}


def run_checks() -> list[Check]:
    return [check for group in GROUPS.values() for check in group()]
