import mudline
from mudline.examples import load_example
from mudline.presentation.forecast_sheet import forecast_sheet

SITE = load_example("savannah").but(horizon="6 yr")


def test_the_first_filling_is_blamed_where_the_survey_still_had_room():
    # 2.1 million cy lie 3.1 ft deep on 420 acres, and A has 38 − 4 − 31.5 = 2.5 ft.
    site = SITE.but(schedule=SITE.schedule.but(overflow=False))
    forecast = mudline.forecast(site)
    verdict = forecast_sheet(site, forecast, "us").verdict
    assert verdict.startswith("The first filling overfills A, on 1 Jan 2027. B has")
    origins = {each.place: each.origin for each in forecast.assumptions}
    assert origins["schedule.overflow"] == "default"
    assert origins["site.cells[1].foundation"] == "borrowed"


def test_with_overflow_no_warning_gives_a_cell_another_date_than_the_headline():
    [first, _] = [text for text in mudline.forecast(SITE).warnings if "no date built" in text]
    assert "would sink" in first and "would be full" not in first
