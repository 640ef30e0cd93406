"""The laboratory tables of Cargill (1983), WES Technical Report D-83-1."""

from importlib.resources import files

from mudline.formats.tables.kinds import read_table
from mudline.soil.laboratory import LabTests
from mudline.soil.oedometer import Increment


def printed_file(name: str) -> bytes:
    return (files("mudline.examples") / "soils" / f"{name}.csv").read_bytes()


def printed_increments(table: str) -> list[Increment]:
    """Table C1, C3 or C5 in US units, with the permeabilities that the report worked out."""
    read = read_table("oedometer", printed_file("oedometer"), units="us")
    return [row for row in read.increments if row.specimen.startswith(table)]


def craney_island_tests() -> LabTests:
    """Five oedometer tests, with the permeabilities left to be worked out."""
    return LabTests(
        units="us",
        name="Craney Island mud",
        source="Cargill (1983), WES Technical Report D-83-1, Table C1.",
        specific_gravity=2.75,
        void_ratio=12,
        increments=[
            row.but(specimen=row.specimen.removeprefix("C1 "), permeability=None)
            for row in printed_increments("C1")
        ],
        lowest_stress=90,  # each specimen was remoulded at a void ratio of its own
    )
