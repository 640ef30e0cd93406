"""A scenario as a PCDDF deck."""

from collections.abc import Iterator
from contextlib import suppress

from mudline.core.units import UnitSystem
from mudline.pcddf.files.deck_units import StatedUnits, infer_units, units_remark
from mudline.pcddf.runs.from_scenario import problem_of
from mudline.pcddf.scheme.problem import Problem, Soil
from mudline.scenario import Scenario
from mudline.scenario.pcddf import PcddfOptions

Line = tuple[int | float | str, ...]


def write_deck(scenario: Scenario, system: UnitSystem | None = None) -> str:
    """In the units of `system`, or else in those of the deck that it was read from.

    Raises an `InputError` that gives the reasons if PCDDF cannot express the scenario.
    """
    if system:
        scenario = scenario.in_units(system)
        scenario = scenario.but_unchecked(
            pcddf=scenario.pcddf and scenario.pcddf.but(deck_units=None)
        )
    number, lines = 0, []
    for first_number, block in _blocks(scenario, problem_of(scenario)):
        number = max(number, first_number - 1)
        for values in block:
            number += 1
            lines.append(" ".join([str(number), *map(_spelled, values)]) + "\n")
    return "".join(lines)


def _spelled(value: int | float | str) -> str:
    """Fortran wants integers without a decimal point. Reals get one."""
    if not isinstance(value, float):
        return str(value)
    mantissa, e, exponent = f"{value:z.12G}".partition("E")
    return mantissa + ("" if "." in mantissa else ".") + e + exponent


def _curve(soil: Soil) -> list[Line]:
    return list(zip(soil.void_ratio, soil.stress, soil.permeability, strict=True))


def _remark(scenario: Scenario, problem: Problem) -> Line:
    water, month = problem.water_unit_weight, problem.desiccation.month_length
    with suppress(ValueError):
        if infer_units(water, month, StatedUnits()) == scenario.deck_units:
            return ()
    return (units_remark(scenario.deck_units),)


def _blocks(scenario: Scenario, problem: Problem) -> Iterator[tuple[int, list[Line]]]:
    """Groups of lines, each with the number that it starts at in the report's sample."""
    options, ground, fill = scenario.pcddf or PcddfOptions(), problem.foundation, problem.fill
    yield 100, [(options.problem, 1, 2 if options.saves_state else 1)]
    yield 101, [(options.print_option, 1 if ground else 2)]
    if ground:
        yield (
            110,
            [(ground.specific_gravity, ground.thickness, len(ground.stress)), *_curve(ground)],
        )
    else:
        yield 110, [(0.0, 0.0, 0), (0.0, 0.0, 0.0)]
    head = (fill.specific_gravity, fill.thickness, len(fill.stress), problem.placed_void_ratio)
    yield 200, [(*head, problem.water_unit_weight, *_remark(scenario, problem)), *_curve(fill)]
    base, grid = problem.boundary, problem.grid
    yield 300, [(base.void_ratio, base.permeability, base.drainage_length, base.elevation)]
    yield 350, [(2 if grid else 1,)]
    first, *prints = problem.stages
    own_grid = (grid.fill_intervals, grid.foundation_intervals, grid.time_step) if grid else ()
    yield 400, [(*own_grid, len(prints))]
    yield 401, [(p.time, p.lift, p.drying_start, p.drying_month, p.print_detail) for p in prints]
    drying = problem.desiccation
    limits = (drying.desiccation_limit, drying.saturation_limit, drying.month_length)
    clock = (first.drying_start, first.drying_month, first.print_detail)
    yield 500, [(*limits, drying.drainage_efficiency, *clock)]
    yield 601, list(zip(drying.evaporation, drying.rainfall, strict=True))
    yield 700, [(drying.evaporation_efficiency, drying.crust_saturation, drying.crust_depth)]
