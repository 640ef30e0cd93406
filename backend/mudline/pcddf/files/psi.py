"""A PSDDF input file as a scenario. Values that PCDDF has too go by PCDDF's names."""

import re
from dataclasses import dataclass

from mudline.core.limits import MAX_LIFTS, MAX_MATERIALS
from mudline.pcddf.files.deck import count_hint, read_curve, read_months, with_print_lines
from mudline.pcddf.files.deck_units import StatedUnits
from mudline.pcddf.files.records import Record, RecordReader
from mudline.pcddf.files.tracing import Fields, Parts, StageLine, field, parse_traced, traced
from mudline.scenario import Scenario

TITLE = re.compile(r"""(?m)^([ \t]*\d+[ \t,]+)['"‘“](.{0,500})['"’”](?=[ \t,]+\d+[ \t,]+\d+)""")
_LIFT = "void_ratio material sublayers"


@dataclass(frozen=True)
class _File:
    heading: Record
    options: Record
    base: Record
    materials: list[tuple[Record, list[Record]]]
    stages: list[StageLine]
    months_line: Record
    months: list[Record]


def read_psi(text: str, name: str, stated: StatedUnits) -> tuple[Scenario, list[str]]:
    """The scenario, and notes on what was assumed or left out."""
    found = TITLE.search(text)
    title = "".join(filter(str.isprintable, found[2] if found else "")).strip()[:200] or name
    file = _parse(RecordReader(TITLE.sub(r"\1", text, count=1)))
    parts = Parts(file.base, file.months_line, stated)
    if parts.units.system != ("us", "si")[file.options.integer("units", 1, 2) - 1]:
        raise file.options.error(
            "units",
            f"1 means US units and 2 means SI, but the weight of water, {file.base['GW']:g}, "
            f"is in {parts.units.length} and {parts.units.stress}; correct one of them",
        )
    drying = parts.drying(file.stages)
    notes = _notes(file, dries=bool(drying["periods"]))
    times = [field(stage.record, "PRINT", parts.time) for stage in file.stages[1:]]
    base = parts.base(file.base)
    if base["drainage"] != "sealed":
        base["drains_to"] = "fill"
    cell = {"floor_elevation": field(file.base, "XEL", parts.length), "base": base}
    document = {
        "units": parts.units.system,
        "name": title,
        "description": "\n\n".join([f"A PSDDF input file in {parts.units.in_words()}.", *notes]),
        "horizon": times[-1],
        "report_times": times,
        "site": {
            "name": title,
            "unit_weight_of_water": parts.water_unit_weight,
            "water_level": field(file.base, "water_elevation", parts.length),
            "cells": [cell],
        },
        "materials": [_material(file, parts, *material) for material in file.materials],
        "climate": parts.climate(file.months),
        "schedule": {"lifts": _lifts(file, parts), "drying": drying},
        "pcddf": parts.unusual_units and {"deck_units": parts.unusual_units},
    }
    return parse_traced(document), notes


def _parse(reader: RecordReader) -> _File:
    heading = reader.take("a quoted title and two flags", "first_flag second_flag")
    options = reader.take("the options", "print_flag cap_flag units")
    base = reader.take("the base and the water", "E0 ZK0 DU0 XEL water_elevation GW creep_pressure")
    counts = reader.take("three counts", "first_count second_count materials")
    for name in ("first_count", "second_count"):
        if counts[name]:
            raise counts.error(
                name,
                "this file has a compressible foundation, whose layout no sample confirms, so it "
                "is not guessed at; set both counts to 0, remove the foundation's lines, and add "
                "the foundation to the imported scenario",
            )
    materials: list[tuple[Record, list[Record]]] = []
    for _ in range(counts.integer("materials", 1, MAX_MATERIALS)):
        names = "material Gs Ca/Cc Cr/Cc DL SL H2 SAT rows"
        head = reader.take("a material", names, count_hint(counts, "materials"))
        if any(head["material"] == earlier["material"] for earlier, _ in materials):
            raise head.error("material", "two materials have this number; change one")
        materials.append((head, read_curve(reader, head, "rows", "ES RS RK")))
    stages = _stages(reader, count_hint(materials[-1][0], "rows"))
    months_line = reader.take("the month's length and the efficiencies", "TPM DREFF CE")
    file = _File(heading, options, base, materials, stages, months_line, read_months(reader))
    reader.finish()
    return file


def _stages(reader: RecordReader, hint: str) -> list[StageLine]:
    counts = reader.take("the number of schedule lines", "lines", hint)
    total, hint = counts.integer("lines", 2, MAX_LIFTS), count_hint(counts, "lines")
    first = reader.take("the first lift", f"AHDF ATDS NMS NNSC {_LIFT}", hint)
    later = [
        reader.take(f"schedule line {row} of {total}", "PRINT AHDF ATDS NMS NNSC", hint, _LIFT)
        for row in range(2, total + 1)
    ]
    start = StageLine(0.0, first["AHDF"], first["ATDS"], first.integer("NMS"), 1, first)
    return with_print_lines([start], later)


def _name(line: Record) -> str:
    return f"Material {line.integer('material')}"


def _material(file: _File, parts: Parts, head: Record, rows: list[Record]) -> Fields:
    material = {
        "name": _name(head),
        "specific_gravity": field(head, "Gs"),
        "creep_ratio": field(head, "Ca/Cc"),
        "recompression_ratio": field(head, "Cr/Cc"),
        **parts.curves(rows),
    }
    if head["DL"] > 0:
        material["drying"] = parts.drying_limits(head, head, file.months_line)
    return material


def _lifts(file: _File, parts: Parts) -> list[Fields]:
    lifts, numbers = [], [head.integer("material") for head, _ in file.materials]
    for index, stage in enumerate(file.stages[:-1]):
        line = stage.record
        if index and stage.lift == 0:
            continue
        if "material" not in line.values:
            raise line.error(
                "AHDF", "a lift needs its void ratio, material and sublayers; add them"
            )
        if line.integer("material") not in numbers:
            raise line.error("material", f"there is no such material; use one of {numbers}")
        lifts.append(
            {
                "time": traced(stage.time, line, "", parts.time),
                "thickness": field(line, "AHDF", parts.length),
                "material": _name(line),
                "void_ratio": field(line, "void_ratio"),
            }
        )
    return lifts


def _notes(file: _File, *, dries: bool) -> list[str]:
    notes = [
        f"No sample confirms what {line[name]:g} means at {line.place(name)}, so it is ignored."
        for line, name, seen in ((file.heading, "first_flag", 1), (file.options, "cap_flag", 2))
        if line[name] != seen
    ]
    if any(head["Ca/Cc"] for head, _ in file.materials):
        notes.append(
            "Secondary compression runs alongside consolidation here. The excess pressure below "
            f"which PSDDF starts it ({file.base['creep_pressure']:g}) is not used."
        )
    if dries:
        notes.append(
            "Drying starts are read as times from the start of the run, as in PCDDF. "
            "No sample confirms this for PSDDF; check the drying periods."
        )
    if file.stages[-1].lift > 0:
        notes.append(
            "The lift on the last schedule line is not placed, as in PCDDF. "
            "No sample confirms this for PSDDF."
        )
    return notes
