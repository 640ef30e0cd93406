import numpy as np
import pytest

import mudline
from mudline.core.errors import Cancelled, ConvergenceError
from mudline.core.progress import silent
from mudline.studies.ensemble import calculation as ensemble
from mudline.studies.ensemble.chunks import Chunk, ChunkResult, split
from mudline.studies.ensemble.documents import EnsembleRequest
from mudline.studies.kinds import kind_named
from mudline.studies.sensitivity import calculation as sensitivity
from tests.support.uncertain import diked, ranges, times


def request_for(scenario, **options):
    return EnsembleRequest(units=scenario.units, scenario=scenario, **options)


def fail_above(monkeypatch, module, limit):
    def forecast(scenario, **options):
        if scenario.materials[0].permeability_factor > limit:
            raise ConvergenceError("It stalled.")
        return solve(scenario, **options)

    solve = module.forecast
    monkeypatch.setattr(module, "forecast", forecast)


def test_one_monotonic_input_gives_the_forecasts_at_its_own_percentiles():
    scenario = diked(uncertainty=ranges(volume=1.3))
    result = mudline.study("ensemble", scenario, samples=128)
    (band,), life = result.cells, result.service_life
    for line, full_at, factor in ((band.p50, life.p50, 1), (band.p90, life.p10, 1.3)):
        single = mudline.forecast(times(scenario, volume=factor))
        # Half a sample's share of the probability is up to 0.5% of the volume.
        assert line.max() == pytest.approx(single.cell().series.surface_elevation.max(), rel=0.01)
        assert full_at == pytest.approx(single.capacity.full_at, abs=3)
    assert np.all((band.p10 <= band.p50) & (band.p50 <= band.p90))


def test_ranges_of_no_width_give_the_single_forecast():
    (band,) = mudline.study("ensemble", diked(uncertainty=ranges(volume=1)), samples=8).cells
    assert band.p10 == pytest.approx(band.as_given, abs=1e-4)
    assert band.p90 == pytest.approx(band.as_given, abs=1e-4)


def test_samples_that_outlast_the_horizon_count_toward_every_percentile():
    result = mudline.study("ensemble", diked(uncertainty=ranges(volume=1.6)), samples=32)
    life, lasting = result.service_life, [s for s in result.samples if s.full_at is None]
    assert 3 < life.outlasting == len(lasting) < 16
    assert life.p90 is None
    assert life.chance_full == life.chance_full_at_most == 1 - len(lasting) / 32


def test_failed_samples_are_counted_listed_and_widen_the_chance(monkeypatch):
    fail_above(monkeypatch, ensemble, 2)
    request = request_for(diked(uncertainty=ranges(permeability=2)), samples=32)
    result = ensemble.ensemble(request)
    failed, life = [sample for sample in result.samples if sample.failure], result.service_life
    assert len(result.samples) == 32
    assert result.failed == len(failed) in (3, 4)  # a tenth of 32
    assert life.chance_full_at_most - life.chance_full == len(failed) / 32
    sheet = kind_named("ensemble").sheet(request, result, "us")
    assert f"{len(failed)} of the 32 samples could not be solved" in sheet.warnings[0]
    assert [row[-1] for row in sheet.tables[-1].rows] == ["It stalled."] * len(failed)


def test_an_ensemble_with_no_solved_sample_fails(monkeypatch):
    fail_above(monkeypatch, ensemble, 2)
    far = {"ranges": [{"parameter": "permeability", "low": 50, "high": 60}]}
    with pytest.raises(ConvergenceError, match="None of the 8 samples"):
        mudline.study("ensemble", diked(uncertainty=far), samples=8)


