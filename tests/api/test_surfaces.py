"""A map's surface as files."""

import re

import pytest
import rasterio

from mudline.core.units import FOOT
from tests.studies.test_site_map import EAST, NORTH, request


def test_a_map_gives_its_surface_as_geotiff_and_landxml(client, work):
    asked = request(accuracy="draft").model_dump(mode="json")
    url = f"/scenarios/{client.post('/scenarios', json=asked['scenario']).json()['id']}"
    runs = []
    for body in ({"kind": "site_map", "options": {"cells": asked["cells"]}}, {}):
        runs.append(f"/runs/{client.post(f'{url}/runs', json=body).json()['id']}")
        work()
    mapped, forecast = runs
    level = client.get(f"{mapped}/result").json()["cells"][0]["level"][-1]
    for query, expected, within in (("?day=0", 0, 0.1), ("", level, 2)):
        content = client.get(f"{mapped}/surface.tif{query}").content
        with rasterio.MemoryFile(content) as file, file.open() as raster:
            middle = raster.read(1)[raster.index(EAST / FOOT, NORTH / FOOT)]
        assert middle == pytest.approx(expected, abs=within)
    points = re.findall(r"<P id[^>]*>\S+ \S+ (\S+)<", client.get(f"{mapped}/surface.xml").text)
    assert min(map(float, points)) == pytest.approx(middle, abs=0.05)
    assert client.get(f"{forecast}/surface.tif").status_code == 404
    assert "Room left (ft)" in client.get(f"{forecast}/report.html").text
