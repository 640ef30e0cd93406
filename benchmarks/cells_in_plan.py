"""Three surveyed cells against three flat, over 30 years: `python -m benchmarks.cells_in_plan`.

The surveyed ones are the illustrative site's uneven cell, put into the scenario as its page does.
A cell in use is set against a flat one with the same past, and that past is solved each time.
"""

from datetime import date
from functools import partial

from benchmarks.timing import in_turns
from mudline import Scenario
from mudline.core.recent import Recent
from mudline.examples import surveyed_site
from mudline.forecasting import history
from mudline.forecasting.forecast import forecast
from mudline.formats.surveys.outlines import read_outlines
from mudline.formats.surveys.reading import read_survey
from mudline.service.surveys import outlining
from mudline.service.surveys.into_scenario import SurveyUse, into_scenario
from mudline.service.surveys.opened import Opened
from mudline.verification.bowls import SHAPES, bowl

_MOST_TIMES_AS_LONG = 10


def three(one: Scenario) -> Scenario:
    """Of its last cell. Their floors differ, so that each is solved."""
    cell, dredging = one.site.cells[-1], one.schedule.dredging[-1]
    cells = [
        cell.but(name=name, floor_elevation=cell.floor_elevation - step / 100)
        for step, name in enumerate("ABC")
    ]
    schedule = {"dredging": [dredging.but(cell=name) for name in "ABC"]}
    return one.but(horizon="30 yr", site={"cells": cells}, schedule=schedule)


def surveyed(asked: SurveyUse) -> Scenario:
    files, day = surveyed_site.files(), surveyed_site.DRONE_SURVEY
    survey = read_survey({"drone.tif": files[f"illustrative-{day}.tif"]})
    cells = read_outlines({"cells.geojson": files["illustrative-cells.geojson"]}, survey.surface)
    document, _ = outlining.new_document(survey, "Drone", day, [])
    opened = Opened(outlining.outlined(document, survey.surface, cells), survey.surface)
    return three(into_scenario(opened, surveyed_site.scenario(), asked).scenario)


def flattened(site: Scenario) -> Scenario:
    cells = [
        cell.but(
            area=30, side_slope=0, stages=[], history=cell.history and cell.history.but(relief=[])
        )
        for cell in site.site.cells
    ]
    return site.but(site={"cells": cells})


def afresh(site: Scenario) -> None:
    history._kept = Recent(len(site.site.cells))
    forecast(site)


def main() -> None:
    sites = {
        "Surveyed floor": surveyed(SurveyUse(use="floor")),
        "Surveyed mound and low": surveyed(SurveyUse(use="history", since=date(2015, 10, 1))),
        **{name: three(bowl(*shape)) for name, shape in SHAPES.items()},
    }
    worst = 0.0
    for name, site in sites.items():
        flat, own = in_turns(partial(afresh, flattened(site)), partial(afresh, site), rounds=3)
        print(f"{name:28} {own:6.3f} s against {flat:.3f} s flat, {own / flat:4.1f} times")
        worst = max(worst, own / flat)
    if worst > _MOST_TIMES_AS_LONG:
        raise SystemExit(f"A site took over {_MOST_TIMES_AS_LONG} times as long as a flat one.")


if __name__ == "__main__":
    main()