def test_chunks_in_any_order_and_through_json_give_the_very_same_result():
    request = request_for(diked(), samples=40, seed=7)
    chunks = [Chunk.model_validate_json(chunk.model_dump_json()) for chunk in split(request)]
    done = [ensemble.run_chunk(chunk, silent).model_dump_json() for chunk in reversed(chunks)]
    combined = ensemble.combine(request, [ChunkResult.model_validate_json(t) for t in done[::-1]])
    assert len(chunks) > 1
    assert combined.model_dump_json() == ensemble.ensemble(request).model_dump_json()
    other = ensemble.ensemble(request.but(seed=8, samples=8))
    assert other.samples[0].factors != combined.samples[0].factors


def test_what_is_kept_of_a_sample_does_not_grow_with_the_schedule():
    lifts = [{"time": 2 * day, "thickness": 0.01} for day in range(1000)]
    scenario = diked(schedule={"lifts": lifts}, uncertainty=ranges(volume=1.1))
    (solved,) = ensemble.run_chunk(
        Chunk(scenario=scenario, seed=0, start=0, stop=1), silent
    ).samples
    assert len(solved.elevations[0]) < 1500


def test_suggested_ranges_are_flagged_and_offered_for_editing():
    result = mudline.study("ensemble", diked(), samples=8)
    assert any("They are assumptions" in warning for warning in result.warnings)
    assert result.proposal.uncertainty == result.uncertainty
    again = mudline.study("ensemble", result.proposal, samples=8)
    assert (again.proposal, again.samples) == (None, result.samples)


def test_the_result_is_in_the_units_of_the_request():
    scenario = diked(uncertainty=ranges(volume=1.2))
    feet, metres = (mudline.study("ensemble", scenario, samples=8, units=u) for u in ("us", "si"))
    assert metres.cells[0].p90 == pytest.approx(0.3048 * feet.cells[0].p90)
    assert feet.samples[0].final_elevations[0] * 0.3048 == pytest.approx(
        metres.samples[0].final_elevations[0]
    )


def test_cancelling_stops_the_samples_that_are_left(monkeypatch):
    solved, solve = [], ensemble.forecast
    monkeypatch.setattr(ensemble, "forecast", lambda s, **k: solved.append(s) or solve(s, **k))

    def progress(done, _phrase):
        if done > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        ensemble.ensemble(request_for(diked(), samples=4096), progress)
    assert len(solved) < 1000


def test_a_chunk_reports_each_sample_however_quick():
    chunk, shares = split(request_for(diked(), samples=8))[0], set()
    ensemble.run_chunk(chunk, lambda done, _phrase: shares.add(done))
    assert shares >= {n / 8 for n in range(8)}


def test_the_tornado_s_bars_are_forward_runs_ranked_by_width():
    scenario = diked(uncertainty=ranges(crust_depth=1.05, volume=1.3, permeability=3))
    result = mudline.study("sensitivity", scenario, time="3 yr")
    assert [swing.range.key for swing in result.swings] == ["volume", "permeability", "crust_depth"]
    single = mudline.forecast(times(scenario, volume=1.3))
    expected = single.cell().series.at(3 * 365.25).surface_elevation[0]
    assert result.swings[0].high.elevation == pytest.approx(expected, abs=1e-3)
    assert result.swings[0].high.full_at == pytest.approx(single.capacity.full_at, abs=0.1)
    assert sum(swing.share for swing in result.swings) == pytest.approx(1)


def test_inputs_that_offset_each_other_show_a_narrow_bar():
    apart = ranges(volume=1.1, void_ratio=1.1)
    tied = apart | {"correlations": [{"first": "volume", "second": "void_ratio", "coefficient": 1}]}
    wide, narrow = (mudline.study("sensitivity", diked(uncertainty=u)) for u in (apart, tied))
    assert narrow.swings[0].width < 0.6 * wide.swings[0].width


def test_a_bar_that_fails_is_listed_but_not_ranked(monkeypatch):
    fail_above(monkeypatch, sensitivity, 2)
    result = mudline.study("sensitivity", diked(uncertainty=ranges(permeability=9, volume=1.01)))
    assert [swing.share for swing in result.swings] == [1, None]
    assert "Permeability could not be solved" in result.warnings[0]
