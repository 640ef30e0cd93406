from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

from mudline.service.store import tables


def test_times_keep_their_order_within_a_tick_and_follow_a_clock_that_is_set_back(monkeypatch):
    noon = datetime(2020, 1, 1, 12, tzinfo=UTC)
    tick, earlier = noon + timedelta(seconds=1 / 64), noon - timedelta(hours=1)
    readings = iter([noon, noon, noon, tick, earlier])
    monkeypatch.setattr(tables, "datetime", SimpleNamespace(now=lambda _zone: next(readings)))
    first, second, third, *others = (tables.now() for _ in range(5))
    assert noon == first < second < third < tick
    assert others == [tick, earlier]
