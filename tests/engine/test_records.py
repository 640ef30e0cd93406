"""mypy knows the fields of the solver's records."""

from pathlib import Path

from mypy import api

import mudline

KERNEL = """
from mudline.engine.records import State

def kernel(state: State) -> None:
    state.elements[0].void_ratio = state.column[0].scale
    state.elements[0].void_ration = 1.0
    state.column[0].count = state.trials[0].excess
"""


def test_a_misspelt_field_and_a_wrong_type_fail_mypy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MYPYPATH", str(Path(mudline.__file__).parents[1]))
    Path("kernel.py").write_text(KERNEL)
    # Only the records are read, which is quick.
    Path("mypy.ini").write_text(
        "[mypy]\nfollow_imports = skip\n[mypy-mudline.engine.records]\nfollow_imports = silent\n"
    )
    misspelt, mistyped, _ = api.run(["--no-site-packages", "kernel.py"])[0].splitlines()
    assert misspelt.startswith('kernel.py:6: error: "Element" has no attribute "void_ration"')
    assert mistyped.startswith("kernel.py:7: error: Incompatible types in assignment")
