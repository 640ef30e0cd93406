"""From an edit of the plan to the redrawn plot: `python -m benchmarks.live_edit`.

The sites are Craney Island, and the two cells near Savannah with their history, without
and with overflow.
Real key presses resize and move bars in Chromium, on a server started here. The clock runs in the
page, from the key going down until the frame with the new curve has been painted. Every edit makes
a plan that has not been seen before, so no answer comes from a cache.
"""

import argparse
from itertools import cycle, islice

import numpy as np

from mudline.examples import load_example
from tests.browser.editing import bar
from tests.browser.standalone import example_plan
from tests.browser.steps import open_section

TARGET_MS = 300
TARGET_RATIO = 2
LIFTS = [f"Lift {7 * index % 24 + 1}" for index in range(24)]
WARM_UP_EDITS = 3
PAUSE_MS = 600  # lets the check of the inputs, which follows a pause in typing, end first

TIME_THE_NEXT_EDIT = """() => {
    const plot = document.querySelector(".live .js-plotly-plot");
    const surface = () => JSON.stringify(plot.data.filter(({ name }) => name !== "As saved"));
    const before = surface();
    performance.clearResourceTimings();
    window.timed = new Promise((resolve, reject) => {
        addEventListener("keydown", ({ timeStamp: pressed }) => {
            plot.once("plotly_afterplot", () => requestAnimationFrame(() => setTimeout(() => {
                const whole = performance.now() - pressed;
                if (surface() === before) reject(new Error("The curve did not change."));
                const request = performance.getEntriesByType("resource")
                    .find(({ name }) => name.includes("/preview"));
                resolve([whole, request.duration]);
            })));
        }, { once: true, capture: true });
    });
}"""


def time_edits(example: str, bars: list[str], count: int, drop_overflow: bool) -> list[list[float]]:
    """For each edit, the milliseconds in all and those of its request."""
    times = []
    with example_plan(load_example(example).name, 1366, 900) as page:
        if drop_overflow:
            open_section(page, "Schedule")
            page.get_by_label("Overflow").uncheck()
            open_section(page, "Plan")
            page.wait_for_load_state("networkidle")
            page.locator(".live .js-line").first.wait_for(state="attached")
        keys = islice(cycle(["ArrowUp", "ArrowRight", "ArrowUp"]), WARM_UP_EDITS + count)
        for key, name in zip(keys, cycle(bars)):
            bar(page, name).focus()
            page.wait_for_timeout(PAUSE_MS)
            page.evaluate(TIME_THE_NEXT_EDIT)
            page.keyboard.press(key)
            times.append(page.evaluate("window.timed"))
    return times[WARM_UP_EDITS:]


def median_edit(example: str, bars: list[str], count: int, drop_overflow: bool = False) -> float:
    """Prints the example's times too."""
    whole, request = np.transpose(time_edits(example, bars, count, drop_overflow))
    print(f"{example + ', in ms':20}  median     90%   worst")
    rows = {"Key to painted plot": whole, "  the request": request, "  the page": whole - request}
    for name, times in rows.items():
        print(f"{name:20}" + "".join(f"{t:8.0f}" for t in np.percentile(times, [50, 90, 100])))
    return float(np.median(whole))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=30)
    count = parser.parse_args().edits
    craney = median_edit("craney-island", LIFTS, count)
    print(f"The median {'meets' if craney <= TARGET_MS else 'misses'} {TARGET_MS} ms.\n")
    for drop_overflow, plan in ((True, "Without overflow"), (False, "With overflow")):
        ratio = median_edit("savannah", ["Dredging 1"], count, drop_overflow) / craney
        met = "meets" if ratio <= TARGET_RATIO else "misses"
        print(f"{plan}: {ratio:.1f} times Craney Island's, which {met} {TARGET_RATIO} times.\n")


if __name__ == "__main__":
    main()
