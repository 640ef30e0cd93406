"""The examples that the README and the manual print. A block marked `text` is none."""

import re
from dataclasses import dataclass

from tests.support.servers import ROOT

PAGES = {
    path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
_BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.M | re.S)


@dataclass(frozen=True)
class Example:
    page: str
    line: int
    language: str
    text: str
    file: str = ""
    """The name that the paragraph before a block gives it."""

    def __str__(self):
        return f"{self.page}:{self.line}"


def _examples_on(page, text):
    for block in _BLOCK.finditer(text):
        before = text[: block.start()]
        named = re.findall(rf"([\w-]+\.{block[1]})`", before.rstrip().rpartition("\n\n")[2])
        if block[1] != "text":
            yield Example(page, before.count("\n") + 1, block[1], block[2], "".join(named[-1:]))
    prose = _BLOCK.sub(lambda block: "\n" * block[0].count("\n"), text)
    for command in re.finditer(r"`(mudline\s[^`]+)`", prose):
        line = prose.count("\n", 0, command.start()) + 1
        yield Example(page, line, "inline", " ".join(command[1].split()))


EXAMPLES = [each for page, text in sorted(PAGES.items()) for each in _examples_on(page, text)]
