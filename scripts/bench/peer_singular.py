"""Peers for `svd`, `mrt` and `wifi`. Each finds the precoders and returns their gains.

A plain one calls the SVD. A structured one works as beamcheck does, from the eigenvectors of the Gram matrix.
"""
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
WIFI_STEP = 2 * np.pi / 64


def by_svd(H: Array, streams: int) -> tuple[Array, Array]:
    _, values, Vh = np.linalg.svd(H, full_matrices=False)
    return Vh[:, :streams].conj().swapaxes(1, 2), (values[:, :streams] ** 2).sum(axis=1)


def by_gram(H: Array, streams: int) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh(H.conj().swapaxes(1, 2) @ H)
    return vectors[:, :, :-streams - 1:-1], values[:, -streams:].sum(axis=1)


def svd_plain(H: Array) -> Array:
    return by_svd(H, 2)[1]


def svd_structured(H: Array) -> Array:
    return by_gram(H, 2)[1]


def mrt_plain(H: Array) -> Array:
    return by_svd(H, 1)[1]


def mrt_structured(H: Array) -> Array:
    return by_gram(H, 1)[1]


def wifi_plain(H: Array) -> Array:
    """The SVD alone, without any angle."""
    return by_svd(H, 2)[1]


def apply_factor(V: Array, is_phase: bool, row: int, column: int, angle: Array) -> None:
    """V is [antenna][stream][channel]."""
    if is_phase:
        V[row] *= np.exp(1j * angle)
    else:
        cos, sin = np.cos(angle), np.sin(angle)
        V[column], V[row] = cos * V[column] - sin * V[row], sin * V[column] + cos * V[row]


def wifi_structured(H: Array) -> Array:
    """The whole report: 6 bits for each phase and 4 for each rotation."""
    V = np.ascontiguousarray(by_gram(H, 2)[0].transpose(1, 2, 0))
    V *= np.exp(-1j * np.angle(V[-1]))
    nt, factors = len(V), []
    for column in range(2):
        slots = [(True, row) for row in range(column, nt - 1)] + [(False, row) for row in range(column + 1, nt)]
        for is_phase, row in slots:
            entry = V[row, column]
            angle = np.angle(entry) if is_phase else np.arctan2(entry.real, V[column, column].real)
            apply_factor(V, is_phase, row, column, -angle)
            factors.append((is_phase, row, column, (np.floor(angle / WIFI_STEP) + 0.5) * WIFI_STEP))
    V[:] = np.eye(nt, 2)[:, :, None]
    for factor in reversed(factors):
        apply_factor(V, *factor)
    E = H @ V.transpose(2, 0, 1)
    return np.asarray((E.real**2 + E.imag**2).sum(axis=(1, 2)))
