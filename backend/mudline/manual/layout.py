"""A page of the manual, or the results of a search, in their frame. No script is needed."""

from functools import cache

import jinja2

from mudline.core.version import __version__
from mudline.manual.pages import Page, contents
from mudline.manual.search import LONGEST_QUERY, search


def page_html(page: Page) -> str:
    return _render(page=page, title=page.title)


def search_html(query: str) -> str:
    query = query[:LONGEST_QUERY].strip()
    return _render(title="Search", query=query, hits=search(query))


def missing_html() -> str:
    return _render(title="Page not found")


def _render(**values: object) -> str:
    shared = {"page": None, "hits": None, "query": "", "longest_query": LONGEST_QUERY}
    return _template().render(shared | values, contents=contents(), version=__version__)


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("mudline.manual"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.html")
