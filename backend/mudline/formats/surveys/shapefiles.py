"""Shapefiles, of points or of outlines."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import shapefile

from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.formats.surveys.columns import Columns, elevation_column, looks_like_degrees
from mudline.formats.surveys.files import Source
from mudline.formats.surveys.found import Found, check_points, datum_named, unit_named
from mudline.formats.surveys.questions import Interview

shapefile.VERBOSE = False  # it logs each ring that winds the wrong way, and then reads it rightly
_DAMAGE = (
    shapefile.ShapefileException, struct.error, ValueError, LookupError, TypeError, OverflowError,
    AttributeError, AssertionError,
)  # fmt: skip


@contextmanager
def opened(source: Source) -> Iterator[Any]:
    """From memory: given a name, pyshp would open other files and addresses."""
    parts: dict[str, Any] = {"shp": io.BytesIO(source.data)}
    if ".dbf" in source.companions:
        parts["dbf"] = io.BytesIO(source.companions[".dbf"])
    try:
        _check_records(source.data)
        with warnings.catch_warnings(action="ignore"):
            yield shapefile.Reader(**parts, encodingErrors="replace")
    except _DAMAGE:
        raise InputError.at("", "the shapefile is damaged or cut short; export it again") from None


def _check_records(data: bytes) -> None:
    """pyshp believes the lengths that it reads."""
    at = 100
    count = 0
    while at < len(data):
        size = 2 * struct.unpack_from(">i", data, at + 4)[0]
        kind = struct.unpack_from("<i", data, at + 8)[0]
        counts = (
            struct.unpack_from(f"<{1 if kind % 10 == 8 else 2}i", data, at + 44)
            if kind and kind not in (1, 11, 21)
            else (0,)
        )
        if size < 4 or at + 8 + size > len(data) or not 0 <= min(counts) <= max(counts) <= size:
            raise ValueError
        at, count = at + 8 + size, count + max(counts[-1], 1)
        check_points(count)


def read_point_shapefile(source: Source, interview: Interview, progress: Progress) -> Found:
    with opened(source) as reader:
        if "POINT" not in reader.shapeTypeName:
            message = "this shapefile holds lines or outlines; a survey needs points or a raster"
            raise InputError.at("", message)
        rows = []
        for record, shape in enumerate(reader.iterShapes()):
            if record % 50_000 == 0:
                progress(reader.shp.tell() / len(source.data), "Reading the points")
            heights = getattr(shape, "z", None) or [np.nan] * len(shape.points)
            rows += [(*p[:2], z, record) for p, z in zip(shape.points, heights, strict=True)]
        table = np.array(rows, float).reshape(-1, 4)
        points, heading = table[:, :3], ""
        if not np.isfinite(points[:, :2]).all() or not len(points):
            raise ValueError
        given = interview.take("columns")
        if given is not None or not np.nan_to_num(points[:, 2]).any():
            if ".dbf" not in source.companions:
                raise InputError.at(
                    "", "the elevations are in the .dbf file; send it too, in a zip"
                )
            heading = _field(reader, given, interview)
            values = [_number(r[0]) if r else np.nan for r in _records(reader, [heading])]
            points[:, 2] = np.array(values)[table[:, 3].astype(int)]
    return Found(
        "point shapefile",
        points,
        crs=source.crs,
        vertical_unit=unit_named(heading),
        datum=datum_named(heading),
        in_degrees=looks_like_degrees(points[:, :2]),
        heading=heading,
    )


def _records(reader: Any, fields: list[str] | None = None) -> Iterator[Any]:
    check_points(reader.numRecords or 0)
    yield from reader.iterRecords(fields, deleted_as_None=True)


def _field(reader: Any, given: str | None, interview: Interview) -> str:
    names = [field[0] for field in reader.fields[1:]]
    first = zip(range(300), _records(reader), strict=False)
    sample = np.array([list(map(_number, record)) for _, record in first if record])
    table = Columns(names, sample.reshape(-1, len(names)))
    return str(names[elevation_column(table, table.numeric, given, interview)])


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan


def named_shapes(source: Source) -> list[tuple[str, dict[str, Any]]]:
    """Each line or polygon as GeoJSON, with the name that its record gives it."""
    with opened(source) as reader:
        if "POINT" in reader.shapeTypeName:
            return []
        records = _records(reader) if ".dbf" in source.companions else iter([])
        shapes = []
        for shape in reader.iterShapes():
            record: Any = next(records, {})
            if shape.points and record is not None:
                shapes.append((name_among(record and record.as_dict()), shape.__geo_interface__))
        return shapes


def name_among(properties: Any) -> str:
    given = {str(key).lower(): value for key, value in (properties or {}).items()}
    return str(next(filter(None, map(given.get, ("name", "label", "cell", "title"))), ""))
