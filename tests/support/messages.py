"""The sentences in Mudline's source, with "{}" for each value that is put into one."""

import ast
import re
from functools import cache

from tests.support.servers import ROOT

PACKAGE = ROOT / "backend" / "mudline"
SPELLED = re.compile(r"(?<![\w{./-])[a-z]{2,}(?:_[a-z]+|\.[a-z]{3,}|\[\d+])+(?![\w-])|`\w+`")
"""A field as a file spells it."""
_NOT_FOR_PAGES = ("checks.py", "study_input.py", "pcddf/files/", "report/")


@cache
def sentences_in(folder):
    paths = sorted((PACKAGE / folder).rglob("*.py"))
    wanted = [p for p in paths if not any(part in p.as_posix() for part in _NOT_FOR_PAGES)]
    texts = (text for path in wanted for text in _strings(ast.parse(path.read_text("utf-8"))))
    return [text for text in texts if " " in text]


def naming_fields(folder):
    """A list of bare names has no punctuation and no small words, and is no sentence."""
    prose = re.compile(r"[,;.] |\b(a|an|the|this|or|to)\b")
    return [text for text in sentences_in(folder) if SPELLED.search(text) and prose.search(text)]


def _strings(node):
    if isinstance(node, ast.JoinedStr):
        yield "".join(p.value if isinstance(p, ast.Constant) else "{}" for p in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):  # a docstring
        for child in ast.iter_child_nodes(node):
            yield from _strings(child)
