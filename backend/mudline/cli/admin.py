"""`mudline admin`: what an administrator does on the server itself."""

import sys
from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

from mudline.cli import oversight
from mudline.cli.database import DataDir, named_settings, opened_database
from mudline.core.errors import InputError

admin = typer.Typer(no_args_is_help=True, help="Manage a server's accounts and database.")
admin.command()(oversight.status)
admin.command()(oversight.tokens)
admin.command()(oversight.revoke_token)
admin.command()(oversight.audit)
admin.command()(oversight.purge)

UserName = Annotated[str, typer.Argument(help="What the user signs in with.")]


@admin.command()
def migrate(data_dir: DataDir = None) -> None:
    """Create the tables, or bring them up to this release."""
    with opened_database(named_settings(data_dir, may_create=True)):
        typer.echo("The database is up to date.")


@admin.command()
def add_user(
    name: UserName,
    is_admin: Annotated[bool, typer.Option("--admin", help="Make them an administrator.")] = False,
    full_name: Annotated[str, typer.Option(help="Their name as others know it.")] = "",
    data_dir: DataDir = None,
) -> None:
    """Add an account; the first ends laptop mode. The password is asked for, or piped in."""
    from mudline.service.store import users

    with opened_database(settings := named_settings(data_dir, may_create=True)) as database:
        asked = settings.passwords
        password_hash = users.hash_password(_ask_password()) if asked else users.NO_PASSWORD
        with database.writing() as session:
            user = users.add(session, name, password_hash, full_name, is_admin=is_admin)
    typer.echo(f"Added {'the administrator' if is_admin else 'the user'} {user.name}.")


@admin.command()
def set_password(name: UserName, data_dir: DataDir = None) -> None:
    """Replace a forgotten password. The new one is asked for, or piped in."""
    from mudline.service.store import sign_in, users

    with opened_database(named_settings(data_dir)) as database:
        password_hash = users.hash_password(_ask_password())
        with database.writing() as session:
            user = users.change(session, name, password_hash=password_hash)
            sign_in.forgive(session, user.name)
    typer.echo(f"Changed the password of {user.name}.")


@admin.command()
def add_token(
    name: UserName,
    purpose: Annotated[str, typer.Option(help="What it is for.")] = "Made on the server",
    days: Annotated[int | None, typer.Option(min=1, max=36_500, help="How long it lasts.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Print a new API token with this user's roles."""
    from mudline.service.store import audit, credentials, users

    life = timedelta(days=days) if days else None
    with opened_database(named_settings(data_dir)) as database, database.writing() as session:
        user = users.get(session, name)
        if not user.is_active:
            raise InputError.at("name", f"'{user.name}' is disabled; enable the account first")
        _, secret = credentials.issue_token(session, audit.COMMAND_LINE, user.id, life, purpose)
    typer.echo(secret)


@admin.command()
def backup(
    file: Annotated[Path, typer.Argument(help="Where to put it. An older backup is replaced.")],
    data_dir: DataDir = None,
) -> None:
    """Copy the whole database to one file, and verify it. Mudline may be running."""
    from mudline.service.backup.copying import back_up

    counts = back_up(named_settings(data_dir), file)
    typer.echo(f"Backed up to {file}, and verified: {_contents(counts)}.")


@admin.command()
def restore(
    file: Annotated[Path, typer.Argument(help="A backup, or a laptop's mudline.sqlite3.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard what the database holds now.")
    ] = False,
    data_dir: DataDir = None,
) -> None:
    """Verify a backup, then make the database equal to it. Stop Mudline first."""
    from mudline.service.backup import copying

    counts = copying.restore(named_settings(data_dir, may_create=True), file, replace=replace)
    typer.echo(f"Verified and restored {file}: {_contents(counts)}.")


def _contents(counts: dict[str, int]) -> str:
    words = {"users": "users", "projects": "projects", "records": "records", "jobs": "runs"}
    return ", ".join(f"{word} {counts[table]:,}" for table, word in words.items())


def _ask_password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")
