"""What the pages are sent of a forecast, in kB: `python -m benchmarks.sheet_sizes`."""

from mudline.examples import load_example
from mudline.service.jobs.preview import preview


def main() -> None:
    print("| Site | A forecast's sheet | A live edit |\n|---|--:|--:|")
    for key in ("craney-island", "three-cells", "savannah"):
        scenario = load_example(key)
        sheet = preview(scenario, "us", None).sheet
        edit = preview(scenario, "us", ["elevation"], gains=False, rows=False)
        sizes = (f"{len(sent.model_dump_json()) / 1000:.0f}" for sent in (sheet, edit))
        print(f"| {scenario.name} | {' | '.join(sizes)} |")


if __name__ == "__main__":
    main()
