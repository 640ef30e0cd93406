"""How long work reports its progress, and learns that it should stop."""

import time
from collections.abc import Callable
from typing import Any

Progress = Callable[[float, str], None]
"""Takes the share done (0 to 1) and a short phrase. It may raise `errors.Cancelled`."""

_SECONDS_BETWEEN_RESULTS = 1.0


def silent(_done: float, _phrase: str) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Map one part's 0 to 1 onto `start` to `end` of the whole."""
    return lambda done, phrase: progress(start + done * (end - start), phrase)


class Keeping:
    """The progress of a caller who may stop a search early, and keep the best that it has found."""

    def __init__(self, progress: Progress, show: Callable[[Any], None] | None = None) -> None:
        """`show` is given the result as it stands, now and then, if that has changed."""
        self._progress, self._show = progress, show
        self._make: Callable[[], Any] | None = None
        self._is_shown, self._due = True, time.monotonic() + _SECONDS_BETWEEN_RESULTS

    def offer(self, make: Callable[[], Any]) -> None:
        """For the search to call. `make` gives the result of stopping, and must change nothing."""
        self._make, self._is_shown = make, False

    def result(self) -> Any:
        """None if nothing has been offered."""
        return self._make() if self._make else None

    def __call__(self, done: float, phrase: str) -> None:
        self._progress(done, phrase)
        if self._show and not self._is_shown and (began := time.monotonic()) >= self._due:
            self._is_shown = True
            self._show(self.result())
            # Showing takes no more than about a tenth of the search's time.
            self._due = began + max(_SECONDS_BETWEEN_RESULTS, 10 * (time.monotonic() - began))
