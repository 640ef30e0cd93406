"""What a form sends when a unit is typed in a field."""

from tests.core.test_units import PRINTED, check_fields, document


def test_every_spelling_is_read(client):
    for kind in PRINTED:
        check_fields(kind, lambda given: client.post("/scenarios/convert", json=given).json())


def test_milli_or_mega_is_refused(client):
    refused = client.post("/scenarios/convert", json=document("VOLUME", "0.5 mm3"))
    assert (refused.status_code, "cubic millimetres or million" in refused.text) == (422, True)
