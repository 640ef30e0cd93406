"""Why the store refuses a request."""

from mudline.core.errors import MudlineError


class NotFound(MudlineError):
    """There is no such record or run."""


class Conflict(MudlineError):
    """The request is sound, but what is stored does not allow it."""


class Forbidden(MudlineError):
    """The caller's role does not allow it."""


class Stale(MudlineError):
    """The change was made to a version that is no longer the latest."""


class Busy(MudlineError):
    """The server cannot do it just now. Asking again later will do."""


class TooMany(MudlineError):
    """The caller must wait before asking again."""

    def __init__(self, message: str, retry_seconds: int) -> None:
        super().__init__(message)
        self.retry_seconds = retry_seconds
