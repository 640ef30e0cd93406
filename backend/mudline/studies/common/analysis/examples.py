"""A worked example of each analysis, as the input file that a user would write."""

import tomllib
from importlib.resources import files
from typing import Any


def example_fields(name: str) -> dict[str, Any]:
    return tomllib.loads(
        (files("mudline.studies") / name / "example.toml").read_text(encoding="utf-8")
    )
