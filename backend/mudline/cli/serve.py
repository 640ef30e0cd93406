"""`mudline serve`: the web application."""

import errno
import os
import socket
import webbrowser
from threading import Thread
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlencode

import typer

from mudline.cli.database import DataDir, opened_database, settings_with
from mudline.core.errors import InputError

if TYPE_CHECKING:
    from mudline.service.settings import Settings

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8000


def serve(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help=f"Port to listen on: {USUAL_PORT}, or any free one."),
    ] = None,
    host: Annotated[
        str, typer.Option(help="Address to listen on. Any but this computer's own needs accounts.")
    ] = LOOPBACK,
    data_dir: DataDir = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
) -> None:
    """Start the web application."""
    # Imported here so that the other commands, and refusals, come quickly.
    from mudline.service.logs import configure_logging
    from mudline.service.store import users

    settings = settings_with(data_dir)
    configure_logging(settings)
    with opened_database(settings) as database, database.reading() as session:
        has_accounts = users.exist(session)
    if not has_accounts and host not in (LOOPBACK, "localhost", "::1"):
        raise InputError.at(
            "--host",
            f"without accounts Mudline listens only on {LOOPBACK}; "
            "make the first with 'mudline admin add-user NAME --admin'",
        )

    import uvicorn

    from mudline.api.app import create_app
    from mudline.service.jobs.processes import share_the_interpreter

    # Uvicorn's own access log would record the token in the link.
    config = uvicorn.Config(
        create_app(settings),
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=5,
        # Longer than clients and proxies keep an idle connection, so none closes as it is reused.
        timeout_keep_alive=75,
    )
    share_the_interpreter()
    with _listen(host, port) as listener:
        name = LOOPBACK if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
        link = f"http://{name}:{listener.getsockname()[1]}{settings.base_path}/"
        if not has_accounts:
            link += "?" + urlencode({"token": settings.token.get_secret_value()})
        typer.echo(f"Mudline is at {link}")
        if settings.log_format == "text":
            if settings.database_url is None:
                typer.echo(f"Your work is kept in {settings.data_dir}", err=True)
            if settings.broker_url:
                typer.echo(_how_to_start_workers(settings), err=True)
            typer.echo("Press Ctrl+C to stop.", err=True)
        if not no_browser:
            Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        try:
            uvicorn.Server(config).run([listener])
        except KeyboardInterrupt:
            typer.echo("Stopped.", err=True)


def _how_to_start_workers(settings: "Settings") -> str:
    folder = "" if settings.database_url else f" and MUDLINE_DATA_DIR={settings.data_dir}"
    return (
        "Runs wait for a Celery worker. Start one with 'celery -A mudline_worker worker', "
        f"with the same settings{folder}."
    )


def _listen(host: str, port: int | None) -> socket.socket:
    """Bind before the link is printed, so that it works from that moment."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    # Naming the protocol makes asyncio send small responses without delay.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name != "nt":  # on Windows this option would let two servers share a port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    for number in (USUAL_PORT, 0) if port is None else (port,):
        try:
            listener.bind((host, number))
        except OSError as error:
            reason = error
        else:
            listener.listen()
            return listener
    listener.close()
    option = "--port" if reason.errno in (errno.EADDRINUSE, errno.EACCES) else "--host"
    raise InputError.at(option, f"cannot listen on {host}:{number} ({reason}); choose another")
