"""`mudline admin backup` and `restore`, from each kind of database into each."""

import gzip
import sqlite3
from contextlib import closing
from datetime import date
from uuid import uuid4

import pytest
from sqlalchemy import select, text

from mudline.formats.surveys.reading import read_survey
from mudline.scenario import Scenario
from mudline.service.backup import copy_file
from mudline.service.jobs.submit import job_on_scenarios
from mudline.service.settings import Settings
from mudline.service.store import jobs, presence, projects, records, scenarios, surveys, users
from mudline.service.store.access import Access, Caller
from mudline.service.store.database import Database
from mudline.service.store.tables import Job, SignOff, Table, now
from mudline.service.surveys.opened import Opened
from mudline.service.surveys.outlining import new_document
from mudline.terrain.volumes import relief
from tests.support import inputs
from tests.support.servers import ROOT
from tests.support.surveys import geotiff


@pytest.fixture
def admin(cli, monkeypatch):
    def call(settings, *arguments):
        monkeypatch.setenv("MUDLINE_DATABASE_URL", settings.database_url or "")
        status, *printed = cli("admin", *arguments, "--data-dir", settings.data_dir)
        return status, " ".join("".join(printed).split())

    return call


@pytest.fixture
def backup(admin, settings, database, tmp_path):
    with database.writing() as session:
        user = users.add(session, "ann", "a hash", "Ann Çamur", is_admin=True)
        caller = Caller(user.name, user.id)
        access = Access(caller, projects.add(session, caller, "Harbor").id)
        record = scenarios.create(session, access, Scenario.parse(inputs.scenario()))
        run = jobs.add(session, access, job_on_scenarios("forecast", [record], {}))
        jobs.add(session, access, Job(kind="forecast", input="{}", parent_id=run.id, step="part"))
        run.progress = 0.1  # PostgreSQL now lists the parent after its part
    status, printed = admin(settings, "backup", file := tmp_path / "mudline.backup")
    assert status == 0, printed
    assert ("PostgreSQL" if settings.database_url else "mudline.sqlite3") in printed
    return file


def everything(settings):
    with closing(Database(settings)) as database, database.reading() as session:
        return {
            table.name: sorted(map(repr, session.execute(select(table))))
            for table in Table.metadata.sorted_tables
            if table.name != "audit_events"  # which gains the restore itself
        }


def test_a_backup_restores_whole_into_either_database(admin, settings, backup, unmigrated):
    elsewhere = unmigrated.model_copy(update={"data_dir": backup.parent / "new"})
    status, printed = admin(elsewhere, "restore", backup)
    assert status == 0, printed
    assert everything(elsewhere) == everything(settings)
    assert len(everything(elsewhere)["jobs"]) == 2


def test_a_survey_is_measured_alike_after_a_restore(
    admin, settings, database, unmigrated, tmp_path
):
    read = read_survey({"field.tif": geotiff()})
    document, packed = new_document(read, "Field", date(2030, 1, 1), [])
    with database.writing() as session:
        access = Access(Caller(), projects.add(session, Caller(), "Harbor").id)
        record = scenarios.create(session, access, Scenario.parse(inputs.scenario()))
        site = next(part for part in scenarios.linked_records(record) if part.kind == "site")
        id = surveys.create(session, access, site, document, packed).id
    assert admin(settings, "backup", file := tmp_path / "surveyed.backup")[0] == 0
    elsewhere = unmigrated.model_copy(update={"data_dir": tmp_path / "new"})
    assert admin(elsewhere, "restore", file)[0] == 0
    with closing(Database(elsewhere)) as restored, restored.reading() as session:
        opened = Opened.of(session, records.get(session, "survey", id))
    assert opened.document == document
    assert relief(opened.surface).room_under(12) == relief(read.surface).room_under(12)


def test_work_is_replaced_only_when_asked_and_stopped(admin, settings, database, backup):
    before = everything(settings)
    with database.writing() as session:
        users.add(session, "bob", "a hash")
    assert "--replace" in admin(settings, "restore", backup)[1]
    with database.writing() as session:
        presence.sign_in(session, worker := uuid4())
    assert "is running" in admin(settings, "restore", backup, "--replace")[1]
    assert len(everything(settings)["users"]) == 2
    with database.writing() as session:
        presence.sign_out(session, worker)
    assert admin(settings, "restore", backup, "--replace")[0] == 0
    assert everything(settings) == before


