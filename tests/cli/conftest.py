import pytest

from mudline.cli.main import main


@pytest.fixture
def cli(capsys):
    """Runs `mudline` with these arguments; gives its status, its output and its messages."""

    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code or 0, *capsys.readouterr()

    return call
