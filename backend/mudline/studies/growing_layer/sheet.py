"""The growing layer laid out for reading."""

import numpy as np

from mudline.core.units import LENGTH, PERMEABILITY, STRESS, UNIT_WEIGHT
from mudline.presentation import plotting, wording
from mudline.presentation.plotting import axis
from mudline.presentation.sheet import Fact, Figure, Sheet, Table
from mudline.presentation.time_plot import TimePlot
from mudline.studies.common.analysis import sheet_parts as parts
from mudline.studies.growing_layer.documents import GrowingLayer, GrowingLayerResult

_NOTE = (
    "Finite-strain consolidation by Mudline's main engine, with the soil laws of Koppula (1970): "
    "de/dσ′ and k/(1+e) are each a power of σ′. The layer stays under water and is loaded by its "
    "buoyant weight. Drying and creep are left out."
)


def sheet(given: GrowingLayer, result: GrowingLayerResult) -> Sheet:
    history, last = result.history, result.profiles[-1]
    deposited, thickness, ultimate, to_come, thickest = (
        wording.length(value, given.units)
        for value in (
            history.deposited[-1],
            history.thickness[-1],
            history.ultimate_thickness[-1],
            max(history.thickness[-1] - history.ultimate_thickness[-1], 0),
            history.thickness.max(),
        )
    )
    peak = parts.when(history.time[history.thickness.argmax()], given)
    return Sheet(
        title=given.name,
        verdict=f"The {deposited} deposited consolidates to {thickness} "
        f"{parts.by(last.time, given)}, with {to_come} of settlement still to come.",
        facts=[
            Fact(label="Thickness", value=thickness, note=f"{ultimate} in the end"),
            Fact(
                label="Greatest thickness",
                value=thickest,
                note=f"{'on' if given.start_date else 'at'} {peak}",
            ),
            Fact(
                label="Degree of settlement",
                value=parts.percent(history.degree[-1]),
                note=f"{parts.percent(last.pressure_degree)} of the pore pressure has dissipated",
            ),
        ],
        warnings=result.warnings,
        figures=[_growth(given, result), *_profiles(given, result)],
        tables=[_table(given, result)],
        notes=[_NOTE],
    )


def _growth(given: GrowingLayer, result: GrowingLayerResult) -> Figure:
    history = result.history
    curves = TimePlot(given.start_date, history.time[-1])
    curves.add("As deposited", history.time, history.deposited, plotting.GREY, dash="dot")
    curves.add("Thickness", history.time, history.thickness, plotting.BLUE)
    curves.add(
        "Fully consolidated", history.time, history.ultimate_thickness, plotting.INK, dash="dash"
    )
    yaxis = axis("Thickness", LENGTH.unit(given.units), rangemode="tozero")
    return curves.figure("thickness", "Growth of the layer", yaxis)


def _profiles(given: GrowingLayer, result: GrowingLayerResult) -> list[Figure]:
    profiles = [result.profiles[index] for index in parts.few(len(result.profiles))]
    units, stress = given.units, STRESS.unit(given.units)
    figures = {
        ("stresses", "Stresses at the end of each period"): {
            "excess_pore_pressure": axis("Excess pore pressure", stress, rangemode="tozero"),
            "effective_stress": axis("Effective stress", stress, rangemode="tozero"),
        },
        ("soil", "The soil at the end of each period"): {
            "void_ratio": axis("Void ratio"),
            "unit_weight": axis("Unit weight", UNIT_WEIGHT.unit(units)),
            "permeability": axis(
                "Permeability", PERMEABILITY.unit(units), type="log", tickformat=".1~e", nticks=4
            ),
        },
    }
    return [
        Figure(
            key=key,
            title=title,
            plotly=parts.profiles_plot(
                [parts.when(profile.time, given) for profile in profiles],
                [profile.height for profile in profiles],
                [
                    (xaxis, [getattr(each, name) for each in profiles])
                    for name, xaxis in axes.items()
                ],
                axis("Height", LENGTH.unit(units), rangemode="tozero"),
            ),
        )
        for (key, title), axes in figures.items()
    ]


def _table(given: GrowingLayer, result: GrowingLayerResult) -> Table:
    profiles = result.profiles
    days = np.array([profile.time for profile in profiles])
    headings = {
        "deposited": ("Deposited", 2),
        "thickness": ("Thickness", 2),
        "ultimate_thickness": ("Fully consolidated", 2),
        "degree": ("Degree of settlement %", 1),
    }
    highest = [profile.excess_pore_pressure.max() for profile in profiles]
    return parts.table(
        "At the end of each period",
        *parts.time_fields(days, given.start_date),
        *parts.history_fields(result.history, days, headings, given.units),
        *parts.row_fields(
            profiles, {"pressure_degree": ("Pore pressure dissipated %", 1)}, given.units
        ),
        parts.field("Highest excess u", highest, 1, STRESS.unit(given.units)),
    )
