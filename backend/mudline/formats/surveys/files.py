"""A survey's bytes: from disk or a zip archive, told apart by content, and as lines or XML."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Literal
from xml.parsers import expat

from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES
from mudline.core.progress import Progress
from mudline.formats.surveys.limits import MAX_SURVEY_BYTES
from mudline.formats.surveys.questions import Interview
from mudline.formats.text import decode_text

Files = Mapping[str, bytes]
"""Contents by name: one file, with any companions such as its .prj and .dbf."""
Kind = Literal["tiff", "grid", "landxml", "shapefile", "kml", "geojson", "points"]

_COMPANIONS = (".prj", ".dbf", ".tfw")
_NEVER_DATA = (*_COMPANIONS, ".shx", ".cpg", ".sbn", ".sbx", ".qix", ".ovr", ".aux.xml", ".shp.xml")
_MOST_MEMBERS = 1_000
_BATCH = 2**21
_CLOUD = "export its ground points as a GeoTIFF elevation model, or as XYZ text"
_DRAWING = "export the surface as LandXML, and an outline as a shapefile or KML"
_RASTER = "export the elevations as a GeoTIFF"
_OTHER_FORMATS = {
    rb"LASF": f"a LAS or LAZ point cloud; {_CLOUD}",
    rb"ASTM-E57|ply\r?\n": f"a point cloud or mesh; {_CLOUD}",
    rb"AC10\d\d": f"a DWG drawing; {_DRAWING}",
    rb"AutoCAD Binary DXF|\s*(999\s.*\s+)?0\s+SECTION": f"a DXF drawing; {_DRAWING}",
    rb"%PDF": "a PDF file; ask the surveyor for the surface as LandXML, GeoTIFF or XYZ text",
    rb"\xd0\xcf\x11\xe0": f"an old workbook or a DGN drawing; save points as CSV, or {_DRAWING}",
    rb"SQLite format 3": f"a GeoPackage; {_RASTER}, and an outline as GeoJSON",
    rb"\x89PNG|\xff\xd8\xff|GIF8": f"a picture, with no elevations; {_RASTER}",
    rb"EHFA_HEADER|\x89HDF|CDF[\x01\x02]|DS[ABR][AB]\s": f"another kind of raster; {_RASTER}",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|PK\x03\x04": "an archive that cannot be opened here; unpack it",
}
_GRID_KEY = re.compile(r"^[ \t]*(ncols|nrows)\s+\d", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Source:
    name: str
    kind: Kind
    data: bytes
    companions: dict[str, bytes]
    """By suffix."""

    @property
    def crs(self) -> str:
        return decode_text(self.companions[".prj"]).strip() if self.companions.get(".prj") else ""


def files_at(path: Path) -> dict[str, bytes]:
    """A file that the user named, with the companions that share its name and folder."""
    if path.suffix.lower() in (".dbf", ".shx", ".prj") and path.with_suffix(".shp").is_file():
        path = path.with_suffix(".shp")
    try:
        files = {path.name: _content(path)}
        for suffix in _COMPANIONS:
            for other in (path.with_suffix(suffix), path.with_suffix(suffix.upper())):
                if other.is_file() and not other.is_symlink():
                    files[other.name] = _content(other)
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else str(error.strerror).lower()
        raise InputError.at("", f"cannot read this file ({reason}); check its path") from None
    return files


def _content(path: Path) -> bytes:
    _check_size(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(MAX_SURVEY_BYTES + 1)


def _check_size(size: int) -> None:
    if size > MAX_SURVEY_BYTES:
        limit = f"the limit of {MAX_SURVEY_BYTES // 2**20} MB"
        raise InputError.at("", f"the survey is over {limit}; crop it, or export it more coarsely")


def pick(files: Files, wanted: tuple[Kind, ...], interview: Interview) -> Source:
    """The one file to read, of the wanted kinds if there are several."""
    _check_size(sum(map(len, files.values())))
    unpacked: dict[str, bytes] = {}
    for name, data in files.items():
        unpacked |= _unzipped(data) if data.startswith(b"PK") and data[2:3] < b" " else {name: data}
    names = [name for name in unpacked if not name.lower().endswith(_NEVER_DATA)]
    kinds: dict[str, Kind] = {}
    refusals = []
    for name in names:
        try:
            kinds[name] = _kind(unpacked[name])
        except InputError as error:
            refusals.append(error)
    fitting = [
        name for name in kinds if kinds[name] in wanted and _has_data(kinds[name], unpacked[name])
    ]
    if not fitting and (refusals or not kinds):
        raise refusals[0] if refusals else InputError.at("", "there is no survey or outline here")
    name = (fitting or list(kinds))[0]
    if unpacked.keys() != files.keys() or len(fitting) > 1:
        choices = dict.fromkeys(fitting or [name], "")
        name = interview.choose("member", "Which file is to be read?", choices)
    stem = name.lower().removesuffix(PurePosixPath(name.lower()).suffix)
    lowered = {other.lower(): data for other, data in unpacked.items()}
    companions = {end: lowered[stem + end] for end in _COMPANIONS if stem + end in lowered}
    return Source(name, kinds[name], unpacked[name], companions)


def _has_data(kind: Kind, data: bytes) -> bool:
    """Sets aside the notes that come in an archive with a survey."""
    three_numbers = r"\d[\"\s,;|]+[-+.\d]+[\"\s,;|]+[-+.]*\d"
    return kind != "points" or bool(re.search(three_numbers, re.sub(r"\d+", "0", _head(data))))


def _unzipped(data: bytes) -> dict[str, bytes]:
    """Into memory: a member's name is only ever a label."""
    try:
        if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
            raise InputError.at("", f"the archive has over {_MOST_MEMBERS:,} files; zip fewer")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "[Content_Types].xml" in archive.namelist() or "mimetype" in archive.namelist():
                raise InputError.at("", "this is a workbook or a document; save its points as CSV")
            members = [
                member
                for member in archive.infolist()
                if not re.search(r"(^|/)(__MACOSX/|\._|\.DS_Store)|/$", member.filename)
            ]
            size = sum(member.file_size for member in members)
            _check_size(size)
            if size > max(200 * len(data), MAX_FILE_BYTES):
                message = "the archive unpacks to over 200 times its size; send the file itself"
                raise InputError.at("", message)
            # The other methods unpack without regard to the size that was declared.
            if any(
                m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members
            ):
                raise NotImplementedError
            return {m.filename: archive.open(m).read(m.file_size) for m in members}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OverflowError):
        message = "the archive is damaged, locked or packed in an unusual way; unpack it first"
        raise InputError.at("", message) from None


