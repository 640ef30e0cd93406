"""GeoTIFF and ESRI ASCII grids."""

import itertools
import re
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.formats.surveys.files import Source, batches_of_lines
from mudline.formats.surveys.found import Found, check_pixels, unit_named
from mudline.formats.surveys.limits import MAX_SURVEY_PIXELS
from mudline.formats.surveys.questions import Interview
from mudline.terrain.projection import offline_gdal, refuse_named_files

_KEYWORD = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata(?:_value)?)\s+(\S+)\s*", re.I
)


def read_geotiff(source: Source, interview: Interview, progress: Progress) -> Found:
    for citation in re.finditer(rb"ESRI PE String[^\0]*", source.data):
        refuse_named_files(citation[0].decode("latin-1"))
    with offline_gdal() as rasterio, warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        try:
            # In memory the file has no neighbours, and no other driver may claim it.
            with rasterio.MemoryFile(source.data) as file, file.open(driver="GTiff") as raster:
                return _read_raster(raster, source, interview, progress)
        except (rasterio.errors.RasterioError, rasterio._err.CPLE_BaseError, ValueError):
            raise InputError.at("", "the TIFF is damaged or cut short; export it again") from None


def _read_raster(raster: Any, source: Source, interview: Interview, progress: Progress) -> Found:
    check_pixels(raster.width * raster.height)
    if raster.tags(ns="OVERVIEWS"):  # GDAL opens what this names as soon as overviews are wanted
        raise InputError.at("", "the TIFF refers to another file; export it without overviews")
    colours = [colour.name for colour in raster.colorinterp]
    if {"red", "palette"} & set(colours) or "complex" in raster.dtypes[0]:
        message = "this TIFF is a picture, with no elevations; export the elevation model (DEM)"
        raise InputError.at("", message)
    block_height, block_width = raster.block_shapes[0]
    stored = max(block_height * block_width, raster.width * raster.height) * raster.count
    if stored > 2 * MAX_SURVEY_PIXELS:
        raise InputError.at("", "the TIFF's bands or tiles are too large; export one band, tiled")
    bands = {
        str(n + 1): raster.descriptions[n] or ""
        for n in range(raster.count)
        if colours[n] != "alpha"
    }
    band = int(interview.choose("surface", "Which band holds the elevations?", bands))
    placement = np.array(raster.transform[:6]).reshape(2, 3)
    if raster.transform.is_identity:
        placement = _world_file(source)
    z = np.empty(raster.shape, np.float32)
    step = max(2_000_000 // raster.width // block_height, 1) * block_height
    for top in range(0, raster.height, step):
        progress(top / raster.height, "Reading the raster")
        window = (top, min(top + step, raster.height)), (0, raster.width)
        some = raster.read(band, window=window) * raster.scales[band - 1] + raster.offsets[band - 1]
        some[raster.read_masks(band, window=window) == 0] = np.nan
        if "alpha" in colours:
            some[raster.read(colours.index("alpha") + 1, window=window) == 0] = np.nan
        z[top : top + step] = some
    return Found(
        "GeoTIFF",
        z,
        placement,
        crs=raster.crs.to_wkt() if raster.crs else source.crs,
        vertical_unit=unit_named(raster.units[band - 1] or ""),
        datum=raster.tags().get("VERTICAL_DATUM", "")[:80],
        heading=raster.descriptions[band - 1] or "",
    )


def _world_file(source: Source) -> Floats:
    try:
        a, d, b, e, x, y = map(float, source.companions[".tfw"].split())
    except (KeyError, ValueError):
        message = "this TIFF has no place or pixel size; export a GeoTIFF, or add its .tfw file"
        raise InputError.at("", message) from None
    return np.array([[a, b, x - (a + b) / 2], [d, e, y - (d + e) / 2]])


def read_ascii_grid(source: Source, _interview: Interview, progress: Progress) -> Found:
    batches = batches_of_lines(source.data, progress)
    _, lines = next(batches)
    header: dict[str, float] = {}
    start = 0
    for line in lines[:100]:
        if entry := _KEYWORD.fullmatch(line):
            key = entry[1].lower().removesuffix("_value")
            header[key] = float(_numbers([entry[2]], start + 1)[0])
        elif header and line.strip():
            break
        start += 1
    rows, columns, placement = _layout(header)
    z, count = np.empty(rows * columns, np.float32), 0
    for number, batch in itertools.chain([(start + 1, lines[start:])], batches):
        values = _numbers(batch, number)
        values[values == header.get("nodata")] = np.nan
        if count + len(values) <= len(z):
            z[count : count + len(values)] = values
        count += len(values)
        if count > len(z):
            break
    if count != len(z):
        held = "more" if count > len(z) else f"only {count:,}"
        message = f"the header promises {len(z):,} values, and there are {held}; export it again"
        raise InputError.at("", message)
    return Found("ESRI ASCII grid", z.reshape(rows, columns), placement, crs=source.crs)


def _layout(header: dict[str, float]) -> tuple[int, int, Floats]:
    def entry(*names: str, positive: bool = True) -> float:
        value = next((header[name] for name in names if name in header), np.nan)
        if (
            not np.isfinite(value)
            or (positive and value <= 0)
            or (names[0][0] == "n" and value % 1)
        ):
            raise InputError.at("", f"the header has no usable {names[0]}; export the grid again")
        return value

    rows, columns = int(entry("nrows")), int(entry("ncols"))
    check_pixels(rows * columns)
    dx, dy = entry("cellsize", "dx"), entry("cellsize", "dy")
    west = entry("xllcorner", "xllcenter", positive=False) - dx / 2 * ("xllcorner" not in header)
    south = entry("yllcorner", "yllcenter", positive=False) - dy / 2 * ("yllcorner" not in header)
    return rows, columns, np.array([[dx, 0, west], [0, -dy, south + rows * dy]])


def _numbers(lines: list[str], first: int) -> NDArray[np.float64]:
    """Spaces part the values, so a comma can only be a decimal mark."""
    try:
        return np.array(" ".join(lines).replace(",", ".").replace("−", "-").split(), float)
    except ValueError:
        if len(lines) > 1:
            for offset, line in enumerate(lines):
                _numbers([line], first + offset)
        message = "this holds something that is not a number; export the grid again"
        raise InputError.at(f"line {first}", message) from None
