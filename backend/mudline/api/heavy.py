"""Moves a route's work out of the API's process.

    @router.get("/{id}/workbook.xlsx")
    @heavy()
    def download_workbook(id: UUID, _access: Viewer, database: Db) -> Response: ...

The request is checked here, and the function then runs in one of the `Helpers`. It may take `Db`,
uploads and whatever can be pickled, but not the request, the response or the dispatcher. The
dispatcher is woken afterwards.
"""

import inspect
import io
import pickle
import shutil
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any, TypeVar, cast
from uuid import uuid4

import anyio
from fastapi import Request, Response
from fastapi.responses import StreamingResponse
from pydantic_core import to_json
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.types import Receive, Scope, Send

from mudline.api.turnstile import leave_turnstile
from mudline.core.limits import MAX_HEAVY_SECONDS, MAX_PLAIN_BODY_BYTES
from mudline.service.jobs.helpers import TooSlow, Work
from mudline.service.store.database import Database

Route = TypeVar("Route", bound=Callable[..., Any])

_CHUNK_BYTES = 2**20
_TAIL_SECONDS = 0.02


@dataclass(frozen=True)
class Streamed:
    """A heavy route's answer that is sent while `write` is still making it."""

    write: Callable[[IO[bytes]], None]
    media_type: str
    headers: dict[str, str]


def heavy(
    seconds: float = MAX_HEAVY_SECONDS, too_slow: str = "", *, if_large: bool = False
) -> Callable[[Route], Route]:
    """The route gives a `Response`, `Streamed` or JSON data, and is killed after `seconds`.

    With `if_large`, a request whose JSON body is small is answered here as usual.
    """
    too_slow = too_slow or f"This was stopped at its limit of {seconds:g} seconds. Ask for less."

    def decorate(route: Route) -> Route:
        @wraps(route)
        async def hand_over(_request: Request, **arguments: Any) -> Any:
            if if_large and len(await _request.body()) <= MAX_PLAIN_BODY_BYTES:
                answer = await run_in_threadpool(route, **arguments)
                _request.app.state.dispatcher.wake()
                return answer
            return _Answer(_request, route, arguments, seconds, too_slow)

        signature = inspect.signature(route)
        request = inspect.Parameter("_request", inspect.Parameter.KEYWORD_ONLY, annotation=Request)
        parameters = [*signature.parameters.values(), request]
        cast(Any, hand_over).__signature__ = signature.replace(parameters=parameters)
        return cast(Route, hand_over)

    return decorate


async def in_helper(
    request: Request,
    work: Work,
    seconds: float,
    too_slow: str,
    unwanted: threading.Event | None = None,
) -> Any:
    leave_turnstile()
    do = request.app.state.helpers.do
    arguments = (request.state.user, work, seconds, unwanted or threading.Event())
    try:  # with a limiter of its own, so that waiting takes no thread from other requests
        return await anyio.to_thread.run_sync(do, *arguments, limiter=anyio.CapacityLimiter(1))
    except TooSlow:
        raise TooSlow(too_slow) from None


class _Answer(Response):
    """Does the work as it is sent. The helper writes to a file, so no answer is held whole here."""

    def __init__(
        self,
        request: Request,
        route: Callable[..., Any],
        arguments: dict[str, Any],
        seconds: float,
        too_slow: str,
    ) -> None:
        super().__init__()
        self._request, self._route = request, route
        self._arguments, self._seconds, self._too_slow = arguments, seconds, too_slow
        self._unwanted, self._ended = threading.Event(), anyio.Event()
        self._error: Exception | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with TemporaryDirectory(prefix="mudline-", ignore_cleanup_errors=True) as name:
            self._folder = Path(name)
            try:
                async with anyio.create_task_group() as tasks:
                    tasks.start_soon(self._work)
                    try:
                        await (await self._response())(scope, receive, send)
                    finally:
                        self._unwanted.set()
            except ExceptionGroup as group:
                raise group.exceptions[0] from None

    async def _work(self) -> None:
        request, route = self._request, self._route
        status = request.scope["route"].status_code
        try:
            packed = await run_in_threadpool(_pack, self._arguments, self._folder)
            call = _Call(route.__module__, route.__name__, packed, self._folder, status)
            await in_helper(request, call, self._seconds, self._too_slow, self._unwanted)
            if request.method != "GET":
                request.app.state.dispatcher.wake()  # it may have queued runs
        except Exception as error:
            self._error = error
        self._ended.set()

    async def _goes_on(self) -> bool:
        """Waits a moment for the work, and raises what it raised."""
        with anyio.move_on_after(_TAIL_SECONDS):
            await self._ended.wait()
        if self._error:
            raise self._error
        return not self._ended.is_set()

    async def _response(self) -> Response:
        while await self._goes_on() and not (self._folder / "begun").exists():
            pass
        status, headers = pickle.loads((self._folder / "head").read_bytes())
        return StreamingResponse(self._body(), status, headers)

    async def _body(self) -> AsyncIterator[bytes]:
        with (self._folder / "body").open("rb", buffering=0) as file:
            goes_on = True
            while goes_on:
                goes_on = await self._goes_on()
                while chunk := file.read(_CHUNK_BYTES):
                    yield chunk
                    await anyio.lowlevel.checkpoint()


@dataclass(frozen=True)
class _Call:
    """The helper's side."""

    module: str
    name: str
    arguments: bytes
    folder: Path
    status: int | None

    def __call__(self, database: Database) -> None:
        route = getattr(import_module(self.module), self.name).__wrapped__
        with ExitStack() as files:
            answer = route(**_unpack(self.arguments, database, files))
            body = files.enter_context((self.folder / "body").open("wb"))
            if isinstance(answer, Streamed):
                self._begin(200, {**answer.headers, "Content-Type": answer.media_type})
                answer.write(body)
                return
            if not isinstance(answer, Response):
                text = to_json(answer, inf_nan_mode="null")
                answer = Response(text, self.status or 200, media_type="application/json")
            body.write(answer.body)
        self._begin(answer.status_code, dict(answer.headers))

    def _begin(self, status: int, headers: dict[str, str]) -> None:
        (self.folder / "head").write_bytes(pickle.dumps((status, headers)))
        # Not a rename: on Windows a file shows under its new name before it can be opened.
        (self.folder / "begun").touch()


def _pack(arguments: dict[str, Any], folder: Path) -> bytes:
    class Packer(pickle.Pickler):
        def persistent_id(self, value: object) -> object:
            if isinstance(value, UploadFile):
                with (path := folder / uuid4().hex).open("wb") as copy:
                    shutil.copyfileobj(value.file, copy, _CHUNK_BYTES)
                return str(path), value.filename
            return "database" if isinstance(value, Database) else None

    Packer(packed := io.BytesIO()).dump(arguments)
    return packed.getvalue()


def _unpack(packed: bytes, database: Database, files: ExitStack) -> Any:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, reference: Any) -> object:
            if reference == "database":
                return database
            path, name = reference
            return UploadFile(files.enter_context(Path(path).open("rb")), filename=name)

    return Unpacker(io.BytesIO(packed)).load()
