"""From a lift edit on Craney Island to the redrawn plot: `python -m benchmarks.live_edit`.

Real key presses resize and move lifts in Chromium, on a server started here. The clock runs in the
page, from the key going down until the frame with the new curve has been painted. Every edit makes
a plan that has not been seen before, so no answer comes from a cache.
"""

import argparse
from itertools import cycle, islice

import numpy as np

from tests.browser.editing import bar
from tests.browser.standalone import example_plan

TARGET_MS = 300
LIFTS = 24
WARM_UP_EDITS = 3
PAUSE_MS = 600  # lets the check of the inputs, which follows a pause in typing, end first

TIME_THE_NEXT_EDIT = """() => {
    const plot = document.querySelector(".live .js-plotly-plot");
    const surface = () => JSON.stringify(plot.data.find(({ name }) => name === "Surface"));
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


def time_edits(count: int) -> list[list[float]]:
    """For each edit, the milliseconds in all and those of its request."""
    times = []
    with example_plan("Craney Island", 1366, 900) as page:
        keys = islice(cycle(["ArrowUp", "ArrowRight", "ArrowUp"]), WARM_UP_EDITS + count)
        for index, key in enumerate(keys):
            bar(page, f"Lift {7 * index % LIFTS + 1}").focus()
            page.wait_for_timeout(PAUSE_MS)
            page.evaluate(TIME_THE_NEXT_EDIT)
            page.keyboard.press(key)
            times.append(page.evaluate("window.timed"))
    return times[WARM_UP_EDITS:]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=30)
    count = parser.parse_args().edits
    whole, request = np.transpose(time_edits(count))
    print(f"{count} edits, in ms       median     90%   worst")
    rows = {"Key to painted plot": whole, "  the request": request, "  the page": whole - request}
    for name, times in rows.items():
        print(f"{name:20}" + "".join(f"{t:8.0f}" for t in np.percentile(times, [50, 90, 100])))
    met = "meets" if np.median(whole) <= TARGET_MS else "misses"
    print(f"The median {met} the target of {TARGET_MS} ms.")


if __name__ == "__main__":
    main()
