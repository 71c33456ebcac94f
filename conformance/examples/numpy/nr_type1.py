"""`nr-type1`: docs/schemes/nr-type1.md."""

import itertools
import math
from functools import cache

import numpy as np

from numerics import TURN, Array, Fields, Scheme, complex_array, phasor, unit_norm
from selection import parse
from type1_reports import Table, operations

OVERSAMPLING = 4  # O1, and O2 where N2 > 1. With N2 = 1, O2 has no effect on a beam.
TWO_PORTS = {1: ["1 1", "1 j", "1 -1", "1 -j"], 2: ["1 1, 1 -1", "1 j, 1 -j"]}
# (k1/O1, k2/O2) for each i13, at ranks 3 and 4 on fewer than 16 ports.
HIGH_RANK_OFFSETS = {
    (2, 1): [(1, 0)],
    (4, 1): [(1, 0), (2, 0), (3, 0)],
    (6, 1): [(1, 0), (2, 0), (3, 0), (4, 0)],
    (2, 2): [(1, 0), (0, 1), (1, 1)],
    (3, 2): [(1, 0), (0, 1), (1, 1), (2, 0)],
}
# Ranks 5 to 8: each column's beam, the sign of its second polarisation, and whether that has φ.
MANY_LAYERS = {
    5: [("a", 1, 1), ("a", -1, 1), ("b", 1, 0), ("b", -1, 0), ("c", 1, 0)],
    6: [("a", 1, 1), ("a", -1, 1), ("b", 1, 1), ("b", -1, 1), ("c", 1, 0), ("c", -1, 0)],
    7: [("a", 1, 1), ("a", -1, 1), ("b", 1, 1), ("c", 1, 0), ("c", -1, 0), ("d", 1, 0), ("d", -1, 0)],
    8: [("a", 1, 1), ("a", -1, 1), ("b", 1, 1), ("b", -1, 1), ("c", 1, 0), ("c", -1, 0), ("d", 1, 0), ("d", -1, 0)],
}


def offsets(n1: int, n2: int, streams: int) -> list[tuple[int, int]]:
    """(k1/O1, k2/O2) for each i13."""
    if streams == 1:
        return [(0, 0)]
    if streams > 2:
        return HIGH_RANK_OFFSETS[n1, n2]
    if n2 == 1:
        return [(k, 0) for k in range(min(n1, 4))]
    return [(0, 0), (1, 0), (0, 1), (1, 1) if n1 == n2 else (2, 0)]


@cache
def beam(n1: int, n2: int, across: int, up: int) -> Array:
    """v(l, m). The half beam is that of a panel with N1/2 columns."""
    a, b = np.divmod(np.arange(n1 * n2), n2)
    return phasor(TURN * ((across * a / n1 + up * b / n2) / OVERSAMPLING % 1))


def two_beam_columns(n1: int, n2: int, streams: int, across: int, up: int, i13: int, n: int) -> list[list[Array]]:
    k1, k2 = offsets(n1, n2, streams)[i13]
    v, phi = beam(n1, n2, across, up), 1j**n
    other = beam(n1, n2, across + OVERSAMPLING * k1, up + OVERSAMPLING * k2)
    if streams <= 2:
        return [[v, phi * v], [other, -phi * other]]
    return [[v, phi * v], [other, phi * other], [v, -phi * v], [other, -phi * other]]


