"""Outlines from GeoJSON, KML, KMZ or a shapefile, placed on a survey."""

import json
import re
from typing import Any
from xml.etree.ElementTree import TreeBuilder

import numpy as np
import shapely

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.formats.surveys.files import Files, Source, feed_xml, pick, xml_parser
from mudline.formats.surveys.limits import MAX_OUTLINE_CORNERS, MAX_OUTLINES
from mudline.formats.surveys.questions import Interview, SurveyOptions, question
from mudline.formats.surveys.shapefiles import name_among, named_shapes
from mudline.formats.text import check_size, decode_text
from mudline.terrain.outline import Outline, enclosed
from mudline.terrain.projection import LONGITUDE_LATITUDE, transformed, unit_of
from mudline.terrain.surface import Surface

_Named = list[tuple[str, Any]]
"""Names, each with a GeoJSON geometry."""
_EXPORT = "export closed polygons as GeoJSON, KML or a shapefile"


def read_outlines(files: Files, survey: Surface, member: str | None = None) -> list[Outline]:
    """Those that touch the survey's extent, in its coordinates, each with a name of its own."""
    interview = Interview(SurveyOptions(member=member))
    source = pick(files, ("geojson", "kml", "shapefile"), interview)
    interview.refuse_unused("file of outlines")
    check_size(source.data)
    try:
        named, crs = _geometries(source)
        polygons = [(name, _polygons(geometry)) for name, geometry in named]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError.at("", f"the outlines are damaged or cut short; {_EXPORT}") from None
    shapes = [(name, shapely.MultiPolygon(parts)) for name, parts in polygons if parts]
    if not shapes:
        raise InputError.at("", f"there is no closed outline here; {_EXPORT}")
    corners = shapely.get_coordinates([shape for _, shape in shapes])
    if len(shapes) > MAX_OUTLINES or len(corners) > MAX_OUTLINE_CORNERS:
        limit = f"{MAX_OUTLINES:,} outlines or {MAX_OUTLINE_CORNERS:,} corners"
        raise InputError.at("", f"the file is over the limit of {limit}; export only the cells")
    extent = shapely.box(*survey.bounds)
    in_degrees = bool((np.abs(corners) <= (180, 90)).all())
    as_they_stand = shapely.multipoints(corners * survey.frame.unit).envelope.intersects(extent)
    if not crs and in_degrees and (not as_they_stand or np.ptp(corners, axis=0).max() < 0.9):
        crs = LONGITUDE_LATITUDE
    placed = shapely.set_coordinates(
        np.array([shape for _, shape in shapes]), _placed(corners, crs, survey)
    )
    outlines: dict[str, Outline] = {}
    for number, ((name, _), shape) in enumerate(zip(shapes, placed, strict=True), 1):
        name = "".join(filter(str.isprintable, name[:100])).strip() or str(number)
        name += f" ({number})" * (name in outlines or name == "all")
        whole = shapely.union_all([enclosed(part) for part in shape.geoms])
        if whole.intersection(extent).area:
            outlines[name] = Outline(name, whole)
    if not outlines:
        message = "no outline lies on the survey; check both coordinate systems, units and axes"
        raise InputError.at("", message)
    return list(outlines.values())


def one_outline(outlines: list[Outline], feature: str | None = None) -> Outline:
    """The outline named `feature`, all as one for "all", or else the only one."""
    named = {outline.name: outline for outline in outlines}
    if feature == "all":
        return Outline("All outlines", shapely.union_all([each.shape for each in outlines]))
    if feature in named or (feature is None and len(outlines) == 1):
        return named[feature] if feature else outlines[0]
    choices = dict.fromkeys(named, "") | {"all": "together"}
    raise InputError([question("feature", "Which outline on the survey is meant?", choices)])


def _placed(corners: Floats, crs: str, survey: Surface) -> Floats:
    unit = unit_of(crs) if crs else survey.frame.unit
    if crs and survey.frame.crs:
        return transformed(corners * (unit or 1), crs, survey.frame.crs)
    if unit is None:
        text = "The outline is in latitude and longitude. What is the survey's coordinate system?"
        raise InputError([question("crs", text, {})])
    same_foot = np.isclose(unit, survey.frame.unit, rtol=1e-5)
    return corners * (survey.frame.unit if same_foot else unit)


def _geometries(source: Source) -> tuple[_Named, str]:
    """With their coordinate system, if the file states one."""
    if source.kind == "shapefile":
        return named_shapes(source), source.crs
    if source.kind == "kml":
        return _kml(source.data), LONGITUDE_LATITUDE
    if source.kind != "geojson":
        raise InputError.at("", f"this is not a file of outlines; {_EXPORT}")
    document = json.loads(decode_text(source.data))
    features = document.get("features", [document])
    named = [(name_among(f.get("properties")), f.get("geometry", f)) for f in features]
    if not document.get("crs"):
        return named, ""
    name = str(document["crs"].get("properties", {}).get("name", ""))
    code = re.search(r"EPSG.*\D(\d{4,6})$", name[:100], re.IGNORECASE)
    if not code and not name.endswith("CRS84"):
        raise InputError.at("crs", "only an EPSG code is understood; export in WGS 84")
    return named, code[1] if code else LONGITUDE_LATITUDE


def _kml(data: bytes) -> _Named:
    builder, parser = TreeBuilder(), xml_parser()
    parser.StartElementHandler = lambda tag, _: builder.start(tag.rpartition(":")[2], {})
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    list(feed_xml(parser, data))

    def rings(element: Any, path: str) -> list[list[list[str]]]:
        texts = (re.sub(r" ?, ?", ",", " ".join(e.text.split())) for e in element.iterfind(path))
        return [[corner.split(",") for corner in text.split()] for text in texts]

    named = []
    for place in builder.close().iter("Placemark"):
        polygons = [
            rings(polygon, "outerBoundaryIs//coordinates")
            + rings(polygon, "innerBoundaryIs//coordinates")
            for polygon in place.iter("Polygon")
        ]
        kind = "MultiPolygon" if polygons else "MultiLineString"
        parts = polygons or rings(place, ".//LineString/coordinates")
        named.append((place.findtext("name", ""), {"type": kind, "coordinates": parts}))
        if len(named) > 10 * MAX_OUTLINES or place.find(".//Placemark") is not None:
            raise ValueError
    return named


def _polygons(geometry: Any) -> list[shapely.Polygon]:
    """A line counts if it closes, as CAD exports an outline."""
    kind = geometry["type"] if geometry else ""
    if kind == "GeometryCollection":
        return [polygon for part in geometry["geometries"] for polygon in _polygons(part)]
    if not kind.endswith(("Polygon", "LineString")):
        return []
    parts = geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]
    if kind.endswith("LineString"):
        parts = [[line] for line in parts if len(line) > 3 and line[0][:2] == line[-1][:2]]
    rings = [[np.array([c[:2] for c in ring], float) for ring in part] for part in parts if part]
    if not all((np.abs(ring) < 1e9).all() for part in rings for ring in part):
        raise ValueError
    return [shapely.Polygon(part[0], part[1:]) for part in rings]