def _encoding(data: bytes) -> str:
    return "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"


def _head(data: bytes) -> str:
    return data[:20_000].decode(_encoding(data), "replace").replace("\0", "")


def _kind(data: bytes) -> Kind:
    if data.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")):
        return "tiff"
    if data.startswith(b"\0\0\x27\x0a"):
        return "shapefile"
    for signature, remedy in _OTHER_FORMATS.items():
        if re.match(signature, data[:500]):
            raise InputError.at("", f"this is {remedy}")
    head = _head(data).lstrip()
    if head.startswith("<"):
        if root := re.search(r"<(?:\w+:)?(LandXML|kml)\b", head):
            return "kml" if root[1] == "kml" else "landxml"
        raise InputError.at("", f"this XML is neither LandXML nor KML; {_RASTER}, or {_DRAWING}")
    if head.startswith("{"):
        return "geojson"
    return "grid" if _GRID_KEY.search(head[:2000].replace("\r", "\n")) else "points"


def batches_of_lines(data: bytes, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    """Lines of text, a few megabytes at a time, each batch with the number of its first."""
    if len(data) <= MAX_FILE_BYTES:
        data = decode_text(data).encode()
    stream = io.BytesIO(data)
    text = io.TextIOWrapper(stream, _encoding(data), "replace")
    number = 1
    while batch := text.read(_BATCH):
        rest = text.readline(_BATCH)
        if len(rest) == _BATCH:
            raise InputError.at(
                f"line {number}", "a line from here on is too long; export it again"
            )
        progress(stream.tell() / len(data), "Reading the file")
        lines = (batch + rest).removesuffix("\n").split("\n")
        yield number, lines
        number += len(lines)


def xml_parser() -> expat.XMLParserType:
    """Refuses a document type, which is where entities and other files would be named."""

    def refuse(*_: object) -> None:
        raise InputError.at("", "XML with a DOCTYPE is not read; remove it, or export it again")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def feed_xml(parser: expat.XMLParserType, data: bytes) -> Iterator[float]:
    """Parse a batch at a time, giving the share done after each."""
    start = re.match(rb"\s*", data[:1000]).end()  # type: ignore[union-attr]
    try:
        for at in range(start, len(data), _BATCH):
            parser.Parse(data[at : at + _BATCH], at + _BATCH >= len(data))
            yield min((at + _BATCH) / len(data), 1)
    except (expat.ExpatError, LookupError, ValueError) as error:
        message = f"the XML is damaged or cut short ({str(error)[:80]}); export it again"
        raise InputError.at("", message) from None
