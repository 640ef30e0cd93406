"""A surface as GeoTIFF, as LandXML, and in the compact form that Mudline stores."""

import io
import json
import math
import zipfile
import zlib
from dataclasses import asdict
from datetime import datetime
from xml.sax.saxutils import quoteattr

import numpy as np

from mudline.core.errors import InputError
from mudline.core.units import LENGTH, UnitSystem
from mudline.formats.surveys.limits import MAX_SURVEY_BYTES
from mudline.formats.surveys.questions import METRES_IN
from mudline.terrain.projection import offline_gdal, system, unit_of
from mudline.terrain.sampling import sampled
from mudline.terrain.surface import Frame, Grid, Surface, Tin

_NODATA = -9999.0
_METRIC = (
    '<Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" '
    'temperatureUnit="celsius" pressureUnit="milliBars"/>'
)
_IMPERIAL = (
    '<Imperial linearUnit="{}" areaUnit="squareFoot" volumeUnit="cubicYard" '
    'temperatureUnit="fahrenheit" pressureUnit="inchHG"/>'
)


def write_geotiff(surface: Surface, units: UnitSystem) -> bytes:
    """Elevations in `units`, on the survey's own coordinates. Triangles become 1,000 pixels."""
    grid = surface if isinstance(surface, Grid) else sampled(surface, 1000)
    frame, (height, width) = grid.frame, grid.elevations.shape
    unit = (unit_of(frame.crs) if frame.crs else None) or frame.unit
    crs = frame.crs or f'LOCAL_CS["Site grid",UNIT["{"metre" if unit == 1 else "foot"}",{unit!r}]]'
    with offline_gdal() as rasterio, rasterio.MemoryFile() as file:
        with file.open(
            driver="GTiff", width=width, height=height, count=1, dtype="float32", nodata=_NODATA,
            crs=system(crs), transform=rasterio.Affine(*grid.placement.ravel() / unit),
            compress="deflate",
        ) as raster:  # fmt: skip
            raster.write(
                np.nan_to_num(grid.elevations * LENGTH.factor("si", units), nan=_NODATA), 1
            )
            raster.units = (LENGTH.unit(units),)
            if frame.datum:
                raster.update_tags(VERTICAL_DATUM=frame.datum)
        return bytes(file.read())


def write_landxml(surface: Surface, units: UnitSystem, name: str, made: datetime) -> bytes:
    """All three coordinates in `units`. A grid becomes triangles between its pixels' centres."""
    tin = surface if isinstance(surface, Tin) else _triangles_of(surface)
    survey_feet = math.isclose(tin.frame.unit, METRES_IN["us-ft"], rel_tol=1e-7)
    unit = METRES_IN["m" if units == "si" else "us-ft" if survey_feet else "ft"]
    feet = _IMPERIAL.format("USSurveyFoot" if survey_feet else "foot")
    stated = {"ogcWktCode": tin.frame.crs, "verticalDatum": tin.frame.datum}
    if tin.frame.crs:
        stated["epsgCode"] = str(system(tin.frame.crs).to_epsg() or "")
    attributes = "".join(f" {key}={_quoted(value)}" for key, value in stated.items() if value)
    points = enumerate((tin.points / unit).tolist(), 1)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" '
        f'date="{made:%Y-%m-%d}" time="{made:%H:%M:%S}">',
        f"<Units>{_METRIC if units == 'si' else feet}</Units>",
        f"<CoordinateSystem{attributes}/>" if attributes else "",
        f"<Surfaces><Surface name={_quoted(name)}>",
        f'<Definition surfType="TIN" area2DSurf="{tin.areas.sum() / unit**2:.4f}"><Pnts>',
        *(f'<P id="{n}">{y:.5f} {x:.5f} {z:.5f}</P>' for n, (x, y, z) in points),
        "</Pnts><Faces>",
        *(f"<F>{a} {b} {c}</F>" for a, b, c in (tin.triangles + 1).tolist()),
        "</Faces></Definition></Surface></Surfaces></LandXML>\n",
    ]
    return "\n".join(filter(None, lines)).encode()


def _quoted(text: str) -> str:
    return quoteattr("".join(letter if letter.isprintable() else " " for letter in text))


def _triangles_of(grid: Grid) -> Tin:
    grid = grid if grid.elevations.size <= 500**2 else sampled(grid, 500)
    z = grid.elevations.ravel()
    index = np.arange(z.size).reshape(grid.elevations.shape)
    a, b, c, d = (
        n.ravel() for n in (index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:])
    )
    triangles = np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    whole = ~np.isnan(z[triangles]).any(axis=1)
    return Tin.of(np.column_stack([grid.centres(), z]), triangles[whole], grid.frame)


def pack_surface(surface: Surface) -> bytes:
    """A zip of plain little-endian arrays and a JSON header. Nothing is lost."""
    if isinstance(surface, Grid):
        shape = {"shape": surface.elevations.shape, "placement": surface.placement.tolist()}
        arrays = {"elevations": surface.elevations.astype("<f4").tobytes()}
    else:
        shape = {}
        arrays = {
            "points": surface.points.astype("<f8").tobytes(),
            "triangles": surface.triangles.astype("<i4").tobytes(),
        }
    header = json.dumps({"version": 1, "frame": asdict(surface.frame), **shape}).encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in {"header": header, **arrays}.items():
            # A bare ZipInfo has a fixed date, so that equal surfaces give equal bytes.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return packed.getvalue()


def unpack_surface(data: bytes) -> Surface:
    """Checks what it reads, which may have come in someone's project file."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            deflated = all(member.compress_type == zipfile.ZIP_DEFLATED for member in members)
            if not deflated or sum(member.file_size for member in members) > MAX_SURVEY_BYTES:
                raise ValueError
            return _unpacked({m.filename: archive.open(m).read(m.file_size) for m in members})
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        LookupError,
        TypeError,
        RuntimeError,
        EOFError,
    ):
        raise InputError.at("", "the stored survey is damaged; add its file again") from None


def _unpacked(parts: dict[str, bytes]) -> Surface:
    header = json.loads(parts["header"])
    frame = Frame(**header["frame"])
    texts = isinstance(frame.crs, str) and isinstance(frame.datum, str)
    if header["version"] != 1 or not (texts and frame.unit > 0 and frame.vertical_unit > 0):
        raise ValueError
    if "elevations" in parts:
        rows, columns = header["shape"]
        z = np.frombuffer(parts["elevations"], "<f4").reshape(rows, columns)
        grid = Grid(z, np.array(header["placement"], float).reshape(2, 3), frame)
        if not (np.isfinite(grid.placement).all() and grid.pixel_area and np.isfinite(z).any()):
            raise ValueError
        return grid
    points = np.frombuffer(parts["points"], "<f8").reshape(-1, 3)
    triangles = np.frombuffer(parts["triangles"], "<i4").reshape(-1, 3)
    if not (np.isfinite(points).all() and 0 <= triangles.min() <= triangles.max() < len(points)):
        raise ValueError
    return Tin(points, triangles, frame)
