import threading

import pytest

from mudline.core import cores
from mudline.core.errors import Cancelled
from mudline.core.progress import silent
from mudline.examples import load_example
from mudline.forecasting.forecast import forecast
from mudline.studies.ensemble.calculation import ensemble
from mudline.studies.ensemble.documents import EnsembleRequest


@pytest.fixture
def machine(monkeypatch):
    def with_cores(count, workers=1):
        monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(count), raising=False)
        monkeypatch.setattr(cores, "_sharers", workers)

    return with_cores


def test_a_seed_gives_the_same_digits_with_any_number_of_threads(machine):
    scenario = load_example("three-cells").but(horizon="6 yr")
    request = EnsembleRequest(units="us", scenario=scenario, samples=8, seed=3)
    answers = set()
    for count in (1, 2, 5):
        machine(count)
        answers.add(ensemble(request).model_dump_json() + forecast(scenario).model_dump_json())
    assert len(answers) == 1


@pytest.mark.parametrize(("workers", "threads"), [(1, 4), (2, 2), (4, 1), (9, 1)])
def test_busy_workers_divide_the_cores_and_nothing_is_spread_twice(machine, workers, threads):
    machine(4, workers)
    together = threading.Barrier(threads, timeout=30)

    def work(_item, _progress):
        together.wait()
        inner = cores.on_all_cores(lambda *_: threading.get_ident(), range(3), silent)
        return {threading.get_ident(), *inner}

    assert len(set().union(*cores.on_all_cores(work, range(8), silent))) == threads


@pytest.mark.parametrize("count", [1, 3])
def test_the_caller_hears_the_works_phrase_and_can_stop_it(machine, count):
    machine(count)

    def endless(_item, progress):
        while True:
            progress(0.5, "Working")

    def cancel(_done, phrase):
        assert (phrase, threading.current_thread()) == ("Working", threading.main_thread())
        raise Cancelled

    with pytest.raises(Cancelled):
        cores.on_all_cores(endless, range(6), cancel)
