"""From an edit of the plan to the redrawn plot: `python -m benchmarks.live_edit`.

The sites are Craney Island, the three cells, and the two near Savannah with their history, without
and with overflow.
Real key presses resize and move bars in Chromium, on a server started here. The clock runs in the
page, from the key going down until the frame with the new curve has been painted. Every edit makes
a plan that has not been seen before, so no answer comes from a cache. After each, the
clock runs on to the first P10 to P90 band, so the next edit comes while samples are being solved.
"""

import argparse
import time
from itertools import cycle, islice

import numpy as np

from mudline.examples import load_example
from tests.browser.editing import bar
from tests.browser.standalone import example_plan
from tests.browser.steps import open_section

TARGET_MS = 300
TARGET_RATIO = 2
BAND_TARGET_MS = 1000
LIFTS = [f"Lift {7 * index % 24 + 1}" for index in range(24)]
WARM_UP_EDITS = 3
PAUSE_MS = 600  # lets the check of the inputs, which follows a pause in typing, end first

TIME_THE_NEXT_EDIT = """() => {
    const plot = document.querySelector(".live .js-plotly-plot");
    const isAside = ({ name }) => !name || /^(As saved|P90|P10 to P90)$/.test(name);
    const lines = () => JSON.stringify(plot.data.filter((trace) => !isAside(trace)));
    const painted = (isReady) => new Promise((resolve) => {
        const look = () => isReady()
            ? requestAnimationFrame(() => setTimeout(() => resolve(performance.now())))
            : plot.once("plotly_afterplot", look);
        plot.once("plotly_afterplot", look);
    });
    const before = lines();
    performance.clearResourceTimings();
    window.timed = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error("The curve or its band did not change.")), 120_000);
        addEventListener("keydown", async ({ timeStamp: pressed }) => {
            const isNew = () => lines() !== before;
            const [line, band] = await Promise.all([
                painted(isNew),
                painted(() => isNew() && plot.data.some(({ name }) => name === "P90")),
            ]);
            const request = performance.getEntriesByType("resource")
                .find(({ name }) => name.includes("/preview?"));
            resolve([line - pressed, request.duration, band - pressed]);
        }, { once: true, capture: true });
    });
}"""


def time_edits(example: str, bars: list[str], count: int, drop_overflow: bool) -> list[list[float]]:
    """For each edit, the milliseconds to its line, in its request, and to its first band."""
    times = []
    with example_plan(load_example(example).name, 1366, 900) as page:
        if drop_overflow:
            open_section(page, "Schedule")
            page.get_by_label("Overflow").uncheck()
            open_section(page, "Plan")
            page.locator(".live .js-line").first.wait_for(state="attached")
        spread = page.get_by_role("group", name="Range")
        spread.get_by_text("samples").wait_for()
        keys = islice(cycle(["ArrowUp", "ArrowRight", "ArrowUp"]), WARM_UP_EDITS + count)
        for key, name in zip(keys, cycle(bars)):
            bar(page, name).focus()
            page.wait_for_timeout(PAUSE_MS)
            page.evaluate(TIME_THE_NEXT_EDIT)
            page.keyboard.press(key)
            times.append(page.evaluate("window.timed"))
        started = time.monotonic() - times[-1][-1] / 1000
        page.locator(".live-range[aria-busy=false]").wait_for()
        seconds = time.monotonic() - started
        sharpest = " ".join(spread.inner_text().split())
    print(f"{seconds:.1f} s after the last edit: {sharpest}")
    return times[WARM_UP_EDITS:]


def median_edit(example: str, bars: list[str], count: int, drop_overflow: bool = False) -> float:
    """Prints the example's times too."""
    whole, request, band = np.transpose(time_edits(example, bars, count, drop_overflow))
    print(f"{example + ', in ms':20}  median     90%   worst")
    rows = {"Key to painted plot": whole, "  the request": request, "  the page": whole - request}
    rows["Key to first band"] = band
    for name, times in rows.items():
        print(f"{name:20}" + "".join(f"{t:8.0f}" for t in np.percentile(times, [50, 90, 100])))
    met = "meets" if np.median(band) <= BAND_TARGET_MS else "misses"
    print(f"The first band {met} {BAND_TARGET_MS} ms.")
    return float(np.median(whole))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=30)
    count = parser.parse_args().edits
    craney = median_edit("craney-island", LIFTS, count)
    print(f"The line {'meets' if craney <= TARGET_MS else 'misses'} {TARGET_MS} ms.\n")
    median_edit("three-cells", ["Dredging 1"], count)
    print()
    for drop_overflow, plan in ((True, "Without overflow"), (False, "With overflow")):
        ratio = median_edit("savannah", ["Dredging 1"], count, drop_overflow) / craney
        met = "meets" if ratio <= TARGET_RATIO else "misses"
        print(f"{plan}: {ratio:.1f} times Craney Island's, which {met} {TARGET_RATIO} times.\n")


if __name__ == "__main__":
    main()
