"""Cells of an XLSX sheet that show something other than the value that calamine reads.

Calamine gives 0.25 for 25%, and nothing for #REF! or for a formula that was never calculated.
Such cells are rewritten as the text that they show before it opens the workbook.
"""

import io
import re
import zipfile
from collections.abc import Collection
from xml.etree import ElementTree

from mudline.formats.tables.grid import UNCALCULATED

_CELL = re.compile(
    rb"<(?P<prefix>(?:\w{1,9}:)?)c(?P<attributes>\s[^<>]{0,200}(?<!/))>\s*+"
    rb"(?P<formula><(?P=prefix)f\b[^<>]{0,200}>(?:[^<]*+</(?P=prefix)f>)?\s*+)?"
    rb"(?:<(?P=prefix)v ?/>|<(?P=prefix)v>(?P<value>[^<]{0,40})</(?P=prefix)v>)?\s*+</(?P=prefix)c>"
)
_FORMULA_OR_ERROR = re.compile(rb"[<:]f[ >]|\st=[\"']e[\"']")
_ATTRIBUTE = re.compile(rb"(\w+)=[\"']([^\"']*)[\"']")
_BUILT_IN_PERCENT = {"9", "10"}


def as_shown(archive: zipfile.ZipFile) -> io.BytesIO:
    parts = {name: archive.read(name) for name in archive.namelist()}
    percent = _percent_styles(parts.get("xl/styles.xml", b"<none/>"))
    is_stale = b"fullCalcOnLoad" in parts.get("xl/workbook.xml", b"")
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name, content in parts.items():
            if "worksheets/" in name and (percent or _FORMULA_OR_ERROR.search(content)):
                content = _sheet_as_shown(content, percent, is_stale)
            target.writestr(name, content)
    copy.seek(0)
    return copy


def is_percent_format(code: str) -> bool:
    """A percent sign in quotes or after a backslash is only a label."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", code[:300])


def _percent_styles(styles: bytes) -> set[bytes]:
    root = ElementTree.fromstring(styles)
    formats = _BUILT_IN_PERCENT | {
        entry.get("numFmtId")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(entry.get("formatCode", ""))
    }
    used = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index for index, style in used if style.get("numFmtId") in formats}


def _sheet_as_shown(sheet: bytes, percent: Collection[bytes], is_stale: bool) -> bytes:
    # Some programs that cannot calculate store zero for every formula, and ask Excel to redo them.
    results = (cell["value"] for cell in _CELL.finditer(sheet) if cell["formula"])
    are_zeros_false = is_stale and all(result in (None, b"", b"0") for result in results)

    def rewrite(cell: re.Match[bytes]) -> bytes:
        attributes, value = dict(_ATTRIBUTE.findall(cell["attributes"])), cell["value"]
        kind = attributes.get(b"t", b"n")
        if kind == b"e":
            text = value or b"#VALUE!"
        elif kind == b"n" and cell["formula"] and (are_zeros_false or not value):
            text = UNCALCULATED.encode()
        elif kind == b"n" and value and attributes.get(b"s") in percent:
            text = b"%.14g%%" % (100 * float(value))
        else:
            return cell[0]
        place = b' r="%s"' % attributes[b"r"] if b"r" in attributes else b""
        return b'<c%s t="inlineStr"><is><t>%s</t></is></c>' % (place, text)

    return _CELL.sub(rewrite, sheet)
