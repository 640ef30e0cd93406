"""`mudline serve`: the web application."""

import os
import socket
import webbrowser
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlencode

import typer

from mudline.errors import InputError, MudlineError

if TYPE_CHECKING:
    from mudline.settings import Settings

HOST = "127.0.0.1"
USUAL_PORT = 8000


def serve(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"Port to listen on: {USUAL_PORT}, or any free one."),
    ] = None,
    data_dir: Annotated[
        Path | None, typer.Option(help="Folder for the database; your data folder, unless set.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
) -> None:
    """Start the web application on this computer."""
    # Imported here so that the other commands start quickly.
    import uvicorn

    from mudline.api.app import create_app
    from mudline.settings import read_settings

    settings = read_settings()
    if data_dir is not None:
        settings.data_dir = data_dir.expanduser().resolve()
    _prepare_database(settings)
    # The access log would record the token in the link.
    config = uvicorn.Config(
        create_app(settings), log_level="warning", access_log=False, timeout_graceful_shutdown=5
    )
    with _listen(port) as listener:
        query = urlencode({"token": settings.token.get_secret_value()})
        link = f"http://{HOST}:{listener.getsockname()[1]}/?{query}"
        typer.echo(f"Mudline is at {link}")
        if settings.database_url is None:
            typer.echo(f"Your work is kept in {settings.data_dir}", err=True)
        typer.echo("Press Ctrl+C to stop.", err=True)
        if not no_browser:
            Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        try:
            uvicorn.Server(config).run([listener])
        except KeyboardInterrupt:
            typer.echo("Stopped.", err=True)


def _prepare_database(settings: "Settings") -> None:
    from sqlalchemy.exc import DBAPIError

    from mudline.store.database import Database

    try:
        database = Database(settings)
        database.migrate()
        database.close()
    except (OSError, DBAPIError) as error:
        reason = error.orig if isinstance(error, DBAPIError) else error
        remedy = (
            "check MUDLINE_DATABASE_URL and that the server is up"
            if settings.database_url
            else f"choose another folder than {settings.data_dir} with --data-dir"
        )
        raise MudlineError(f"cannot open the database ({reason}); {remedy}") from error


def _listen(port: int | None) -> socket.socket:
    """Bind before the link is printed, so that it works from that moment."""
    # Naming the protocol makes asyncio send small responses without delay.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name != "nt":  # on Windows this option would let two servers share a port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is not None:
            listener.close()
            raise InputError.at("--port", f"cannot use {port} ({error}); choose another") from None
        listener.bind((HOST, 0))
    listener.listen()
    return listener
