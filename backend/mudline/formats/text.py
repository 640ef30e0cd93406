"""The one place where users' bytes become text."""

import codecs
import re
from os import PathLike
from pathlib import Path

from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook, a Word file or a zip archive",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file",
    b"%PDF": "a PDF file",
    b"{\\rtf": "a rich-text file",
    b"\x1f\x8b": "a compressed file",
}
_DOS_END_OF_FILE = "\x1a"
# Western text has no long runs of accented letters, and none of UTF-8's commonest sequences.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2\x80")


def read_bytes(path: str | PathLike[str]) -> bytes:
    """A file's content, without ever holding much more than the size limit."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        reason = "it is a folder" if Path(path).is_dir() else str(error.strerror).lower()
        message = f"cannot read this file ({reason}); check its path"
        raise InputError.at("", message, str(path)) from None
    check_size(data, str(path))
    return data


def check_size(data: bytes, source: str = "") -> None:
    if len(data) > MAX_FILE_BYTES:
        message = f"the file is over the limit of {MAX_FILE_BYTES // 2**20} MB; shorten it"
        raise InputError.at("", message, source)


def decode_text(data: bytes, source: str = "") -> str:
    """Text with "\\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    check_size(data, source)
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError.at("", f"this is {kind}; save it as plain text", source)
    text = _decode(data, source).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE + "\0\r\n ")
    if "\0" in text:
        raise InputError.at("", "this is not a text file; save it as plain text", source)
    if not text.strip():
        raise InputError.at("", "the file is empty; check that it was saved", source)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") + "\n"


def _decode(data: bytes, source: str) -> str:
    for encoding in _likely_encodings(data):
        if encoding == "cp1252" and (odd := _NOT_WESTERN.search(data)):
            line = len(data[: odd.end()].splitlines())
            message = "this is in an unknown or mixed encoding; save the file as UTF-8"
            raise InputError.at(f"line {line}", message, source)
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError.at("", "the file is damaged or is not text; save it again as UTF-8", source)


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # Latin text in unmarked UTF-16 has a zero in every other byte.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]
