import io
import socket
from contextlib import closing

import pytest

from mudline.cli.main import main
from mudline.cli.serve import serve
from mudline.core.errors import InputError, MudlineError
from mudline.service.settings import Settings
from mudline.service.store import credentials, users
from mudline.service.store.database import Database
from mudline.service.store.sign_in import check_password
from tests.support.accounts import PASSWORD


@pytest.fixture(autouse=True)
def laptop(monkeypatch):
    monkeypatch.delenv("MUDLINE_DATABASE_URL", raising=False)


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match="--port"):
        serve(port=other.getsockname()[1], data_dir=tmp_path, no_browser=True)


def test_a_damaged_database_is_named_and_left_alone(tmp_path):
    file = tmp_path / "mudline.sqlite3"
    file.write_text("not a database" * 100)
    with pytest.raises(MudlineError, match="--data-dir"):
        serve(port=0, data_dir=tmp_path, no_browser=True)
    assert file.read_text() == "not a database" * 100


def test_without_accounts_only_loopback_is_listened_on(tmp_path):
    with pytest.raises(InputError, match="add-user"):
        serve(port=0, host="0.0.0.0", data_dir=tmp_path, no_browser=True)


def test_the_admin_commands(tmp_path, monkeypatch, capsys):
    def admin(*arguments, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        with pytest.raises(SystemExit) as ended:
            main(["admin", *arguments, "--data-dir", str(tmp_path)])
        output, messages = capsys.readouterr()
        assert str(tmp_path / "mudline.sqlite3") in messages
        return ended.value.code, (output or messages).strip()

    assert admin("add-user", "ann", "--admin")[0] == 2
    assert "--admin" in admin("add-user", "ann", typed=PASSWORD)[1]
    assert admin("add-user", "Ann", "--admin", typed=PASSWORD) == (
        0,
        "Added the administrator ann.",
    )
    assert admin("set-password", "ann", typed="a second password\r\n")[0] == 0
    assert admin("add-token", "bob")[0] == 1
    token = admin("add-token", "ann")[1]
    with closing(Database(Settings(data_dir=tmp_path))) as database:
        assert check_password(database, "ann", "a second password", "")
        with database.reading() as session:
            assert credentials.identify(session, "token", token).name == "ann"
        with database.writing() as session:
            users.add(session, "bob", "no password").is_active = False
    assert "disabled" in admin("add-token", "bob")[1]
