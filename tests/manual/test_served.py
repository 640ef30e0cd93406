"""The manual at /manual/, and every link that leads into it."""

import re
from html import unescape
from urllib.parse import urljoin, urlsplit

import pytest
from fastapi.testclient import TestClient

from mudline.api.app import create_app
from mudline.manual import pages, topics
from mudline.service.settings import Settings
from mudline.service.store.database import Database
from mudline.studies.kinds import KINDS
from tests.manual.pages import PAGES
from tests.support.kinds import ListQueue
from tests.support.servers import ROOT

HOME = "http://localhost/mudline/manual/"
TOPIC = re.compile(r'"([\w-]+)\.md(?:#([^"{]*))?"')


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    """Has no token, and reads under a sub-path."""
    settings = Settings(data_dir=tmp_path_factory.mktemp("manual"), base_path="/mudline")
    database = Database(settings)
    database.migrate()
    database.close()
    with TestClient(create_app(settings, ListQueue()), base_url="http://localhost") as client:
        yield client


def links_in(response):
    found = re.findall(r'(?:href|src|action)="([^"]*)"', response.text)
    return [urljoin(str(response.url), unescape(link)) for link in found]


def hits(reader, query):
    listed = reader.get(f"{HOME}search", params={"q": query}).text.partition('class="hits"')[2]
    return re.findall(r'href="\./([^"]+)"', listed)


def test_every_link_reaches_a_page_a_heading_or_a_file_under_the_sub_path(reader):
    fetched, waiting = {}, [HOME]
    for link in waiting:
        address, _, anchor = link.partition("#")
        if address not in fetched:
            response = fetched[address] = reader.get(address)
            assert response.status_code == 200, link
            if "html" in response.headers["content-type"]:
                assert not re.search(r'<script|src="(\w+:)?//', response.text), link
                own = [each for each in links_in(response) if urlsplit(each).netloc == "localhost"]
                assert all(each.startswith("http://localhost/mudline/") for each in own), link
                waiting += [each for each in own if each.startswith(HOME)]
        assert not anchor or f'id="{anchor}"' in fetched[address].text, link
    assert {HOME + name.removesuffix(".md") for name in PAGES.keys() - {"README.md"}} < set(fetched)
    assert fetched[f"{HOME}files/docs/screenshot.png"].content.startswith(b"\x89PNG")
    assert "∂e/∂t = ∂/∂z" in fetched[f"{HOME}theory"].text


def test_the_address_needs_no_last_slash(reader):
    assert reader.get(HOME.rstrip("/")).url == HOME


@pytest.mark.parametrize("address", ["nothing", "files/pyproject.toml", "files/docs/screenshot.py"])
def test_only_what_the_manual_links_to_is_served(reader, address):
    assert reader.get(HOME + address).status_code == 404


def test_a_search_puts_headings_and_terms_first_whatever_the_spelling(reader):
    assert hits(reader, "What is air space?")[0] == "glossary#term-air-space"
    assert "planning#dike-raises" in hits(reader, "raising dikes")[:3]
    assert hits(reader, "linearized") == hits(reader, "linearised") != []
    assert hits(reader, "freeboard zebra") == hits(reader, "") == []


def test_a_query_stays_text(reader):
    assert "<b>" not in reader.get(f"{HOME}search", params={"q": '"><b>(zebra'}).text


def test_every_topic_that_the_application_links_to_exists():
    sources = [*ROOT.glob("frontend/src/**/*.ts*"), ROOT / "backend/mudline/manual/topics.py"]
    texts = [path.read_text("utf-8") for path in sources]
    linked = {found for text in texts for found in TOPIC.findall(text)} | {
        TOPIC.match(f'"{term.topic}"').groups() for term in topics.terms()
    }
    existing = {
        (page.name, anchor)
        for page in pages.all_pages()
        for anchor in ("", *(section.anchor for section in page.sections))
    }
    assert {("uncertainty", "monitoring"), ("glossary", "term-air-space")} < linked
    assert linked - existing == set()


def test_every_page_and_kind_of_run_has_a_topic():
    assert set(topics.KINDS) == {kind.name for kind in KINDS}
    routes = (ROOT / "frontend/src/app/router.tsx").read_text("utf-8")
    assert re.findall(r"Component: (\w+),?\s+}", routes) == ["NotFoundPage"]
