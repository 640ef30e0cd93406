import codecs

import pytest

from mudline import InputError
from mudline.core.limits import MAX_FILE_BYTES
from mudline.formats.text import decode_text, read_bytes

TEXT = 'name = "Bassin d’Été"\nunits = "si"\n'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_encoding_and_line_end_gives_the_same_text(encoding, line_end):
    assert decode_text(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_the_end_mark_of_a_dos_file_is_dropped():
    assert decode_text(TEXT.encode() + b"\x1a\x1a") == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (codecs.BOM_UTF8 + b" \r\n", "empty"),
        (b"PK\x03\x04rest", "workbook"),
        (b"\x7fELF\0\0\x01\x02", "not a text file"),
        (b"\x81\x8d", "damaged"),
        ("a\nПорт".encode("cp1251"), "line 2: .*unknown or mixed"),
        ("é".encode() + "é".encode("cp1252"), "line 1: .*unknown or mixed"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_what_is_not_text_is_refused(data, message):
    with pytest.raises(InputError, match=f"site.dat: .*{message}"):
        decode_text(data, "site.dat")


def test_the_size_limit_holds_for_uploads_and_files(tmp_path):
    path = tmp_path / "big.dat"
    path.write_bytes(b"1" * (MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="over the limit"):
        read_bytes(path)
    with pytest.raises(InputError, match="over the limit"):
        decode_text(path.read_bytes())


def test_a_missing_file_or_a_folder_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        read_bytes(tmp_path / "absent.dat")
    with pytest.raises(InputError, match="folder"):
        read_bytes(tmp_path)