def half_beam_columns(n1: int, n2: int, across: int, up: int, p: int, n: int) -> list[list[Array]]:
    v, theta, phi = beam(n1 // 2, n2, across, up), phasor(math.pi * p / 4), 1j**n
    return [[v, s * theta * v, t * phi * v, s * t * phi * theta * v] for t in (1, -1) for s in (1, -1)]


def many_offsets(n2: int, streams: int) -> dict[str, tuple[int, int]]:
    if n2 == 1:
        return dict(a=(0, 0), b=(1, 0), c=(2, 0), d=(3, 0))
    return dict(a=(0, 0), b=(1, 0), c=(1, 1)) if streams <= 6 else dict(a=(0, 0), b=(1, 0), c=(0, 1), d=(1, 1))


def many_layer_table(n1: int, n2: int, streams: int) -> Array:
    columns, rows = n1 * OVERSAMPLING, n2 * OVERSAMPLING if n2 > 1 else 1
    if streams >= 7 and (n1, n2) == (4, 1):
        columns //= 2
    if streams >= 7 and n1 > 2 and n2 == 2:
        rows //= 2
    entries = []
    for across, up, n in itertools.product(range(columns), range(rows), range(2)):
        for name, sign, has_phi in MANY_LAYERS[streams]:
            k1, k2 = many_offsets(n2, streams)[name]
            v = beam(n1, n2, across + OVERSAMPLING * k1, up + OVERSAMPLING * k2)
            entries.append([v, sign * 1j ** (n * has_phi) * v])
    nt = 2 * n1 * n2
    return complex_array(entries).reshape(columns, rows, 1, 2, streams, nt).swapaxes(-1, -2) / math.sqrt(streams * nt)


@cache
def panel_table(n1: int, n2: int, streams: int, mode: int) -> Array:
    """The entries as [i11][i12][i13][i2][Nt][Ns]."""
    nt = 2 * n1 * n2
    if nt == 2:
        return np.stack([unit_norm(parse(entry)) for entry in TWO_PORTS[streams]])[None, None, None]
    if streams > 4:
        return many_layer_table(n1, n2, streams)
    is_halved = streams > 2 and nt >= 16
    stride = mode if streams <= 2 else 1  # Mode 2 names every second beam, and i2 picks among four neighbours.
    phases = 4 if streams == 1 else 2
    counts = (
        n1 * OVERSAMPLING // (2 if is_halved else stride),
        n2 * OVERSAMPLING // stride if n2 > 1 else 1,
        4 if is_halved else len(offsets(n1, n2, streams)),
        phases * stride**2,
    )
    entries = []
    for i11, i12, i13, i2 in itertools.product(*map(range, counts)):
        q, n = divmod(i2, phases)
        across, up = (stride * i11 + q, 0) if n2 == 1 else (stride * i11 + q % 2, stride * i12 + q // 2)
        if is_halved:
            entries.append(half_beam_columns(n1, n2, across, up, i13, n)[:streams])
        else:
            entries.append(two_beam_columns(n1, n2, streams, across, up, i13, n)[:streams])
    return complex_array(entries).reshape(*counts, streams, nt).swapaxes(-1, -2) / math.sqrt(streams * nt)


def panel(request: Fields, ports: int) -> tuple[int, int]:
    n1 = request.get("n1", ports // (2 * request.get("n2", 1)))
    return n1, ports // (2 * n1)


def beam_bit(n1: int, n2: int, across: Array, up: Array) -> Array:
    rows = n2 * OVERSAMPLING if n2 > 1 else 1
    return np.asarray(rows * (across % (n1 * OVERSAMPLING)) + up % rows)


def needed_bits(n1: int, n2: int, streams: int, mode: int) -> list[Array]:
    i11, i12, i13, i2 = np.indices(panel_table(n1, n2, streams, mode).shape[:4])
    if n1 == 1:
        return [i2 + 4 * (streams - 1)]
    if streams > 4:
        shifts = [many_offsets(n2, streams)[name] for name, _, _ in MANY_LAYERS[streams]]
        return [beam_bit(n1, n2, i11 + OVERSAMPLING * k1, i12 + OVERSAMPLING * k2) for k1, k2 in shifts]
    if streams > 2 and n1 * n2 >= 8:
        return [beam_bit(n1, n2, 2 * i11 + shift, i12) for shift in (-1, 0, 1)]
    if streams <= 2 and mode == 2:
        q = i2 // (4 if streams == 1 else 2)
        i11, i12 = (2 * i11 + q, i12) if n2 == 1 else (2 * i11 + q % 2, 2 * i12 + q // 2)
    return pair_bits(n1, n2, i11, i12, np.array(offsets(n1, n2, streams))[i13])


def pair_bits(n1: int, n2: int, across: Array, up: Array, offset: Array) -> list[Array]:
    """The bits of v and v′."""
    k1, k2 = np.moveaxis(OVERSAMPLING * offset, -1, 0)
    return [beam_bit(n1, n2, across, up), beam_bit(n1, n2, across + k1, up + k2)]


def table(request: Fields, nt: int, streams: int) -> Table:
    setting = (*panel(request, nt), streams, request.get("codebookMode", 1))
    return Table(panel_table(*setting), needed_bits(*setting))


OPERATIONS: Scheme = operations(table, 8)
