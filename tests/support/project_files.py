"""Importing a project file, and editing one first."""

import io
import json
from zipfile import ZIP_DEFLATED, ZipFile


def upload(client, content):
    return client.post("/projects/import", files={"file": ("a.mudline", content)})


def edited(content, change):
    with ZipFile(io.BytesIO(content)) as archive:
        files = {name: json.loads(archive.read(name)) for name in archive.namelist()}
    change(files)
    with ZipFile(output := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, json.dumps(data))
    return output.getvalue()
