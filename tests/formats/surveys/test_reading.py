"""The field and its closed forms are in tests/support/surveys.py."""

import pickle
import socket
from datetime import datetime

import numpy as np
import pytest
import rasterio
from pytest import approx

from mudline.core.errors import InputError
from mudline.formats.surveys import found
from mudline.formats.surveys.files import files_at
from mudline.formats.surveys.outlines import read_outlines
from mudline.formats.surveys.questions import SurveyOptions
from mudline.formats.surveys.reading import read_survey
from mudline.formats.surveys.writing import (
    pack_surface,
    unpack_surface,
    write_geotiff,
    write_landxml,
)
from mudline.terrain.change import cut_and_fill
from mudline.terrain.volumes import relief
from tests.support import surveys as s
from tests.support.survey_fuzzer import trial

SI = {"assume_units": "si"}
DEGREES = "".join(
    f"{y:.9f},{x:.9f},{point[2]}\n"
    for (x, y), point in zip(s.in_degrees(s.POINTS), s.POINTS, strict=True)
).encode()


def read(data, **options):
    return read_survey(data if isinstance(data, dict) else {"file": data}, SurveyOptions(**options))


def assert_is_the_field(surface):
    ground = relief(surface)
    assert surface.bounds == approx((s.WEST, s.SOUTH, s.WEST + 40, s.SOUTH + 20), abs=0.01)
    assert (ground.area, ground.room_under(12).volume) == approx((800, 400), rel=1e-4)


def with_a_gap(value):
    z = s.PIXELS.copy()
    z[:, -1] = value
    return z


@pytest.mark.parametrize(
    ("data", "answers"),
    [
        (s.geotiff(), {}),
        (s.ascii_grid(), SI),
        (s.ascii_grid().replace(b".", b","), SI),
        (s.landxml(), {}),
        (s.landxml(names="AB"), {"surface": "B"}),
        (s.points(), SI),
        (s.points("{n} {y} {x} {z} top of bank", "Point Number Northing Easting Elev Note\n"), SI),
        (
            s.points("{y} {x} {z}", "Grid Northing Grid Easting Z\n"),
            SI | {"axis_order": "north-east"},
        ),
        (s.points("{x}, {y}, {z}, top of bank").decode().encode("utf-16"), SI),
        (s.points("{n},{y},{x},{z},TOP"), SI | {"axis_order": "north-east"}),
        (s.points("P{n} {x} {y} {z} 12"), SI | {"axis_order": "east-north"}),
        (
            s.points("{z};{y};{x}", "Pond 2\nElev (m);Northing (m);Easting (m)\n").replace(
                b".", b","
            ),
            {},
        ),
        (s.points("{x},{y},{d},{z}", "X,Y,Z_old,Z_new\n"), SI | {"columns": "Z_new"}),
        (s.points(heading="UNITS==Meters\nVERTICAL_DATUM==MLLW\n"), {"sign": "elevation"}),
        (b"Lat,Lon,Elevation\n" + DEGREES, SI),
        (DEGREES, SI | {"axis_order": "north-east"}),
        (s.zipped(s.shapes() | {"readme.txt": b"Surveyed in 2024"}), {}),
        (s.zipped({"a.tif": s.geotiff(), "b.xyz": s.points()}), {"member": "a.tif"}),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, dict) else "",
)
def test_each_format_is_read_once_its_questions_are_answered(data, answers):
    assert_is_the_field(read(data, **answers).surface)
    for option, answer in answers.items():
        with pytest.raises(InputError) as asked:
            read(data, **{name: value for name, value in answers.items() if name != option})
        (question,) = pickle.loads(pickle.dumps(asked.value)).questions
        assert question.choices[0].option == option
        assert answer in [choice.value for choice in question.choices]


def test_depths_hang_from_the_water():
    data = s.points("{x},{y},{d}", "X (m),Y (m),Depth (m)\n")
    assert_is_the_field(read(data, datum_shift=20).surface)
    assert "Depths are read" in read(data).warnings[0]


def test_elevations_may_have_their_own_unit():
    in_feet = s.PIXELS / 0.3048
    assert_is_the_field(read(s.geotiff(in_feet, unit="ft")).surface)
    assert_is_the_field(read(s.geotiff(in_feet, "EPSG:32618+6360", unit="")).surface)
    assert_is_the_field(read(s.geotiff(in_feet, unit=""), vertical_unit="ft").surface)
    assert "no unit for its elevations" in read(s.geotiff(in_feet, unit="")).warnings[0]


def test_a_survey_foot_is_not_a_foot():
    south = read(s.landxml("USSurveyFoot")).surface.bounds[1]
    assert south == approx(s.SOUTH * 1200 / 3937, abs=1e-6)


def test_gaps_that_are_not_declared():
    assert read(s.geotiff(with_a_gap(-10_000))).gaps == approx(40)
    assert read(s.ascii_grid(with_a_gap(999)), **SI).gaps == approx(40)
    for value in (0, 999):
        with pytest.raises(InputError, match="mark gaps"):
            read(s.geotiff(with_a_gap(value)))
        assert read(s.geotiff(with_a_gap(value)), nodata=value).gaps == approx(40)
        assert read(s.geotiff(with_a_gap(value)), nodata="none").gaps == 0


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:2284"])
def test_a_raster_in_another_system_lies_on_the_same_ground(crs):
    corners = [s.WEST, s.WEST + 2, s.WEST], [s.SOUTH + 20, s.SOUTH + 20, s.SOUTH + 18]
    (x, x1, x2), (y, y1, y2) = rasterio.warp.transform(s.UTM, crs, *corners)
    moved = s.geotiff(s.PIXELS + 1, crs, (x1 - x, x2 - x, x, y1 - y, y2 - y, y))
    change = cut_and_fill(read(moved).surface, read(s.geotiff()).surface)
    assert (change.fill, change.cut) == approx((800, 0), rel=0.005)


