import pytest

from independent import catalogue, gibson
from independent.__main__ import main

SLOW = {"davis_raymond", "embankment", "finite_strain", "log_layers", "seepage"}
"""Left to `python -m independent --check`."""


@pytest.mark.parametrize("name", sorted(set(catalogue.SOLVERS) - SLOW))
def test_the_shipped_values_are_those_that_the_solver_gives(name):
    assert catalogue.differences(name, catalogue.regenerated(name)) == []


def test_every_shipped_file_has_its_solver():
    assert {path.stem for path in catalogue.FOLDER.glob("*.json")} == set(catalogue.SOLVERS)


def test_an_edited_value_is_found_by_checking_and_mended_by_writing(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    record = catalogue.regenerated("gibson")
    record["cases"]["sealed, U"]["values"][1] += 1e-5
    catalogue.write("gibson", record)

    assert [main(["gibson", "--check"]) for _ in range(2)] == [1, 1]
    assert "differs: sealed, U" in capsys.readouterr().out
    assert main(["gibson"]) == main(["gibson", "--check"]) == 0


def test_a_solution_that_has_not_converged_is_refused(monkeypatch):
    monkeypatch.setattr(gibson, "solve", lambda refinement: {"U": {1: 1 / refinement}})
    with pytest.raises(ArithmeticError, match="'U' has not converged"):
        catalogue.regenerated("gibson")
