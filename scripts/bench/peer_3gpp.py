"""NumPy peers for the 3GPP searches: the highest mean SINR at 10 dB, with the rank chosen by rate.

`plain` is batched NumPy as a user would write it. `structured` shares work as beamcheck does, and uses closed forms.
Each returns the gain on every subcarrier or channel.
"""
import sys
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

sys.path.append(str(Path(__file__).parents[2] / "conformance" / "examples" / "numpy"))
import nr_type1  # noqa: E402
import nr_uplink  # noqa: E402

Array = NDArray[Any]
SNR = 10
RANKS = (1, 2, 3, 4)
SUBBAND = 16
BLOCK = 256


@cache
def type1_table(rank: int) -> Array:
    """[i1][i2][Nt][Ns] on the (4, 4) panel."""
    table = nr_type1.panel_table(4, 4, rank, 1)
    return np.ascontiguousarray(table.reshape(-1, *table.shape[3:]))


@cache
def uplink_table(rank: int) -> Array:
    """[index][Nt][Ns] on four ports."""
    return np.ascontiguousarray(nr_uplink.table({}, 4, rank))


def inverted(received: Array) -> Array:
    """Each layer's SINR, from HW as [...][Nr][Ns]."""
    matrix = np.eye(received.shape[-1]) + SNR * (received.conj().swapaxes(-1, -2) @ received)
    return np.asarray(1 / np.linalg.inv(matrix).diagonal(axis1=-2, axis2=-1).real - 1)


def through_all(channels: Array, table: Array) -> Array:
    """HW for every entry, as [channel][entry...][Nr][Ns], by one matrix product."""
    return np.moveaxis(np.tensordot(channels, table, (2, -2)), 1, -2)


def closed_form(columns: Sequence[Array]) -> Array:
    """The mean SINR, by eliminating the layers in turn. Each column of HW is [Nr][...]."""
    layers = range(len(columns))
    conjugates = [SNR * column.conj() for column in columns]
    upper = {(i, j): (conjugates[i] * columns[j]).sum(axis=0) for i in layers for j in layers if i <= j}
    shares: list[Array] = []
    ratios: dict[tuple[int, int], Array] = {}
    for i in layers:
        shares.append(1 / (1 + upper[i, i].real))
        for j in layers[i + 1:]:
            ratios[i, j] = upper[i, j] * shares[i]
            for k in layers[i + 1:j + 1]:
                upper[k, j] -= upper[i, k].conj() * ratios[i, j]
    total: Any = 0
    for i in layers:
        error = shares[i]
        row: dict[int, Array] = {}
        for j in layers[i + 1:]:
            row[j] = -ratios[i, j] - sum(row[k] * ratios[k, j] for k in range(i + 1, j))
            error = error + (row[j].real ** 2 + row[j].imag ** 2) * shares[j]
        total = total + 1 / error
    return np.asarray(total / len(columns) - 1)


def type1_gains(channel: Array, scores: Callable[[Array, int], Array]) -> Array:
    """`scores` gives one subband's sums of mean SINRs at a rank, as [i1][i2]."""
    received = []
    for rank in RANKS:
        sums = np.stack([scores(channel[k:k + SUBBAND], rank) for k in range(0, len(channel), SUBBAND)])
        i1 = sums.max(axis=2).sum(axis=0).argmax()
        i2 = np.repeat(sums[:, i1].argmax(axis=1), SUBBAND)[:len(channel)]
        received.append(channel @ type1_table(rank)[i1, i2])
    best = np.argmax([np.log1p(inverted(each)).sum() for each in received])
    return np.asarray((abs(received[best]) ** 2).sum(axis=(1, 2)))


def type1_plain(channel: Array) -> Array:
    def scores(subband: Array, rank: int) -> Array:
        return np.asarray(inverted(through_all(subband, type1_table(rank))).mean(axis=-1).sum(axis=0))

    return type1_gains(channel, scores)


@cache
def beams(columns: int) -> Array:
    """[element][l·16 + m] on `columns` × 4 elements."""
    return np.stack([nr_type1.beam(columns, 4, across, up) for across in range(4 * columns) for up in range(16)], 1)


def type1_columns(subband: Array, rank: int) -> list[Array]:
    """Each column of HW as [Nr][i13][i2][subcarrier][beam], from H times each beam on each block of ports."""
    blocks = 2 if rank <= 2 else 4
    parts = subband.reshape(-1, 4, blocks, 32 // blocks).transpose(2, 1, 0, 3) / np.sqrt(32 * rank)
    y = np.tensordot(parts, beams(8 // blocks), 1)[:, :, None, None]
    phi = (1j ** np.arange(4 if rank == 1 else 2))[:, None, None]
    if rank == 1:
        return [y[0] + phi * y[1]]
    if rank == 2:
        grid = (y[0] - phi * y[1]).reshape(4, 1, 2, -1, 16, 16)
        second = np.concatenate([np.roll(grid, shift, (4, 5)) for shift in ((0, 0), (-4, 0), (0, -4), (-4, -4))], 1)
        return [np.broadcast_to(y[0] + phi * y[1], (4, 4, 2, len(subband), 256)), second.reshape(4, 4, 2, -1, 256)]
    theta = np.exp(1j * np.pi / 4 * np.arange(4))[:, None, None, None]
    halves = [(y[0] + sign * theta * y[1], phi * (y[2] + sign * theta * y[3])) for sign in (1, -1)]
    return [first + second for first, second in halves] + [first - second for first, second in halves[:rank - 2]]


def type1_structured(channel: Array) -> Array:
    def scores(subband: Array, rank: int) -> Array:
        sums = closed_form(type1_columns(subband, rank)).sum(axis=2)
        return np.asarray(sums.transpose(2, 0, 1).reshape(-1, sums.shape[1]))

    return type1_gains(channel, scores)


def uplink_gains(channels: Array, scores: Callable[[Array, int], Array]) -> Array:
    """`scores` gives the mean SINRs at a rank, as [channel][index]."""
    gains = []
    for first in range(0, len(channels), BLOCK):
        block = channels[first:first + BLOCK]
        received = [block @ uplink_table(rank)[scores(block, rank).argmax(axis=1)] for rank in RANKS]
        best = np.argmax([np.log1p(inverted(each)).sum(axis=1) for each in received], axis=0)
        gains.append(np.choose(best, [(abs(each) ** 2).sum(axis=(1, 2)) for each in received]))
    return np.concatenate(gains)


def uplink_plain(channels: Array) -> Array:
    def scores(block: Array, rank: int) -> Array:
        return np.asarray(inverted(through_all(block, uplink_table(rank))).mean(axis=-1))

    return uplink_gains(channels, scores)


def uplink_structured(channels: Array) -> Array:
    def scores(block: Array, rank: int) -> Array:
        by_antenna = block.transpose(1, 0, 2)
        return closed_form([np.tensordot(by_antenna, uplink_table(rank)[..., k], (2, 1)) for k in range(rank)])

    return uplink_gains(channels, scores)
