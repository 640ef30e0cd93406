"""The manual's pages, each made from its Markdown when it is first asked for."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

_PACKAGE = Path(__file__).parents[1]
_SHIPPED = _PACKAGE / "manual" / "source"
ROOT = _SHIPPED if _SHIPPED.is_dir() else _PACKAGE.parents[1]
"""Holds the README, the licence and `docs/`: a wheel's copy of them, or else the checkout."""
HOME = ""
"""The name of the README's page."""

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass
class Section:
    """A heading and the text up to the next, or one term of the glossary and its meaning."""

    anchor: str
    title: str
    level: int
    """That of its heading; 0 for a term."""
    passages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Page:
    name: str
    html: str
    sections: list[Section]
    files: dict[str, Path]
    """The pictures and examples that it links to, by their address under the manual."""

    @property
    def title(self) -> str:
        return self.sections[0].title


def sources() -> dict[str, Path]:
    """Each page's Markdown by the page's name, in the order in which the README lists them."""
    readme = ROOT / "README.md"
    found = {path.stem: path for path in sorted(ROOT.glob("docs/*.md"))}
    listed = {name: found[name] for name in contents() if name in found}
    return {HOME: readme} | listed | found


@cache
def contents() -> dict[str, str]:
    """The short titles in the README's table of pages, by the page's name."""
    rows = re.findall(r"(?m)^\| \[(.+?)]\(docs/([\w-]+)\.md\)", _read(ROOT / "README.md"))
    return {name: title for title, name in rows}


def page(name: str) -> Page | None:
    source = sources().get(name)
    return _page(name, source, source.stat().st_mtime_ns) if source else None


def all_pages() -> Iterator[Page]:
    for name, source in sources().items():
        yield _page(name, source, source.stat().st_mtime_ns)


def linked_file(address: str) -> Path | None:
    """Only what a page links to is served, so no address can reach another file."""
    return next((each.files[address] for each in all_pages() if address in each.files), None)


def slug(heading: str) -> str:
    """GitHub's anchor for a heading, so that one link serves both there and here."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _read(path: Path) -> str:
    return path.read_text("utf-8")


@lru_cache(maxsize=64)
def _page(name: str, source: Path, _changed_at: int) -> Page:
    tokens = _MARKDOWN.parse(re.sub(r"(?ms)^<!--.*?-->", "", _read(source)))
    folder = source.parent.relative_to(ROOT).as_posix()
    files = dict(_redirect_links(tokens, folder))
    sections = _mark_sections(tokens, has_terms=name == "glossary")
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # What scrolls sideways must be within the keyboard's reach.
    html = re.sub("<(table|pre)>", r'<\1 tabindex="0">', html)
    return Page(name, html, sections, files)


def _redirect_links(tokens: list[Token], folder: str) -> Iterator[tuple[str, Path]]:
    """Turn links between files into relative addresses, which hold under any sub-path."""
    for token in (child for parent in tokens for child in parent.children or []):
        key = "src" if token.type == "image" else "href"
        target, mark, anchor = str(token.attrs.get(key, "")).partition("#")
        if key not in token.attrs or ":" in target:
            continue
        path = posixpath.normpath(posixpath.join(folder, target))
        if path == "README.md":
            target = "./"
        elif path.endswith(".md"):
            target = Path(path).stem
        elif target:
            inside = path.removeprefix("backend/mudline/")
            target = f"files/{inside}"
            yield target, ROOT / path if inside == path else _PACKAGE / inside
        token.attrs[key] = target + mark + slug(anchor)


def _mark_sections(tokens: list[Token], has_terms: bool) -> list[Section]:
    """Give each heading and term its anchor, and gather the text under it."""
    sections: list[Section] = []
    seen: Counter[str] = Counter()

    def begin(token: Token, title: str, level: int) -> None:
        anchor = slug(title if level else f"term {title}")
        token.attrs["id"] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1
        sections.append(Section(str(token.attrs["id"]), title, level))

    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            begin(token, _text(tokens[index + 1]), int(token.tag[1]))
        elif token.type == "tr_open":
            end = next(i for i in range(index, len(tokens)) if tokens[i].type == "tr_close")
            cells = [_text(cell) for cell in tokens[index:end] if cell.type == "inline"]
            if has_terms and tokens[index + 1].type == "td_open":
                begin(token, cells.pop(0), 0)
            if tokens[index + 1].type == "td_open":
                sections[-1].passages.append(" · ".join(filter(None, cells)))
        elif token.type == "paragraph_open":
            sections[-1].passages.append(_text(tokens[index + 1]))
        elif token.type in ("fence", "code_block"):
            sections[-1].passages.append(token.content)
    return sections


def _text(inline: Token) -> str:
    parts = (" " if part.type == "softbreak" else part.content for part in inline.children or [])
    return "".join(parts)
