"""LandXML surfaces, in any namespace. A point is its northing, easting and elevation."""

from dataclasses import dataclass, field

import numpy as np

from mudline.core.arrays import Floats
from mudline.core.errors import InputError
from mudline.core.progress import Progress
from mudline.formats.surveys.files import Source, feed_xml, xml_parser
from mudline.formats.surveys.found import Found, check_points, unit_named
from mudline.formats.surveys.questions import Interview

_OTHER_UNITS = {"inch": 0.0254, "kilometer": 1000.0, "mile": 1609.344}
_MOST_SURFACES = 1_000
_DEEPEST = 100


@dataclass
class _Rows:
    """Lines of numbers, turned into arrays as they come so that they take little memory."""

    width: int
    complaint: str
    waiting: list[str] = field(default_factory=list)
    arrays: list[Floats] = field(default_factory=list)

    def flush(self) -> int:
        if self.waiting:
            rows = [line.split() for line in self.waiting]
            try:
                self.arrays.append(np.array(rows, float).reshape(len(rows), self.width))
            except ValueError:
                raise InputError.at("", f"{self.complaint}; export the surface again") from None
            self.waiting.clear()
        return sum(map(len, self.arrays))

    def drain(self) -> Floats:
        arrays, self.arrays = self.arrays, []
        return np.concatenate([np.zeros((0, self.width)), *arrays])


class _Surface:
    def __init__(self) -> None:
        self.points = _Rows(4, "a point lacks its number, northing, easting or elevation")
        self.faces = _Rows(3, "a face is not three point numbers")
        self.has_faces = False
        self.area = ""


class _Document:
    def __init__(self) -> None:
        self.surfaces: dict[str, _Surface] = {}
        self.loose = self.surface = _Surface()
        self.units: dict[str, str] = {}
        self.system: dict[str, str] = {}
        self.text: list[str] = []
        self.open: list[dict[str, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        self.open.append(attributes)
        if len(self.open) > _DEEPEST or len(self.surfaces) > _MOST_SURFACES:
            raise InputError.at("", "the file has too many parts; export one surface alone")
        tag = tag.rpartition(":")[2]
        if tag == "Surface":
            name = attributes.get("name", "").strip()[:200] or "Unnamed"
            name += f" ({len(self.surfaces) + 1})" * (name in self.surfaces)
            self.surface = self.surfaces[name] = _Surface()
        elif tag == "Definition":
            self.surface.area = attributes.get("area2DSurf", "")
        elif tag in ("Metric", "Imperial"):
            self.units = attributes
        elif tag == "CoordinateSystem":
            self.system = attributes

    def end(self, tag: str) -> None:
        attributes, tag = self.open.pop(), tag.rpartition(":")[2]
        if tag == "P":
            self.surface.points.waiting.append(f"{attributes.get('id', '')} {''.join(self.text)}")
        elif tag == "F":
            self.surface.has_faces = True
            if attributes.get("i") not in ("1", "true"):
                self._add_face("".join(self.text))
        elif tag == "CgPoint" and len("".join(self.text).split()) == 3:
            self.loose.points.waiting.append(f"0 {''.join(self.text)}")

    def _add_face(self, text: str) -> None:
        if len(ids := text.split()) == 4:  # a surface of type "grid"
            self.surface.faces.waiting += [" ".join(ids[:3]), " ".join([*ids[2:], ids[0]])]
        else:
            self.surface.faces.waiting.append(text)


def read_landxml(source: Source, interview: Interview, progress: Progress) -> Found:
    document, parser = _Document(), xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = document.start, document.end
    parser.CharacterDataHandler = document.text.append
    for done in feed_xml(parser, source.data):
        progress(done, "Reading the surface")
        surfaces = [document.loose, *document.surfaces.values()]
        check_points(sum(surface.points.flush() for surface in surfaces))
        check_points(sum(surface.faces.flush() for surface in surfaces) // 2)
    named = {name: each for name, each in document.surfaces.items() if each.points.arrays}
    if not named and not document.loose.points.arrays:
        message = "this LandXML holds no surface; export it again with its points and faces"
        raise InputError.at("", message)
    named = named or {"Points": document.loose}
    sizes = {name: f"{each.points.flush():,} points" for name, each in named.items()}
    name = interview.choose("surface", "Which surface is to be read?", sizes)
    interview.notes.append(f"The surface read is '{name}'.")
    points, units, system = named[name].points.drain(), document.units, document.system
    code = system.get("epsgCode", "").strip()
    unit = _unit(units.get("linearUnit", ""))
    triangles = _triangles(points[:, 0], named[name]) if named[name].has_faces else None
    if triangles is not None and len(triangles):  # points of hidden faces are no part of it
        points[np.bincount(triangles.ravel(), minlength=len(points)) == 0, 3] = np.nan
    return Found(
        "LandXML surface",
        points[:, [2, 1, 3]],
        triangles=triangles,
        crs=code if code.strip("0") else system.get("ogcWktCode", ""),
        unit=unit,
        vertical_unit=_unit(units.get("elevationUnit", "")) or unit,
        datum=(system.get("verticalDatum") or system.get("verticalCoordinateSystemName", ""))[:80],
        stated_area=_stated_area(named[name].area, units.get("areaUnit", "")),
    )


def _unit(name: str) -> float | None:
    return _OTHER_UNITS.get(name) or unit_named(name)


def _stated_area(text: str, unit: str) -> float | None:
    side = unit_named(unit)
    try:
        return float(text) * side**2 if side else None
    except ValueError:
        return None


def _triangles(ids: Floats, surface: _Surface) -> np.typing.NDArray[np.int32]:
    order = np.argsort(ids).astype(np.int32)
    ids, faces = ids[order], surface.faces.drain()
    if not np.diff(ids).all():
        raise InputError.at("", "two points have the same number; export the surface again")
    places = np.searchsorted(ids, faces).clip(max=len(ids) - 1)
    if (missing := ids[places] != faces).any():
        message = f"a face names point {faces[missing][0]:.0f}, which is missing; export it again"
        raise InputError.at("", message)
    triangles: np.typing.NDArray[np.int32] = order[places]
    return triangles
