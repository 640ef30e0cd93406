"""Other solvers of the Fox & Pu cases. Each gives settlement [m] at the tabulated times."""

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.sparse import diags

from mudline.verification.finite_strain import FOX_PU_DAYS

Floats = NDArray[np.float64]

SECONDS = FOX_PU_DAYS * 86400
WATER, START, LOAD, PRECONSOLIDATION = 9.81, 40.0, 400.0, 200.52773
CC, CR, THICKNESS = 1.0, 0.1, 10.0


def ipyconsol(gravity: float, overconsolidated: bool, elements: int, steps: int) -> Floats:
    from ucla_geotech_tools import ipyconsol as peer

    times = np.union1d(np.geomspace(1e-5 * SECONDS[-1], SECONDS[-1], steps)[:-1], SECONDS)
    result = peer.compute(
        N=elements, H=THICKNESS, time=times, loadfactor=np.ones_like(times), drainagetype=0,
        Cc=CC, Cr=CR, sigvref=START, esigvref=2.7, Gs=gravity, kref=2e-8, ekref=4.3, Ck=1.3,
        Ca=0.0, tref=86400.0, qo=START, dsigv=LOAD, gammaw=WATER,
        ocrvoidratiotype=2 if overconsolidated else 0,
        ocrvoidratio=PRECONSOLIDATION if overconsolidated else 1.0,
    )  # fmt: skip
    depths = np.asarray(result["z"])
    thickness = depths[-1] - depths[0]
    return np.asarray(THICKNESS - thickness[-len(times) :][np.searchsorted(times, SECONDS)])


def _void_ratio(stress: Floats, yield_stress: Floats) -> Floats:
    past = np.maximum(stress, yield_stress)
    return 2.7 - CC * np.log10(past / START) + CR * np.log10(past / stress)


def finite_volumes(gravity: float, overconsolidated: bool, cells: int, rtol: float) -> Floats:
    """Even cells, void ratio as the unknown, and SciPy's BDF with a tridiagonal Jacobian."""
    weight, size = (gravity - 1) * WATER, np.full(cells, THICKNESS / cells / 3.7)
    for _ in range(20):
        stress = START + weight * (np.cumsum(size) - size / 2)
        yield_stress = np.maximum(stress, PRECONSOLIDATION * overconsolidated)
        start = _void_ratio(stress, yield_stress)
        size = THICKNESS / cells / (1 + start)
    overburden, yield_void = stress + LOAD, _void_ratio(yield_stress, yield_stress)

    def rate(_time: float, void: Floats) -> Floats:
        index = np.where(void < yield_void, CC, CR)
        excess = overburden - yield_stress * 10 ** ((yield_void - void) / index)
        half = size / 2 * WATER * (1 + void) / (2e-8 * 10 ** ((void - 4.3) / 1.3))
        resistance = np.append(half, 0) + np.append(0, half)
        return np.asarray(np.diff(np.diff(excess, prepend=0, append=0) / resistance) / size)

    pattern = diags([1.0, 1.0, 1.0], [-1, 0, 1], shape=(cells, cells))
    solved = solve_ivp(
        rate, (0, SECONDS[-1]), start, "BDF", SECONDS, rtol=rtol, atol=rtol, jac_sparsity=pattern
    )
    return np.asarray(size @ (start[:, None] - solved.y))
