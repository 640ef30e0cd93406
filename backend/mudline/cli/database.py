"""How the commands that need the database find and open it. They import it only when they run."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mudline.core.errors import MudlineError

if TYPE_CHECKING:
    from mudline.service.settings import Settings
    from mudline.service.store.database import Database

DataDir = Annotated[
    Path | None, typer.Option(help="Folder for the database; your data folder, unless set.")
]


def settings_with(data_dir: Path | None) -> "Settings":
    from mudline.service.settings import read_settings

    settings = read_settings()
    if data_dir is not None:
        settings.data_dir = data_dir.expanduser().resolve()
    return settings


def named_settings(data_dir: Path | None, *, may_create: bool = False) -> "Settings":
    """Says which database they name, since a shell may lack the server's variables."""
    from mudline.service.store.database import database_name, sqlite_file

    settings = settings_with(data_dir)
    file = sqlite_file(settings)
    if file is None or file.exists():
        typer.echo(f"Database: {database_name(settings)}", err=True)
        return settings
    remedy = "set MUDLINE_DATABASE_URL or --data-dir as the server has it"
    if not may_create:
        raise MudlineError(f"there is no database at {file}; {remedy}")
    typer.echo(f"Database: a NEW SQLite file, {file}. If you meant another, {remedy}.", err=True)
    return settings


@contextmanager
def opened_database(settings: "Settings") -> Iterator["Database"]:
    """The database, with its tables brought up to this release."""
    from sqlalchemy.exc import DBAPIError

    from mudline.service.store.database import Database

    try:
        database = Database(settings)
        database.migrate()
    except (OSError, DBAPIError) as error:
        reason = error.orig if isinstance(error, DBAPIError) else error
        remedy = (
            "check MUDLINE_DATABASE_URL and that the server is up"
            if settings.database_url
            else f"choose another folder than {settings.data_dir} with --data-dir"
        )
        raise MudlineError(f"cannot open the database ({reason}); {remedy}") from error
    with closing(database):
        yield database
