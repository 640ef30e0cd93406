"""Seeded inputs, far from the worked examples. `decades` widens every range at both ends."""

import numpy as np


class Draw:
    def __init__(self, seed, decades=0):
        self.random, self.widen = np.random.default_rng(seed), 10.0**decades

    def size(self, low, high):
        return float(np.exp(self.random.uniform(*np.log([low / self.widen, high * self.widen]))))

    def between(self, low, high):
        return float(self.random.uniform(low, high))

    def one_of(self, *choices):
        return choices[self.random.integers(len(choices))]

    def maybe(self, **fields):
        return self.one_of(fields, {})

    def several(self, most=4):
        return range(self.random.integers(1, most + 1))

    def days(self, horizon, most=4):
        return sorted(horizon * self.between(0, 1) ** 3 for _ in self.several(most))

    def base(self):
        return self.one_of("sealed", "drained")


def _curves(draw, layer, void_ratio):
    stress = draw.size(0.05, 2) * np.array([0, 1, 4, 20, 100, 1000])
    void_ratios = void_ratio * draw.between(0.7, 0.95) ** np.arange(6)
    flow, scale = draw.one_of(("permeability", 1e-3), ("cv", 1e-2))
    values = draw.size(scale / 30, scale * 30) * (void_ratios / void_ratio) ** draw.between(0.5, 4)
    return {
        f"{layer}_compression": [
            {"void_ratio": e, "stress": s} for e, s in zip(void_ratios, stress, strict=True)
        ],
        f"{layer}_{flow}": [
            {"void_ratio": e, flow: value} for e, value in zip(void_ratios, values, strict=True)
        ],
        f"{layer}_drainage": draw.one_of("single", "double"),
    }


def hand_check(draw):
    horizon = draw.size(30, 30000)
    lifts = [
        {"time": day, "thickness": draw.size(0.2, 8), **draw.maybe(surcharge=draw.size(1, 50))}
        for day in draw.days(horizon)
    ]
    ground = {"foundation_thickness": draw.size(0.5, 30), **_curves(draw, "foundation", 3)}
    return {
        "horizon": horizon,
        "lifts": lifts,
        **_curves(draw, "fill", draw.between(2, 20)),
        **draw.maybe(**ground, **draw.maybe(foundation_existing_load=draw.size(1, 100))),
    }


def foundation(draw):
    horizon, layers = draw.size(30, 30000), []
    for _ in draw.several():
        stress, cv = draw.size(5, 300), draw.size(1e-4, 1)
        layers.append(
            {
                "thickness": draw.size(0.3, 20),
                "void_ratio": draw.between(0.5, 4),
                "compression_index": draw.between(0.05, 1),
                "overburden": stress,
                "cv": cv,
                **draw.maybe(preconsolidation_stress=stress * draw.between(0.5, 4)),
                **draw.maybe(recompression_cv=cv * draw.between(1, 20)),
                **draw.maybe(influence=draw.between(0, 1)),
            }
        )
    loads = [
        {"time": day, "load": draw.size(2, 200), **draw.maybe(duration=draw.size(1, 300))}
        for day in draw.days(horizon)
    ]
    drains = {
        "drain_diameter": 0.06,
        "smear_ratio": draw.between(1, 4),
        "smear_permeability_ratio": draw.between(1, 8),
        **draw.one_of({"drain_spacing": draw.size(0.5, 8)}, {"target_degree": 0.8}),
        **draw.maybe(drain_length=draw.size(1, 20), drain_time=horizon * draw.between(0, 0.5)),
    }
    given = {"horizon": horizon, "layers": layers, "loads": loads, "base": draw.base()}
    return given | draw.maybe(**drains)


def trenches(draw):
    skin = {"drain_thickness": draw.size(0.01, 2), "drain_permeability_ratio": draw.size(1e-3, 100)}
    soil = {"initial_stress": draw.size(1, 100), "compression_index": 0.5, "void_ratio": 3}
    return {
        "horizon": draw.size(10, 30000),
        "thickness": draw.size(0.3, 30),
        "cv": draw.size(1e-4, 1),
        "horizontal_ratio": draw.between(0.5, 10),
        "load": draw.size(1, 200),
        "base": draw.base(),
        **draw.one_of({"spacing": draw.size(1, 300)}, {"target_degree": draw.between(0.2, 0.99)}),
        **draw.maybe(**skin),
        **draw.maybe(**soil),
    }


def dike(draw):
    stages = [
        {"duration": draw.size(1, 1000), "rise": draw.size(0.3, 10) * draw.one_of(1, row == 0)}
        for row in draw.several()
    ]
    height = sum(stage["rise"] for stage in stages)
    left, right = (draw.one_of(0, 1, 1, 1) * draw.between(0.2, 8) for _ in range(2))
    crest = draw.size(0.1, 30) * height
    middle = left * height + crest / 2
    return {
        "base_width": (left + right) * height + crest,
        "left_slope": left,
        "right_slope": right,
        "unit_weight": draw.between(12, 22),
        "cv": draw.size(1e-4, 3),
        "pore_pressure_coefficient": draw.between(0.3, 1),
        "stages": stages,
        "base": draw.base(),
        "piezometers": [{"distance": middle, "height": height * draw.one_of(0, 0.3, 0.9)}],
        **draw.maybe(blankets=[{"height": height * draw.between(0, 0.9), "end": middle}]),
        **draw.maybe(ru_limit=draw.between(0.2, 0.7)),
    }


def growing_layer(draw):
    return {
        "periods": [
            {
                "duration": draw.size(1, 1e4),
                "thickness": draw.size(0.2, 20) * draw.one_of(1, n == 0),
            }
            for n in draw.several()
        ],
        "void_ratio": draw.between(3, 15),
        "initial_stress": draw.size(0.05, 20),
        "compression_index": draw.between(0.1, 0.8),
        "compression_exponent": draw.one_of(-1, draw.between(-2, -1)),
        "permeability_exponent": draw.between(-2, 0),
        "cv": draw.size(1e-4, 1),
        "base": draw.base(),
    }


def swelling(draw):
    duration = draw.size(1, 3000)
    return {
        "horizon": duration * (1 + draw.one_of(0, 1, 1, 1) * draw.size(0.1, 100)),
        "cut_depth": draw.size(0.2, 30),
        "cut_duration": duration,
        "unit_weight": draw.between(11, 22),
        "swelling_coefficient": draw.size(1e-4, 3),
        "swelling_modulus": draw.size(200, 50000),
        "base": draw.base(),
        **draw.maybe(remaining_thickness=draw.size(0.2, 50)),
    }


def random_input(name, seed, decades=0):
    return {"units": "si", **globals()[name](Draw(seed, decades))}
