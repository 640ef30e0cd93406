"""Serving under a sub-path, such as /mudline. A request may come with it or without."""

from starlette.types import Scope


def own_path(scope: Scope) -> str:
    """The request's path without the sub-path."""
    base: str = scope.get("root_path", "")
    path: str = scope["path"]
    return path.removeprefix(base) if f"{path}/".startswith(f"{base}/") else path
