"""A PCDDF input deck as it was written: its lines, under the names of the user's guide.

The layout is that of Cargill (1985), Appendix A, paragraphs 7 to 10.
"""

from dataclasses import dataclass, replace

from mudline.core.limits import MAX_CURVE_POINTS, MAX_LIFTS
from mudline.pcddf.files.records import Record, RecordReader
from mudline.pcddf.files.tracing import StageLine


@dataclass(frozen=True)
class Deck:
    problem: Record
    options: Record
    foundation: Record | None
    foundation_curve: list[Record]
    fill: Record
    fill_curve: list[Record]
    base: Record
    grid: Record | None
    """The user's own grid and step (IMPLY = 2)."""
    stages: list[StageLine]
    """The first lift, then each print line. The last one's lift waits for a continuation."""
    limits: Record
    months: list[Record]
    crust: Record


@dataclass(frozen=True)
class Continuation:
    """A deck with NDATA1 = 2, which adds print times to an earlier run."""

    problem: Record
    resumed: Record
    """Takes the place of the earlier run's last print line, but for its time."""
    prints: list[Record]


def parse_deck(text: str, origin: str = "") -> Deck | Continuation:
    """Raises an `InputError` that names the line, and `origin` if that is given."""
    reader = RecordReader(text, origin)
    problem = reader.take("the problem's number and data options", "NPROB NDATA1 NDATA2")
    if problem.integer("NDATA1", 1, 2) == 1:
        deck: Deck | Continuation = _new_problem(reader, problem)
    else:
        counts = reader.take("the number of new print times", "MTIME")
        resumed = reader.take("the last print line of the earlier run", "AHDF ATDS NMS NNSC")
        deck = Continuation(problem, resumed, _print_lines(reader, counts, "MTIME"))
    reader.finish()
    return deck


def joined(decks: list[Deck | Continuation]) -> Deck:
    """The one deck of a new problem, extended by its continuations in order of time."""
    new = [deck for deck in decks if isinstance(deck, Deck)]
    if not new:
        raise decks[0].problem.error(
            "NDATA1",
            "this deck continues an earlier run and holds no soil data; "
            "give that run's deck with it (--continues)",
        )
    if len(new) > 1:
        raise new[0].problem.error(
            "NDATA1", "two of the decks start a new problem; a continuation has 2 here"
        )
    deck, continuations = new[0], [deck for deck in decks if isinstance(deck, Continuation)]
    for later in sorted(continuations, key=lambda each: each.prints[0]["PRINT"]):
        *stages, last = deck.stages
        resumed = replace(later.resumed, values={"PRINT": last.time, **later.resumed.values})
        stages = with_print_lines(stages, [resumed, *later.prints])
        deck = replace(deck, problem=later.problem, stages=stages)
    return deck


def with_print_lines(stages: list[StageLine], lines: list[Record]) -> list[StageLine]:
    stages = list(stages)
    for line in lines:
        if line["PRINT"] <= stages[-1].time:
            message = f"print times must rise, but {line['PRINT']:g} follows {stages[-1].time:g}"
            raise line.error("PRINT", message)
        if line["AHDF"] < 0:
            raise line.error("AHDF", "a lift cannot be negative; write 0 for no lift")
        month, detail = line.integer("NMS"), line.integer("NNSC")
        stages.append(StageLine(line["PRINT"], line["AHDF"], line["ATDS"], month, detail, line))
    return stages


def count_hint(record: Record, count: str) -> str:
    return f"check this line, and that {count} on line {record.line} counts the rows given"


def read_curve(
    reader: RecordReader, head: Record, count: str, names: str, *, least: int = 2
) -> list[Record]:
    # A Fortran IV loop runs at least once, so an absent foundation still has one row.
    rows = max(head.integer(count, least, MAX_CURVE_POINTS), 1)
    return [
        reader.take(f"row {row} of {rows} of the curve", names, count_hint(head, count))
        for row in range(1, rows + 1)
    ]


def read_months(reader: RecordReader) -> list[Record]:
    return [reader.take(f"the climate of month {n}", "PEP RF") for n in range(1, 13)]


def _new_problem(reader: RecordReader, problem: Record) -> Deck:
    options = reader.take("the print and foundation options", "NPT NBL")
    present = options.integer("NBL", 1, 2) == 1
    foundation = reader.take("the foundation, or zeros", "GSBL HBL LBL")
    foundation_curve = read_curve(reader, foundation, "LBL", "ES1 RS1 RK1", least=2 * present)
    fill = reader.take("the dredged fill", "GSDF HDF LDF E00 GW")
    fill_curve = read_curve(reader, fill, "LDF", "ES RS RK")
    base = reader.take("the lower boundary", "E0 ZK0 DU0 XEL", count_hint(fill, "LDF"))
    if automatic := reader.take("the grid option", "IMPLY").integer("IMPLY", 1, 2) == 1:
        counts = reader.take("the number of print times", "NTIME")
    else:
        counts = reader.take("the grid and the number of print times", "NBDIV NBDIV1 TAU NTIME")
    prints = _print_lines(reader, counts, "NTIME")
    limits = reader.take(
        "the drying data", "DL SL TPM DREFF TDS MS NSC", count_hint(counts, "NTIME")
    )
    first = StageLine(
        0.0, fill["HDF"], limits["TDS"], limits.integer("MS"), limits.integer("NSC"), limits
    )
    return Deck(
        problem=problem,
        options=options,
        foundation=foundation if present else None,
        foundation_curve=foundation_curve,
        fill=fill,
        fill_curve=fill_curve,
        base=base,
        grid=None if automatic else counts,
        stages=with_print_lines([first], prints),
        limits=limits,
        months=read_months(reader),
        crust=reader.take("the crust data", "CE SAT H2"),
    )


def _print_lines(reader: RecordReader, counts: Record, count: str) -> list[Record]:
    total, names = counts.integer(count, 1, MAX_LIFTS), "PRINT AHDF ATDS NMS NNSC"
    return [
        reader.take(f"print time {row} of {total}", names, count_hint(counts, count))
        for row in range(1, total + 1)
    ]
