"""`nr-type1-multipanel`: docs/schemes/nr-type1-multipanel.md."""

import math
from functools import lru_cache

import numpy as np

from nr_type1 import OVERSAMPLING, beam, offsets, pair_bits, panel
from numerics import Array, Fields, Scheme, complex_array
from type1_reports import Table, operations

# (k1/O1, k2/O2) for each i13, at ranks 3 and 4.
HIGH_RANK_OFFSETS = {
    (2, 1): [(1, 0)],
    (4, 1): [(1, 0), (2, 0), (3, 0)],
    (8, 1): [(1, 0), (2, 0), (3, 0), (4, 0)],
    (2, 2): [(1, 0), (0, 1), (1, 1)],
    (4, 2): [(1, 0), (0, 1), (1, 1), (2, 0)],
}
# For each column: whether it is on v′, and its sign.
COLUMNS = {1: [(0, 1)], 2: [(0, 1), (1, -1)], 3: [(0, 1), (1, 1), (0, -1)], 4: [(0, 1), (1, 1), (0, -1), (1, -1)]}


def block_factors(mode: int, i14: list[Array], i2: Array, sign: int) -> Array:
    """What multiplies the beam on each polarisation of each panel, along the last axis."""
    if mode == 1:
        factors = [1j**p * each for p in [0 * i2, *i14] for each in (np.ones(i2.shape), sign * 1j**i2)]
    else:
        n0, n1, n2 = i2 // 4, i2 // 2 % 2, i2 % 2
        factors = [np.ones(i2.shape), sign * 1j**n0, 1j ** (i14[0] + n1), sign * 1j ** (i14[1] + n2)]
    return complex_array(np.stack(factors, axis=-1))


@lru_cache(maxsize=8)
def array_table(ng: int, n1: int, n2: int, streams: int, mode: int) -> Table:
    shifts = np.array(HIGH_RANK_OFFSETS[n1, n2] if streams > 2 else offsets(n1, n2, streams))
    grid = (n1 * OVERSAMPLING, n2 * OVERSAMPLING if n2 > 1 else 1)
    phases = 4 if streams == 1 else 2
    counts = (*grid, len(shifts), *([4] * (ng - 1) + [phases] if mode == 1 else [4, 4, 4 * phases]))
    i11, i12, i13, *i14, i2 = np.indices(counts)
    # The number of a beam's bit is also its place in this list.
    beams = complex_array([beam(n1, n2, across, up) for across, up in np.ndindex(*grid)])
    bits = pair_bits(n1, n2, i11, i12, shifts[i13])
    columns = [
        (block_factors(mode, i14, i2, sign)[..., None] * beams[bits[which]][..., None, :]).reshape(*counts, -1)
        for which, sign in COLUMNS[streams]
    ]
    return Table(complex_array(np.stack(columns, axis=-1)) / math.sqrt(streams * 2 * ng * n1 * n2), bits)


def table(request: Fields, nt: int, streams: int) -> Table:
    ng = request.get("ng", 2)
    return array_table(ng, *panel(request, nt // ng), streams, request.get("codebookMode", 1))


SCHEMES: dict[str, Scheme] = {"nr-type1-multipanel": operations(table, 4)}
