"""Build a scenario from numbered lines, so that a fault in it is reported at its line."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from mudline.core.errors import InputError, Problem
from mudline.pcddf.files.deck_units import StatedUnits, infer_units
from mudline.pcddf.files.records import Record
from mudline.pcddf.runs.drying_clock import drying_spells
from mudline.pcddf.scheme.problem import Stage
from mudline.scenario import Scenario
from mudline.scenario.pcddf import DeckUnits

Fields = dict[str, Any]


@dataclass(frozen=True)
class Traced:
    """A value for the scenario, with the place in the file that it came from."""

    value: float
    place: str


@dataclass(frozen=True)
class StageLine(Stage):
    record: Record


def traced(value: float, record: Record, name: str, factor: float = 1) -> Traced:
    return Traced(value if factor == 1 else float(f"{value * factor:.14g}"), record.place(name))


def field(record: Record, name: str, factor: float = 1) -> Traced:
    return traced(record[name], record, name, factor)


def parse_traced(document: Fields) -> Scenario:
    places: dict[str, str] = {}
    try:
        return Scenario.parse(_untraced(document, "", places))
    except InputError as error:
        # One value can serve two fields, so one fault can be found twice.
        problems: dict[str, str] = {}
        for problem in error.problems:
            problems.setdefault(places.get(problem.place, problem.place), problem.message)
        raise InputError(Problem(*item) for item in problems.items()) from None


def _untraced(node: Any, path: str, places: dict[str, str]) -> Any:
    """Plain data. `places` gains the origin of each field path."""
    if isinstance(node, Traced):
        places[path.lstrip(".")] = node.place
        return node.value
    if isinstance(node, dict):
        return {key: _untraced(value, f"{path}.{key}", places) for key, value in node.items()}
    if isinstance(node, list):
        return [_untraced(item, f"{path}[{index}]", places) for index, item in enumerate(node)]
    return node


class Parts:
    """The parts of a scenario that PCDDF and PSDDF write alike, converted from their units."""

    def __init__(self, water: Record, month: Record, stated: StatedUnits) -> None:
        """`water` is the line that holds GW, and `month` the one that holds TPM and DREFF."""
        try:
            self.units = infer_units(water["GW"], month["TPM"], stated)
        except ValueError as error:
            raise water.error("GW", str(error)) from None
        self.length, self.stress, self.time = self.units.sizes(self.units.system)
        self.water_unit_weight = field(water, "GW", self.stress / self.length)
        self._month = month

    @property
    def unusual_units(self) -> DeckUnits | None:
        return None if self.units == DeckUnits.of(self.units.system) else self.units

    def curves(self, rows: Sequence[Record]) -> Fields:
        """A material's laws, from rows of void ratio, stress and permeability."""
        void_ratio, stress, permeability = rows[0].values

        def table(column: str, source: str, factor: float) -> Fields:
            points = [
                {"void_ratio": field(row, void_ratio), column: field(row, source, factor)}
                for row in rows
            ]
            return {"law": "table", "points": points}

        return {
            "compressibility": table("stress", stress, self.stress),
            "permeability": table("permeability", permeability, self.length / self.time),
            "interpolation": "linear",
        }

    def drying_limits(self, limits: Record, crust: Record, efficiency: Record) -> Fields:
        return {
            "saturation_limit": field(limits, "SL"),
            "desiccation_limit": field(limits, "DL"),
            "crust_depth": field(crust, "H2", self.length),
            "crust_saturation": field(crust, "SAT"),
            "evaporation_efficiency": field(efficiency, "CE"),
        }

    def base(self, line: Record) -> Fields:
        """E0 is not needed: the program divides ZK0 and DU0 by 1 + E0, and uses their ratio."""
        if line["ZK0"] == 0:
            return {"drainage": "sealed"}
        if line["DU0"] == 0 and line["ZK0"] > 0:
            return {"drainage": "drained"}
        return {
            "drainage": "leaky",
            "permeability": field(line, "ZK0", self.length / self.time),
            "drainage_length": field(line, "DU0", self.length),
        }

    def climate(self, months: Sequence[Record]) -> Fields:
        normals = [
            {
                "month": number,
                "rainfall": field(month, "RF", self.length),
                "evaporation": field(month, "PEP", self.length),
            }
            for number, month in enumerate(months, start=1)
        ]
        return {"normals": normals}

    def drying(self, stages: Sequence[StageLine]) -> Fields:
        month = self._month["TPM"]
        for stage, following in pairwise(stages):
            if stage.drying_start < following.time:
                if month <= 0:
                    message = (
                        "the length of a month must be positive; write 30 if times are in days"
                    )
                    raise self._month.error("TPM", message)
                stage.record.integer("NMS" if "NMS" in stage.record.values else "MS", 1, 12)
        periods = [
            {
                "time": traced(spell.start, stages[spell.stage].record, "", self.time),
                "end": traced(spell.end, stages[spell.stage].record, "", self.time),
                "first_month": spell.first_month,
            }
            for spell in drying_spells(stages, month)
        ]
        drying = {"periods": periods, "drainage_efficiency": field(self._month, "DREFF")}
        # A deck that never dries may hold zeros in place of its drying data.
        if periods or 1 <= month * self.time <= 366:
            drying["month_length"] = field(self._month, "TPM", self.time)
        return drying
