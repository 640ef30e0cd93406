from datetime import date

import pytest

from mudline.presentation.plotting import escaped, rounded
from mudline.presentation.time_plot import TimePlot


def test_rounding_follows_the_range_so_that_a_high_datum_loses_no_detail():
    assert rounded([5000.123456, 5001.123456]) == [5000.1235, 5001.1235]
    assert rounded([0, 1.234567e-6]) == [0, 1.2346e-6]
    assert rounded([]) == []


@pytest.mark.parametrize(
    ("start", "span", "value"),
    [(None, 800, 730.5), (None, 9000, 2), (date(2000, 1, 1), 9000, "2001-12-31T12:00")],
)
def test_time_is_in_days_years_or_dates(start, span, value):
    assert TimePlot(start, span).values([730.5]) == [value]


def test_users_text_cannot_become_markup_or_a_template():
    assert escaped("<a href=x>%{y}") == "&lt;a href=x&gt;&#37;{y}"
