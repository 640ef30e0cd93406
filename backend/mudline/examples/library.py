"""Materials and climates to start from: those of the real sites in the Corps' two reports."""

import tomllib
from functools import cache
from importlib.resources import files

from mudline.core.document import Document
from mudline.examples import load_example
from mudline.scenario.climate import Climate
from mudline.soil.material import Material

_REAL_SITES = ("canaveral-harbor", "craney-island", "drum-island")


class Library(Document):
    """Each entry names its source. They describe those sites, and stand in for no site's tests."""

    materials: list[Material]
    climates: list[Climate] = []


@cache
def starter_library() -> Library:
    sites = [load_example(key).in_units("us") for key in _REAL_SITES]
    text = (files("mudline.examples") / "soils" / "mobile-bay.toml").read_text(encoding="utf-8")
    materials = [material for site in sites for material in site.materials]
    return Library(
        units="us",
        materials=materials + Library.parse(tomllib.loads(text)).materials,
        climates=[site.climate for site in sites if site.climate],
    )
