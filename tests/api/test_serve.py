import socket

import pytest

from mudline.cli.serve import serve
from mudline.errors import InputError, MudlineError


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
