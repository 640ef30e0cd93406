"""How long work reports its progress, and learns that it should stop."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share done (0 to 1) and a short phrase. It may raise `errors.Cancelled`."""


def silent(_done: float, _phrase: str) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Map one part's 0 to 1 onto `start` to `end` of the whole."""
    return lambda done, phrase: progress(start + done * (end - start), phrase)