def test_a_wide_raster_in_degrees_is_resampled():
    data = s.geotiff(np.ones((600, 600)), "EPSG:4326", (5e-4, 0, -75.15, 0, -5e-4, 60.15))
    # A degree at 60° is 55.800 km east and 111.412 km north, and UTM's scale there is 0.9996.
    assert relief(read(data).surface).area == approx(0.09 * 55_800 * 111_412 * 0.9996**2, rel=1e-3)


@pytest.mark.parametrize(
    "files",
    [
        {"a": s.geojson(West=s.in_degrees(s.WEST_HALF))},
        {"a": s.geojson(West=s.WEST_HALF)},
        {"a": s.zipped({"doc.kml": s.kml(), "icon.png": b"\x89PNG"})},
        s.shapes(outline=True),
    ],
)
def test_outlines_are_placed_on_the_survey(files):
    surface = read(s.geotiff()).surface
    (outline,) = read_outlines(files, surface)
    ground = relief(surface, outline)
    assert (outline.name, ground.area, ground.mean) == ("West", approx(400), approx(11))


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (b"LASF\0\0", {}, "point cloud; export"),
        (b"AC1032\0", {}, "DWG drawing; export the surface as LandXML"),
        (b"  0\nSECTION\n", {}, "DXF"),
        (s.geotiff()[:500], {}, "damaged"),
        (s.ascii_grid()[:-20], SI, "promises 200 values"),
        (s.points() + b"400001 4000001 1O.5\n", SI, "line 46: cannot read '1O.5'"),
        (s.geotiff(), {"axis_order": "north-east"}, "axis_order does not apply"),
        (s.landxml(), {"max_gap": 5}, "max_gap does not apply"),
        (s.landxml(), {"assume_units": "us"}, "file is in metres"),
        (s.geotiff(), {"crs": "2284"}, "UTM zone 18N"),
        (s.ascii_grid().replace(b"ncols 20", b"ncols 20000000"), SI, "over the limit"),
        (s.zipped({"a": bytes(30_000_000)}), {}, "200 times its size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_remedy(data, options, words):
    with pytest.raises(InputError, match=words):
        read(data, **options)


def test_too_many_points_are_refused(monkeypatch):
    monkeypatch.setattr(found, "MAX_SURVEY_POINTS", 4)
    for files in (s.points(), s.landxml(), s.shapes()):
        with pytest.raises(InputError, match="limit of 4 points"):
            read(files, **SI)


def test_a_file_cannot_name_another_file_or_an_address(tmp_path):
    other = tmp_path / "other.tif"
    other.write_bytes(s.geotiff())
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/a"
        for target in (address, other):
            virtual = f"<VRTDataset><SourceFilename>{target}</SourceFilename></VRTDataset>"
            entity = f'<!DOCTYPE LandXML [<!ENTITY e SYSTEM "{target}">]>'.encode() + s.landxml()
            shifted = f'PROJCS["a",EXTENSION["PROJ4","+proj=utm +zone=18 +nadgrids={target}"]]'
            for files, words in (
                (virtual.encode(), "neither LandXML nor KML"),
                (entity, "DOCTYPE"),
                (s.geotiff(overviews=target), "refers to another file"),
                ({"a.xyz": s.points(), "a.prj": str(target).encode()}, "no known coordinate"),
                ({"a.xyz": s.points(), "a.prj": shifted.encode()}, "refers to another file"),
            ):
                with pytest.raises(InputError, match=words):
                    read(files)
        link = f"<NetworkLink><Link><href>{address}</href></Link></NetworkLink>"
        assert len(read_outlines({"a": s.kml(link)}, read(s.geotiff()).surface)) == 1
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    sidecar = "<PAMDataset><GeoTransform>0,9,0,0,0,-9</GeoTransform></PAMDataset>"
    (tmp_path / "other.tif.aux.xml").write_text(sidecar)
    assert_is_the_field(read(files_at(other)).surface)
    assert_is_the_field(read(s.zipped({str(tmp_path / "escaped"): s.geotiff()})).surface)
    assert not (tmp_path / "escaped").exists()


@pytest.mark.parametrize("units", ["us", "si"])
def test_what_is_written_reads_back(units):
    grid, tin = read(s.geotiff()).surface, read(s.landxml(), crs=s.UTM).surface
    for surface in (grid, tin, read(s.ascii_grid(), **SI).surface):
        assert_is_the_field(read(write_geotiff(surface, units)).surface)
        assert_is_the_field(stored := unpack_surface(pack_surface(surface)))
        assert stored.frame == surface.frame
    again = read(write_landxml(tin, units, 'A "<b>', datetime(2030, 1, 1)))
    assert_is_the_field(again.surface)
    assert (again.surface.frame.crs, again.warnings) == (tin.frame.crs, [])
    centres = read(write_landxml(grid, units, "", datetime(2030, 1, 1))).surface
    assert relief(centres).area == approx(38 * 18)


def test_damaged_files_are_read_or_refused():
    assert 20 < sum(map(trial, range(200))) < 180
