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


def test_a_stored_deck_gives_its_listing_and_its_plot_file(client, work):
    url = imported(client, ("file", ("site.dat", DRUM)))
    put(client, url, json={**client.get(url).json()["document"], "method": "pcddf"})
    runs = []
    for kind in ("forecast", "listing"):
        runs.append(f"/runs/{client.post(f'{url}/runs', json={'kind': kind}).json()['id']}")
        work()
    forecast, listing = runs
    # Cargill (1985), Appendix C, prints a fill 5.6173 ft high on day 450; its floor is at 100 ft.
    *_, day, elevation = client.get(f"{forecast}/series.psp").text.split()
    assert (float(day), float(elevation)) == pytest.approx((450, 105.6173), abs=2e-4)
    assert "5.6173" in client.get(f"{listing}/listing.txt").text
    assert "by the 1985 method" in client.get(f"{listing}/sheet").json()["verdict"]
    assert client.get(f"{forecast}/listing.txt").status_code == 404
    assert client.get(f"{listing}/series.psp").status_code == 404


def test_a_continued_deck_is_downloaded_as_one(client):
    files = ("file", ("site.dat", CONTINUATION)), ("continues", ("first.dat", FIRST_PART))
    url = imported(client, *files)
    assert read_deck(client.get(f"{url}/file?format=deck").text) == read_deck(DRUM)

    document = client.get(url).json()["document"]
    put(client, url, json={**document, "site": {**document["site"], "water_level": 101}})
    refused = client.get(f"{url}/file?format=deck")
    assert refused.status_code == 422 and "no water level" in refused.text
