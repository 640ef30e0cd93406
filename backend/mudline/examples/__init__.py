"""Real sites, shipped as scenario files. Every TOML file in this package is an example."""

from functools import cache
from importlib.resources import files

from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.inputs.files import read_scenario
from mudline.scenario import Scenario


class Example(Model):
    key: str
    """The file's name without its ending, such as `drum-island`."""
    title: str
    summary: str
    """The first paragraph of the scenario's description."""


def list_examples() -> list[Example]:
    scenarios = {key: load_example(key) for key in _keys()}
    return [
        Example(key=key, title=scenario.name, summary=scenario.description.split("\n\n")[0])
        for key, scenario in scenarios.items()
    ]


def load_example(key: str) -> Scenario:
    if key not in _keys():
        raise InputError.at("example", f"there is no '{key:.80}'; use one of {', '.join(_keys())}")
    name = f"{key}.toml"
    return read_scenario((files(__name__) / name).read_bytes(), name)


def load_example_deck(key: str) -> Scenario:
    """The same site from its PCDDF deck, which counts in 30-day months and has no dates."""
    name = f"{key}.dat"
    return read_scenario((files(__name__) / "decks" / name).read_bytes(), name)


@cache
def _keys() -> list[str]:
    names = (file.name for file in files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))
