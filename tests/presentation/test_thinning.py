"""What is sent of a figure, against every point of it. Shapely measures the distances."""

import json

import numpy as np
import pytest
import shapely

import mudline
from mudline.examples import load_example
from mudline.presentation.forecast_sheet import forecast_sheet
from mudline.presentation.plotting import line, plot
from mudline.presentation.thinning import HEIGHT, WIDTH, thinned


def numbers(values):
    if isinstance(values[0], str):
        return np.array(values, "datetime64[m]").astype(float)
    return np.array(values, float)


def greatest_error(whole, sent):
    """Pixels from any point of any line, in any frame, to that line as it is sent."""
    styles, pairs = whole["data"], []
    frames = ([figure, *figure.get("frames", [])] for figure in (whole, sent))
    for before, after in zip(*frames, strict=True):
        pairs += zip(styles, before["data"], after["data"], strict=True)

    def scale(style, letter):
        name = style.get(f"{letter}axis", letter)
        shown = [t[letter] for s, t, _ in pairs if s.get(f"{letter}axis", letter) == name]
        axis = whole["layout"].get(name.replace(letter, f"{letter}axis"), {})
        size = WIDTH if letter == "x" else whole["layout"].get("height", HEIGHT)
        span = np.ptp(np.concatenate([numbers(values) for values in shown if values]))
        return size * np.ptp(axis.get("domain", [0, 1])) / (span or 1)

    scales, errors = {id(s): [scale(s, "x"), scale(s, "y")] for s in styles}, [0]
    for style, *traces in pairs:
        if len(traces[0]["x"]) > 1:
            every, few = (
                np.c_[numbers(t["x"]), numbers(t["y"])] * scales[id(style)] for t in traces
            )
            errors.append(shapely.distance(shapely.points(every), shapely.linestrings(few)).max())
    return max(errors)


def test_three_cells_are_sent_in_a_third_of_the_room_and_no_line_is_a_pixel_out():
    scenario = load_example("three-cells")
    sheet = forecast_sheet(scenario, mudline.forecast(scenario), "us")
    whole = json.dumps(sheet.model_dump(), separators=(",", ":"))
    sent = sheet.model_dump_json()
    assert len(sent) < len(whole) / 3
    for figure, as_sent in zip(sheet.figures[:6], json.loads(sent)["figures"], strict=False):
        assert 0 < greatest_error(figure.plotly, as_sent["plotly"]) < 0.7, figure.key


@pytest.mark.parametrize("seed", range(4))
def test_jumps_and_peaks_stay_exact_so_a_level_is_crossed_as_often(seed):
    random = np.random.default_rng(seed)
    lifts, x, y = np.cumsum(random.uniform(50, 400, 30)).round(), [0.0], [0.0]
    for day, next_day in zip(lifts, np.append(lifts[1:], lifts[-1] + 99), strict=True):
        since = np.linspace(0, next_day - day, 200)
        x += [day, *(day + since)]
        y += [y[-1], *(y[-1] + random.uniform(1, 4) * (0.3 + 0.7 * np.exp(-since / 40))).round(2)]
    level = sorted(y)[-1] - 0.01  # the highest peak passes it by a tenth of a pixel
    hover = {"customdata": y}
    whole = plot([line("Surface", x, y, "", **hover), line("Level", x, [level] * len(x), "")])
    sent = thinned(whole)
    surface, flat = sent["data"]
    points = set(zip(surface["x"], surface["y"], strict=True))
    assert {(a, b) for a, b in zip(x, y, strict=True) if a in lifts} <= points
    assert np.diff(np.greater(surface["y"], flat["y"])).sum() == np.diff(np.greater(y, level)).sum()
    assert surface["customdata"] == surface["y"] and surface["x"] == flat["x"]
    assert len(surface["x"]) < len(x) / 10 and greatest_error(whole, sent) < 0.7
    assert len(whole["data"][0]["x"]) == len(x)


def test_a_straight_line_keeps_points_to_hover_on_unless_it_has_no_hover():
    x = np.arange(1201.0).tolist()
    sent = thinned(plot([line("", x, x, ""), line("", x, x, "", hoverinfo="skip")]))["data"]
    assert np.diff(sent[0]["x"]).max() <= 40 and sent[1]["x"] == [0, 1200]


def test_a_logarithmic_axis_keeps_its_small_values_and_its_bends():
    x = np.logspace(-9, 0, 901)
    bent = line("", x.tolist(), np.abs(np.log10(x) + 7).tolist(), "", hoverinfo="skip")
    [sent] = thinned(plot([bent], xaxis={"type": "log"}))["data"]
    assert sent["x"] == pytest.approx([1e-9, 1e-7, 1], rel=1e-9, abs=0)


def test_what_is_no_plain_line_is_left_alone():
    x = np.arange(100.0).tolist()
    stepped = line("", x, x, "")
    stepped["line"]["shape"] = "hv"
    traces = [line("", x, x, ""), line("", x, x, "", mode="markers"), stepped]
    traces += [line("", x, [*x[:50], None, *x[51:]], ""), line("", list(map(str, x)), x, "")]
    figure = plot(traces) | {"frames": [{"traces": [0], "data": [{"y": x[::-1]}]}]}
    assert thinned(figure) == figure
