import csv

import pytest

from tests.decks import CONTINUATION, DRUM, FIRST_PART, drum_in_other_units, read_deck
from tests.support import put


def imported(client, *files, **fields):
    response = client.post("/imports", files=list(files), data=fields)
    assert response.status_code == 201, response.text
    return f"/scenarios/{response.json()['scenario_id']}"


def test_a_stored_deck_gives_the_printed_number_in_its_own_units(client, work):
    deck = drum_in_other_units(12, 1 / 144, 1 / 30)
    url = imported(client, ("file", ("site.dat", deck)), deck_units="in,psi")
    put(client, url, json={**client.get(url).json()["document"], "method": "pcddf"})
    run = client.post(f"{url}/runs").json()
    work()
    *_, last = csv.DictReader(client.get(f"/runs/{run['id']}/series.csv").text.splitlines())
    assert float(last["time"]) == 15
    assert float(last["fill_height"]) == pytest.approx(5.6173 * 12, abs=2e-3)


def test_a_continued_deck_is_downloaded_as_one(client):
    files = ("file", ("site.dat", CONTINUATION)), ("continues", ("first.dat", FIRST_PART))
    url = imported(client, *files)
    assert read_deck(client.get(f"{url}/file?format=deck").text) == read_deck(DRUM)

    document = client.get(url).json()["document"]
    put(client, url, json={**document, "site": {**document["site"], "water_level": 101}})
    refused = client.get(f"{url}/file?format=deck")
    assert refused.status_code == 422 and "no water level" in refused.text
