"""The 1985 method against the run printed in Cargill (1985), and against the converged method."""

from collections.abc import Iterator

from mudline.core.check import Check
from mudline.examples import load_example_deck
from mudline.forecasting.forecast import forecast as converged_forecast
from mudline.forecasting.results import Series
from mudline.inputs.files import read_scenario
from mudline.pcddf.files.write_deck import write_deck
from mudline.pcddf.runs.forecast import forecast_of, run_pcddf
from mudline.scenario import Scenario
from mudline.scenario.pcddf import PcddfGrid, PcddfOptions
from mudline.scenario.site import Base, Layer
from mudline.soil.compressibility import CompressionTable, StressPoint
from mudline.soil.material import Material
from mudline.soil.permeability import PermeabilityPoint, PermeabilityTable
from mudline.studies.common.methods import forecast

_APPENDIX_C = "Printed: Cargill (1985), Appendix C"
_LAST_DIGIT = 1e-4  # of the print

# Day: height, settlement by consolidation and by drying (ft), and void ratios from the top down.
_PRINTED = {
    90: (3.5013, 1.2987, 0, "12.15 9.8932 9.4944 9.1463 8.7835 8.3869 7.9517 7.4979 7.0399 6.5776"),
    120: (3.3275, 1.4478, 0.0248, ""),
    180: (2.8161, 1.6416, 0.3424, "5.6754 6.7 6.7 6.7 7.4644 7.15 6.8334 6.516 6.2296 6.0113"),
    300: (2.2006, 1.9364, 0.663, "3.1 3.1 3.6673 5.8024 5.7978 5.778 5.7406 5.6875 5.622 5.5481"),
    420: (2.0416, 2.0131, 0.7453, "3.1 3.1 3.1 4.2488 5.4403 5.3864 5.3348 5.2847 5.2355 5.1872"),
    450: (
        5.6173,
        None,
        None,
        "12.15 12.0993 12.0293 11.868 11.533 10.9705 10.1813 7.625 3.1 3.1 4.2488 5.4403 5.3864 "
        "5.3347 5.2795 5.2277 5.179",
    ),
}  # fmt: skip


def appendix_c() -> Iterator[Check]:
    case, scenario = "Drum Island by pcddf", load_example_deck("drum-island").but(method="pcddf")
    run = run_pcddf(scenario)
    step = run.solution.mesh.grid.time_step
    yield Check(case, "time step (day)", _APPENDIX_C, 0.25739, step, 1e-5)
    table, printouts = forecast_of(run).table(), run.solution.printouts[1:]
    for row, (day, (height, consolidation, drying, profile)) in enumerate(_PRINTED.items()):
        for quantity, printed, computed in (
            ("height", height, table.fill_height[row]),
            ("settlement by consolidation", consolidation, table.consolidation_settlement[row]),
            ("settlement by drying", drying, table.desiccation_settlement[row]),
        ):
            if printed is not None:
                quantity = f"{quantity} at day {day} (ft)"
                yield Check(case, quantity, _APPENDIX_C, printed, computed, _LAST_DIGIT)
        if profile:
            errors = printouts[row].fill.void_ratio[::-1] - list(map(float, profile.split()))
            quantity = f"largest error in void ratio at day {day}"
            yield Check(case, quantity, _APPENDIX_C, 0, abs(errors).max(), _LAST_DIGIT)

    again = read_scenario(write_deck(scenario).encode(), "drum-island.dat").but(method="pcddf")
    moved = abs(forecast(again).table().fill_height - table.fill_height).max()
    source = "Invariant: a deck that is written and read again is the same deck"
    yield Check(case, "change on writing and reading the deck (ft)", source, 0, moved, 0)


def refined_grid() -> Iterator[Check]:
    """The 1985 scheme is of first order. On 128 intervals the gap may be 1/128 of the 1.3 ft
    that Drum Island settles in 90 days, and on the foundation's 64 it may be 1/64 of its
    settlement. Refining 16 times must gain at least the root of that, as it does at a steep front.
    """
    source = "Invariant: a fine grid gives the converged method's answer, when nothing dries"
    for case, scenario in (
        ("Refined pcddf", _without_drying()),
        ("Refined pcddf on a foundation", _on_a_foundation(_without_drying())),
    ):
        converged = converged_forecast(scenario, profiles=False, refinement=2).table()
        coarse, fine = (_on_grid(scenario, intervals) for intervals in (8, 128))
        gaps = [
            abs(t.surface_elevation - converged.surface_elevation).max() for t in (coarse, fine)
        ]
        yield Check(
            case, "largest gap in the surface, 128 intervals (ft)", source, 0, gaps[1], 0.01
        )
        yield Check(
            case, "that gap over the one at 8 intervals", source, 0, gaps[1] / gaps[0], 0.25
        )
        if settled := converged.foundation_settlement[-1]:
            computed = fine.foundation_settlement[-1]
            yield Check(case, "foundation settlement (ft)", source, settled, computed, settled / 64)


def _without_drying() -> Scenario:
    """Drum Island. Its second lift is a whole number of intervals on both grids."""
    return load_example_deck("drum-island").but(climate=None)


def _on_a_foundation(scenario: Scenario) -> Scenario:
    """Six feet of an invented soft clay, which leaks at its base."""
    rows = [(3 - n / 40, 200 * (10 ** (n / 32) - 1), 2e-3 * 10 ** (-n / 40)) for n in range(31)]
    clay = Material(
        name="Clay",
        specific_gravity=2.7,
        compressibility=CompressionTable(
            points=[StressPoint(void_ratio=e, stress=stress) for e, stress, _ in rows]
        ),
        permeability=PermeabilityTable(
            points=[PermeabilityPoint(void_ratio=e, permeability=k) for e, _, k in rows]
        ),
        interpolation="linear",
    )
    cell = scenario.site.cells[0].but(
        foundation=[Layer(material="Clay", thickness=6)],
        base=Base(drainage="leaky", permeability=1e-3, drainage_length=10),
    )
    return scenario.but(materials=[*scenario.materials, clay], site=scenario.site.but(cells=[cell]))


def _on_grid(scenario: Scenario, intervals: int) -> Series:
    grid = PcddfGrid(
        fill_intervals=intervals, foundation_intervals=intervals // 2, time_step=16 / intervals**2
    )
    return forecast(scenario.but(method="pcddf", pcddf=PcddfOptions(grid=grid))).table()
