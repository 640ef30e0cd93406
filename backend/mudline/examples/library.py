"""Materials and climates to start from: real sites' muds, and typical foundation clays."""

import tomllib
from functools import cache
from importlib.resources import files

from mudline.core.document import Document
from mudline.examples import load_example
from mudline.scenario.climate import Climate
from mudline.soil.material import Material

MEASURED_SITES = {
    "canaveral-harbor": (143, 40),
    "craney-island": (125, 42),
    "drum-island": (140, 49),
}
"""The examples whose muds were tested, with their LL and PL (Cargill 1985, Table 3)."""


class Library(Document):
    """Each entry names its source. They describe those sites, and stand in for no site's tests."""

    materials: list[Material]
    climates: list[Climate] = []


@cache
def starter_library() -> Library:
    sites = [load_example(key).in_units("us") for key in MEASURED_SITES]
    materials = [
        site.materials[0].but(liquid_limit=float(liquid), plastic_limit=float(plastic))
        for site, (liquid, plastic) in zip(sites, MEASURED_SITES.values(), strict=True)
    ]
    for name in ("mobile-bay", "foundation-clays"):
        text = (files("mudline.examples") / "soils" / f"{name}.toml").read_text(encoding="utf-8")
        materials += Library.parse(tomllib.loads(text)).materials
    return Library(
        units="us",
        materials=materials,
        climates=[site.climate for site in sites if site.climate],
    )