def test_a_bad_copy_leaves_the_last_good_one(admin, settings, backup, monkeypatch):
    good, seal = backup.read_bytes(), copy_file.seal

    def seal_on_a_bad_disk(path):
        seal(path)
        path.write_bytes(path.read_bytes().replace(b"a hash", b"a mash"))

    monkeypatch.setattr(copy_file, "seal", seal_on_a_bad_disk)
    status, printed = admin(settings, "backup", backup)
    assert (status, "checksum" in printed, backup.read_bytes() == good) == (1, True, True)
    assert not list(backup.parent.glob("mudline-unfinished*"))


def test_a_damaged_backup_changes_nothing(admin, settings, backup):
    good, before = backup.read_bytes(), everything(settings)
    for damaged in (b"", b"notes" * 99, good[: len(good) // 2], good.replace(b"Harbor", b"Harbot")):
        backup.write_bytes(damaged)
        status, printed = admin(settings, "restore", backup, "--replace")
        assert (status, "was not restored" in printed) == (1, True), printed
    assert everything(settings) == before


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_ruined_database_replaces_no_backup_and_is_set_aside(admin, settings, database, backup):
    before, good, live = (
        everything(settings),
        backup.read_bytes(),
        backup.parent / "mudline.sqlite3",
    )
    assert "not a backup" in admin(settings, "backup", live)[1]
    database.close()
    live.write_bytes(b"ruin" * 2000)
    assert (admin(settings, "backup", backup)[0], backup.read_bytes() == good) == (1, True)
    assert admin(settings, "restore", backup, "--replace")[0] == 0
    assert everything(settings) == before
    assert list(backup.parent.glob("*.damaged-*"))


def test_an_older_release_is_backed_up_as_it_is(admin, unmigrated, tmp_path):
    with closing(Database(unmigrated)) as database:
        database.migrate("0001")
        assert admin(unmigrated, "backup", tmp_path / "before")[0] == 0
        with database.reading() as session:
            assert session.scalar(text("SELECT version_num FROM alembic_version")) == "0001"


def test_a_database_of_the_first_release_restores(admin, unmigrated, tmp_path):
    old = tmp_path / "old.sqlite3"
    old.write_bytes(gzip.decompress((ROOT / "tests/store/stored/0.1.0.sqlite3.gz").read_bytes()))
    status, printed = admin(unmigrated, "restore", old)
    assert status == 0, printed
    with closing(sqlite3.connect(old)) as file:
        (runs,) = file.execute("SELECT count(*) FROM jobs").fetchone()
    assert len(everything(unmigrated)["jobs"]) == runs > 0


def test_no_database_is_made_in_silence(admin, tmp_path):
    nowhere = Settings(data_dir=tmp_path / "data", database_url=None)
    for command in ("set-password", "add-token", "backup"):
        assert "MUDLINE_DATABASE_URL" in admin(nowhere, command, "ann")[1]
    assert not nowhere.data_dir.exists()
    assert "NEW SQLite file" in admin(nowhere, "migrate")[1]


def test_a_backup_keeps_an_approval_and_an_older_one_cannot_undo_it(
    admin, settings, database, backup
):
    with database.writing() as session:
        run_id = session.scalar(select(Job.id).filter_by(parent_id=None))
        names = dict.fromkeys(("runner_name", "checked_by", "checker_name"), "checker")
        times = {"checked_at": now(), "approved_at": now()}
        session.add(SignOff(run_id=run_id, parts={"bands": []}, **names, **times))
    status, printed = admin(settings, "restore", backup, "--replace")
    assert status != 0 and "would undo 1 approval" in printed
    assert admin(settings, "backup", backup)[0] == 0
    assert admin(settings, "restore", backup, "--replace")[0] == 0
    with database.reading() as session:
        assert session.scalars(select(SignOff)).one().parts == {"bands": []}
