"""Tables from files and pasted cells. Nothing is stored."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from mudline.api.admission import takes_up_to
from mudline.api.downloads import download
from mudline.api.heavy import heavy
from mudline.core.document import Model
from mudline.core.errors import InputError
from mudline.core.limits import MAX_FILE_BYTES
from mudline.core.units import UnitSystem
from mudline.formats.tables.account import Account
from mudline.formats.tables.kinds import (
    SPECS,
    TableKind,
    TablePreview,
    TableRead,
    preview_table,
    read_table,
)
from mudline.formats.tables.options import ReadOptions
from mudline.formats.tables.writing import template_csv

router = APIRouter(prefix="/tables", tags=["tables"])


class TableUpload(ReadOptions):
    file: UploadFile | None = None
    """CSV, TSV, XLSX, XLS, NOAA normals or AGS."""
    text: str = ""
    """Pasted cells, in place of a file."""
    units: UnitSystem | None = None
    """The system to answer in. The table's own, unless set."""
    start_date: date | None = None
    """The scenario's. Readings that need their times of day are counted from it."""

    def content(self) -> tuple[bytes, str]:
        """With its name."""
        if (self.file is None) == (not self.text):
            raise InputError.at("file", "send either a file or pasted text, as a form")
        if self.file:
            return self.file.file.read(), self.file.filename or "upload"
        return self.text.encode(errors="replace"), ""


Upload = Annotated[TableUpload, Form(media_type="multipart/form-data")]


class TableUse(Model):
    kind: TableKind
    title: str
    hint: str
    places: tuple[str, ...]
    """Where its parts go in a document. `*` stands for any index."""
    gives_rows: bool
    """Whether each part is a list of rows, which may be added to those already there."""


@router.get("")
def list_table_kinds() -> list[TableUse]:
    """The kinds of table that can be read."""
    return [
        TableUse(kind=kind, title=s.title, hint=s.hint, places=s.places, gives_rows=not s.rows)
        for kind, s in SPECS.items()
    ]


@router.post("/{kind}")
@takes_up_to(MAX_FILE_BYTES)
@heavy()
def read_uploaded_table(kind: TableKind, upload: Upload) -> TableRead:
    """Say what a table is understood to hold. If that is unclear, the 422 has `questions`."""
    return read_table(kind, *upload.content(), upload.units, upload, start_date=upload.start_date)


@router.post("/{kind}/preview")
def preview_uploaded_table(kind: TableKind, upload: Upload) -> TablePreview:
    """The same, with the file's columns and rows, even where it cannot yet be read."""
    account = Account(upload, upload.units, start_date=upload.start_date)
    return preview_table(kind, *upload.content(), account)


@router.get(
    "/{kind}/template", response_class=Response, responses={200: {"content": {"text/csv": {}}}}
)
def download_table_template(kind: TableKind, units: UnitSystem = "us") -> Response:
    """A blank table to fill in."""
    return download(template_csv(kind, units), f"{kind} template", "csv", "text/csv")
