"""The stability screening laid out for reading."""

from mudline.core.units import STRESS, UNIT_WEIGHT
from mudline.presentation import wording
from mudline.presentation.sheet import Cell, Column, Fact, Sheet, Table
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.stability.documents import Stability, StabilityResult
from mudline.studies.stability.drawing import drawing, factor_text

_METHOD = (
    "Bishop's simplified method, on circles in a plane section. The ground is taken to be level "
    "beyond the ends of the section."
)
_LEFT_OUT = (
    "This is a screening, not a design. It leaves out slips that are not circles (sliding on a "
    "thin weak layer, spreading and squeezing, all of which can be worse), earthquakes, rapid "
    "drawdown, piping, erosion, traffic on the crest and reinforcement."
)
NOTES = [_METHOD, _LEFT_OUT]


def section_sheet(given: Stability, result: StabilityResult) -> Sheet:
    which = "given" if given.circle else "critical"
    factor = factor_text(result.factor_of_safety)
    return Sheet(
        title=given.name,
        verdict=f"By this screening, the {which} circle has a factor of safety of {factor}: "
        f"{judgement(result.factor_of_safety, given.required_factor)}.",
        facts=slip_facts(given, result),
        warnings=result.warnings,
        figures=[drawing(result, f"The section and its {which} circle")],
        tables=slip_tables(result),
        notes=NOTES,
    )


def judgement(factor: float, required: float) -> str:
    if factor >= required:
        return f"it meets the {required:g} required"
    if factor < 1:
        return f"it would fail, and {required:g} is required"
    return f"it falls short of the {required:g} required"


def slip_facts(given: Stability, result: StabilityResult) -> list[Fact]:
    slip, units = result.slip, result.units
    x, y, radius = (wording.length(value, units) for _, value in slip.circle)
    firm = result.zones[-1].bottom.elevation.max()
    touches = slip.path.elevation.min() - firm < 0.01 * slip.depth
    return [
        Fact(
            label="Factor of safety",
            value=factor_text(result.factor_of_safety),
            note=f"{given.required_factor:g} required",
        ),
        Fact(
            label="Depth of the slip",
            value=wording.length(slip.depth, units),
            note=f"to the {slip.side}" + ", down to firm ground" * bool(touches),
        ),
        Fact(label="Radius", value=radius, note=f"about x = {x}, elevation {y}"),
    ]


def slip_tables(result: StabilityResult) -> list[Table]:
    units, slices = result.units, result.slip.slices
    columns = [
        Column(title="Soil"),
        Column(title="Unit weight", unit=UNIT_WEIGHT.unit(units), decimals=1),
        Column(title="Friction angle", unit="°", decimals=1),
        Column(title="Least cohesion", unit=STRESS.unit(units), decimals=1),
        Column(title="Greatest cohesion", unit=STRESS.unit(units), decimals=1),
    ]
    rows: list[list[Cell]] = [
        [z.name, z.unit_weight, z.friction_angle, z.least_cohesion, z.greatest_cohesion]
        for z in result.zones
    ]
    note = "Cohesion, or undrained strength, is that along the slip, and blank where it misses."
    headings: parts.Headings = {
        "x": ("x", 2),
        "elevation": ("Base", 2),
        "width": ("b", 3),
        "inclination": ("α (°)", 1),
        "vertical_stress": ("W/b", 1),
        "cohesion": ("c", 1),
        "friction_angle": ("φ (°)", 1),
        "pore_pressure": ("u", 1),
        "m_alpha": ("mα", 3),
    }
    return [
        Table(title="Strengths used", columns=columns, rows=rows, note=note),
        parts.table("Slices", *parts.array_fields(slices, headings, units)),
    ]
