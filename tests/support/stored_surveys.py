"""The least survey, for tests that need one to exist."""


def add_level_survey(client, site_id):
    answer = client.post(
        f"/sites/{site_id}/surveys",
        data={"surveyed_on": "2030-01-01", "assume_units": "si"},
        files={"file": b"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 9\n1 1\n1 1\n"},
    )
    return answer.raise_for_status().json()["id"]
