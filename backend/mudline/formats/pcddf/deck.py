"""A PCDDF input deck as it was written: every option, in the deck's own units.

The layout is that of Cargill (1985), Appendix A, paragraphs 7 to 9. Each part keeps the
`Record` that it came from, so that a later fault can be traced to its line.
"""

from dataclasses import dataclass

from mudline.formats.pcddf.records import Record, RecordReader
from mudline.limits import MAX_CURVE_POINTS, MAX_LIFTS


@dataclass(frozen=True)
class CurveRow:
    void_ratio: float
    stress: float
    permeability: float
    record: Record


@dataclass(frozen=True)
class Soil:
    specific_gravity: float
    thickness: float
    """Of the foundation, or of the first lift."""
    curve: list[CurveRow]
    record: Record


@dataclass(frozen=True)
class Boundary:
    """The incompressible layer under the lowest soil that consolidates."""

    void_ratio: float
    permeability: float
    drainage_length: float
    elevation: float
    """Of its top: the underside of the foundation, if there is one, or else of the fill."""
    record: Record


@dataclass(frozen=True)
class Grid:
    """The user's own choice of grid and step (IMPLY = 2)."""

    fill_intervals: int
    foundation_intervals: int
    time_step: float
    record: Record


@dataclass(frozen=True)
class Stage:
    """What starts at `time` and holds until the next print time."""

    time: float
    lift: float
    drying_start: float
    drying_month: int
    print_detail: int
    """NSC, for the next print: 1 everything, 2 no stresses, 3 no profiles."""
    record: Record


@dataclass(frozen=True)
class Desiccation:
    desiccation_limit: float
    saturation_limit: float
    month_length: float
    drainage_efficiency: float
    evaporation_efficiency: float
    crust_saturation: float
    crust_depth: float
    limits_record: Record
    crust_record: Record


@dataclass(frozen=True)
class Month:
    evaporation: float
    rainfall: float
    record: Record


@dataclass(frozen=True)
class Deck:
    problem: int
    saves_state: bool
    """NDATA2 = 2: keep the final state for a continuation run."""
    print_option: int
    """NPT: 1 everything, 2 no input data or initial conditions, 3 only those."""
    foundation: Soil | None
    fill: Soil
    placed_void_ratio: float
    water_unit_weight: float
    boundary: Boundary
    grid: Grid | None
    first_stage: Stage
    """The first lift, at time 0."""
    prints: list[Stage]
    """One for each print time. The last one's lift and drying wait for a continuation run."""
    desiccation: Desiccation
    months: list[Month]


def parse_deck(text: str) -> Deck:
    """Read the deck of a new problem, or raise an `InputError` that names the line."""
    reader = RecordReader(text)
    problem = reader.take("the problem's number and data options", "NPROB NDATA1 NDATA2")
    if problem.integer("NDATA1", 1, 2) == 2:
        raise problem.error(
            "NDATA1",
            "this deck continues an earlier run and holds no soil data; "
            "add its print times to that run's deck",
        )
    options = reader.take("the print and foundation options", "NPT NBL")
    foundation = _foundation(reader, present=options.integer("NBL", 1, 2) == 1)
    fill = reader.take("the dredged fill", "GSDF HDF LDF E00 GW")
    fill_curve = _curve(reader, fill, "LDF", "ES RS RK", least=2)
    base = reader.take("the lower boundary", "E0 ZK0 DU0 XEL", _count_hint(fill, "LDF"))
    grid, counts = _grid(reader)
    prints = _prints(reader, counts)
    limits = reader.take(
        "the drying data", "DL SL TPM DREFF TDS MS NSC", _count_hint(counts, "NTIME")
    )
    months = [reader.take(f"the climate of month {n}", "PEP RF") for n in range(1, 13)]
    crust = reader.take("the crust data", "CE SAT H2")
    reader.finish()
    return Deck(
        problem=problem.integer("NPROB"),
        saves_state=problem["NDATA2"] == 2,
        print_option=options.integer("NPT"),
        foundation=foundation,
        fill=Soil(fill["GSDF"], fill["HDF"], fill_curve, fill),
        placed_void_ratio=fill["E00"],
        water_unit_weight=fill["GW"],
        boundary=Boundary(base["E0"], base["ZK0"], base["DU0"], base["XEL"], base),
        grid=grid,
        first_stage=Stage(
            0.0, fill["HDF"], limits["TDS"], limits.integer("MS"), limits.integer("NSC"), limits
        ),
        prints=prints,
        desiccation=Desiccation(
            desiccation_limit=limits["DL"],
            saturation_limit=limits["SL"],
            month_length=limits["TPM"],
            drainage_efficiency=limits["DREFF"],
            evaporation_efficiency=crust["CE"],
            crust_saturation=crust["SAT"],
            crust_depth=crust["H2"],
            limits_record=limits,
            crust_record=crust,
        ),
        months=[Month(month["PEP"], month["RF"], month) for month in months],
    )


def _count_hint(record: Record, count: str) -> str:
    return f"check this line, and that {count} on line {record.line} counts the rows given"


def _foundation(reader: RecordReader, *, present: bool) -> Soil | None:
    head = reader.take("the foundation, or zeros", "GSBL HBL LBL")
    curve = _curve(reader, head, "LBL", "ES1 RS1 RK1", least=2 if present else 0)
    return Soil(head["GSBL"], head["HBL"], curve, head) if present else None


def _curve(
    reader: RecordReader, head: Record, count: str, names: str, *, least: int
) -> list[CurveRow]:
    # A Fortran IV loop runs at least once, so an absent foundation still has one row.
    rows = max(head.integer(count, least, MAX_CURVE_POINTS), 1)
    records = [
        reader.take(f"row {row} of {rows} of the curve", names, _count_hint(head, count))
        for row in range(1, rows + 1)
    ]
    void_ratio, stress, permeability = names.split()
    return [CurveRow(r[void_ratio], r[stress], r[permeability], r) for r in records]


def _grid(reader: RecordReader) -> tuple[Grid | None, Record]:
    """The user's grid, if any, and the line that holds NTIME."""
    if reader.take("the grid option", "IMPLY").integer("IMPLY", 1, 2) == 1:
        return None, reader.take("the number of print times", "NTIME")
    line = reader.take("the grid and the number of print times", "NBDIV NBDIV1 TAU NTIME")
    return Grid(line.integer("NBDIV"), line.integer("NBDIV1"), line["TAU"], line), line


def _prints(reader: RecordReader, counts: Record) -> list[Stage]:
    total = counts.integer("NTIME", 1, MAX_LIFTS)
    stages: list[Stage] = []
    for row in range(1, total + 1):
        line = reader.take(
            f"print time {row} of {total}", "PRINT AHDF ATDS NMS NNSC", _count_hint(counts, "NTIME")
        )
        earlier = stages[-1].time if stages else 0.0
        if line["PRINT"] <= earlier:
            raise line.error(
                "PRINT", f"print times must rise, but {line['PRINT']:g} follows {earlier:g}"
            )
        if line["AHDF"] < 0:
            raise line.error("AHDF", "a lift cannot be negative; write 0 for no lift")
        month, detail = line.integer("NMS"), line.integer("NNSC")
        stages.append(Stage(line["PRINT"], line["AHDF"], line["ATDS"], month, detail, line))
    return stages
