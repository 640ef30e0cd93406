"""Coordinate systems. Only a survey that names one loads GDAL and PROJ."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.terrain.surface import Frame, Grid, Surface, Tin

LONGITUDE_LATITUDE = "EPSG:4326"
_NAMES_A_FILE = re.compile(
    r"(?:init|file|grids|model)\s*=(?!@null[\s\"])|PARAMETERFILE|_GRIDS|METHOD\W+PROJ|PROJ-based",
    re.IGNORECASE,
)
_TRUE_AREA = 0.005


@contextmanager
def offline_gdal() -> Iterator[Any]:
    """rasterio, kept from the network and from the files that GDAL seeks beside a raster."""
    os.environ["PROJ_NETWORK"] = "OFF"
    import rasterio
    import rasterio.warp

    with rasterio.Env(
        GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR",
        GDAL_PAM_ENABLED="NO",
        GDAL_GEOREF_SOURCES="INTERNAL",
        GDAL_CACHEMAX=64 * 2**20,
        GTIFF_REPORT_COMPD_CS="YES",
    ):
        yield rasterio


def refuse_named_files(definition: str) -> None:
    if _NAMES_A_FILE.search(definition):
        message = "the coordinate system refers to another file; export with an EPSG code instead"
        raise InputError.at("", message)


def system(definition: str) -> Any:
    """rasterio's CRS for an EPSG code or WKT. GDAL's own parser would also take an address."""
    refuse_named_files(definition)
    code = re.fullmatch(r"(?i)(?:epsg:? ?)?(\d{4,6})", definition.strip())
    with offline_gdal() as rasterio:
        try:
            if code:
                return rasterio.CRS.from_epsg(int(code[1]))
            if re.match(r"\s*[A-Z_]+\s*\[", definition):
                return rasterio.CRS.from_wkt(definition.strip())
        except ValueError:
            pass
    message = f"'{definition[:40]}' is no known coordinate system; give a code such as EPSG:2284"
    raise InputError.at("", message)


def system_name(definition: str) -> str:
    name = re.search(r'"([^"]*)"', system(definition).to_wkt())
    return name[1].replace("_", " ") if name else "Unnamed"


def unit_of(definition: str) -> float | None:
    """Metres in the system's unit, or None for degrees."""
    crs = system(definition)
    if crs.is_geographic:
        return None
    unit = float(crs.units_factor[1])
    if not 1e-3 <= unit <= 1e4:
        raise InputError.at("", "the coordinate system's unit is no length; export it again")
    return unit


def transformed(plan: Floats, source: str, target: str) -> Floats:
    """Rows of (x, y), in metres or degrees, from one coordinate system to another."""
    given = plan / (unit_of(source) or 1)
    with offline_gdal() as rasterio:
        systems = system(source), system(target)
        try:
            parts = [
                np.column_stack(rasterio.warp.transform(*systems, *batch.T))
                for batch in np.array_split(given, len(given) // 200_000 + 1)
            ]
        except Exception:  # rasterio keeps GDAL's error classes private
            parts = [np.array([[np.nan, np.nan]])]
    moved: Floats = np.concatenate(parts) * (unit_of(target) or 1)
    if not np.isfinite(moved).all():
        message = f"the coordinates do not fit {system_name(source)}; check the system and the axes"
        raise InputError.at("", message)
    return moved


def true_to_scale(definition: str, centre: Floats) -> str:
    """The system itself, or the UTM zone at `centre` if it is in degrees or distorts areas."""
    crs = system(definition)
    if not (crs.is_geographic or crs.is_projected):
        return definition
    longitude, latitude = transformed(centre[None], definition, LONGITUDE_LATITUDE)[0]
    zone = f"EPSG:{(32601 if latitude >= 0 else 32701) + int((longitude + 180) % 360 // 6)}"
    if crs.is_geographic:
        return zone
    corner, *others = transformed(centre + np.array([[0, 0], [1, 0], [0, 1]]), definition, zone)
    scale = abs(np.linalg.det(np.array(others) - corner))
    return definition if abs(scale - 1) < _TRUE_AREA else zone


def in_frame(surface: Surface, frame: Frame) -> Surface:
    """The surface in another's coordinates. If either names no system, they share one."""
    own = surface.frame
    frame = replace(own, crs=frame.crs, unit=frame.unit)
    if own.crs and frame.crs:
        return surface if own.crs == frame.crs else reprojected(surface, frame)
    # Two kinds of foot differ by 2 parts in a million, which is feet on a state plane.
    scale = frame.unit / own.unit if math.isclose(frame.unit, own.unit, rel_tol=1e-5) else 1.0
    if isinstance(surface, Grid):
        return Grid(surface.elevations, surface.placement * scale, frame)
    return Tin(surface.points * (scale, scale, 1), surface.triangles, frame)


def reprojected(surface: Surface, frame: Frame) -> Surface:
    source = surface.frame.crs
    if isinstance(surface, Tin):
        plan = transformed(surface.points[:, :2], source, frame.crs)
        return Tin.of(np.column_stack([plan, surface.points[:, 2]]), surface.triangles, frame)
    height, width = surface.elevations.shape
    pixels = np.array([(u * width, v * height, 1) for u in (0, 0.5, 1) for v in (0, 0.5, 1)])
    plan = transformed(surface.to_plan(pixels[:, :2]), source, frame.crs)
    fitted = Grid(surface.elevations, np.linalg.lstsq(pixels, plan)[0].T, frame)
    # Over a site the change is nearly affine, and then no pixel needs resampling.
    if np.abs(fitted.to_plan(pixels[:, :2]) - plan).max() < fitted.spacing / 4:
        return fitted
    return _warped(surface, fitted)


def _warped(grid: Grid, fitted: Grid) -> Grid:
    west, south, east, north = fitted.bounds
    size = max(
        fitted.spacing, math.sqrt((east - west) * (north - south) / grid.elevations.size / 2)
    )
    shape = math.ceil((north - south) / size) + 2, math.ceil((east - west) / size) + 2
    placement = np.array([[size, 0, west - size], [0, -size, north + size]])
    warped = Grid(np.full(shape, np.nan, np.float32), placement, fitted.frame)
    with offline_gdal() as rasterio:
        source, target = (
            rasterio.Affine(*each.placement.ravel() / (unit_of(each.frame.crs) or 1))
            for each in (grid, warped)
        )
        rasterio.warp.reproject(
            grid.elevations,
            warped.elevations,
            src_transform=source,
            src_crs=system(grid.frame.crs),
            src_nodata=np.nan,
            dst_transform=target,
            dst_crs=system(warped.frame.crs),
            dst_nodata=np.nan,
            resampling=rasterio.warp.Resampling.bilinear,
        )
    return warped
