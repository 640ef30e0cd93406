"""The commands of `mudline admin` that watch over a server: status, tokens, audit and purge."""

from datetime import datetime
from typing import Annotated, cast, get_args
from uuid import UUID

import typer

from mudline.cli.database import DataDir, named_settings, opened_database
from mudline.cli.terminal import print_data, print_sheet
from mudline.core.errors import InputError
from mudline.presentation.sheet import Cell, Column, Fact, Sheet, Table
from mudline.presentation.wording import counted

Day = Annotated[datetime | None, typer.Option(formats=["%Y-%m-%d"], help="In UTC, and included.")]


def status(data_dir: DataDir = None) -> None:
    """Show the workers, the queue and the failures. The exit status is 1 if there is an alarm."""
    from mudline.service.status import read_status

    with opened_database(named_settings(data_dir)) as database, database.reading() as session:
        found = read_status(session)
    facts = {
        "Workers": f"{len(found.workers)}",
        "Running": f"{found.running:,}",
        "Waiting": f"{found.queued:,}",
        "Oldest wait": f"{found.oldest_wait_seconds:,.0f} s",
        "Failed in 24 hours": f"{found.failed:,}",
        "Database": f"{found.database_bytes / 1e6:,.1f} MB",
    }
    listed = [Fact(label=label, value=value) for label, value in facts.items()]
    print_sheet(Sheet(title="Status", verdict=" ".join(found.alarms) or "No alarm.", facts=listed))
    raise typer.Exit(1 if found.alarms else 0)


def tokens(
    user: Annotated[str | None, typer.Option(help="Only this user's.")] = None,
    data_dir: DataDir = None,
) -> None:
    """List everybody's API tokens."""
    from mudline.service.store import credentials

    with opened_database(named_settings(data_dir)) as database, database.reading() as session:
        rows: list[list[Cell]] = [
            [
                str(t.id),
                t.user_name,
                t.name,
                f"{t.expires_at:%Y-%m-%d}" if t.expires_at else "never",
            ]
            for t in session.scalars(credentials.all_tokens(user))
        ]
    _print_list("API tokens", counted(len(rows), "token"), ["Id", "User", "For", "Expires"], rows)


def revoke_token(
    token_id: Annotated[UUID, typer.Argument(help="As 'mudline admin tokens' lists it.")],
    data_dir: DataDir = None,
) -> None:
    """Make anybody's token stop working."""
    from mudline.service.store import credentials
    from mudline.service.store.audit import COMMAND_LINE

    with opened_database(named_settings(data_dir)) as database, database.writing() as session:
        credentials.revoke_token(session, COMMAND_LINE, token_id)
    typer.echo("Revoked.")


def audit(
    actor: Annotated[str | None, typer.Option(help="Only what this user did.")] = None,
    topic: Annotated[str | None, typer.Option(help="Such as sign_in, role or edit.")] = None,
    project: Annotated[UUID | None, typer.Option(help="Only the project with this id.")] = None,
    since: Day = None,
    until: Day = None,
    words: Annotated[str | None, typer.Option(help="Only events with this text.")] = None,
    data_dir: DataDir = None,
) -> None:
    """Print the audit trail as CSV, newest first."""
    from mudline.service.store.audit import Filter, Topic, as_csv

    if topic not in (None, *get_args(Topic)):
        raise InputError.at("--topic", f"use one of {', '.join(get_args(Topic))}")
    first, last = (day.date() if day else None for day in (since, until))
    wanted = Filter(actor, cast(Topic | None, topic), project, first, last, words)
    with opened_database(named_settings(data_dir)) as database:
        for piece in as_csv(database, wanted):
            print_data(piece)


def purge(
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say what would go.")] = False,
    data_dir: DataDir = None,
) -> None:
    """Erase deleted records and old runs for good, as the MUDLINE_PURGE_ settings allow."""
    from mudline.service import purge as purging
    from mudline.service.store.audit import COMMAND_LINE

    with opened_database(settings := named_settings(data_dir)) as database:
        done = purging.purge(database, settings, COMMAND_LINE, dry_run=dry_run)
    policy = {"Deleted work": done.deleted_days, "Runs": done.runs_days}
    kept = "; ".join(
        f"{what}: kept for {counted(days, 'day') if days else 'ever'}"
        for what, days in policy.items()
    )
    rows: list[list[Cell]] = [
        [p.name, "yes" if p.whole_project else "no", f"{p.records:,}", f"{p.runs:,}"]
        for p in done.projects
    ]
    title = ("Would be purged" if dry_run else "Purged") if rows else "Nothing to purge"
    _print_list(title, kept, ["Project", "All of it", "Records", "Runs"], rows)


def _print_list(title: str, verdict: str, headings: list[str], rows: list[list[Cell]]) -> None:
    table = Table(title="", columns=[Column(title=heading) for heading in headings], rows=rows)
    print_sheet(Sheet(title=title, verdict=f"{verdict}.", tables=[table] if rows else []))
