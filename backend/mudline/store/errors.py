"""Why the store refuses a request."""

from mudline.errors import MudlineError


class NotFound(MudlineError):
    """There is no such record or run."""


class Conflict(MudlineError):
    """The request is sound, but what is stored does not allow it."""
