"""Choosing a rank and an entry from a 3GPP codebook: docs/schemes/3gpp-selection.md."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import link
from numerics import Array, Fields, best_index, complex_array, hermitian, identity, index_bits, real, unit_peak

SYMBOLS = {"0": 0, "1": 1, "-1": -1, "j": 1j, "-j": -1j}


class Choice(NamedTuple):
    """The winner of one rank."""

    indices: Fields
    bits: int
    precoder: Array  # [Nt][Ns], or [subcarrier][Nt][Ns]


def parse(matrix: str) -> Array:
    """A matrix from its columns, as in "1 j, 1 -j"."""
    return complex_array([[SYMBOLS[entry] for entry in column.split()] for column in matrix.split(",")]).T


def mmse_matrix(request: Fields, precoders: Array) -> Array:
    received = request["channel"] @ precoders
    gram = hermitian(received) @ received
    return complex_array(identity(precoders.shape[-1]) + link.linear(request["snrDb"]) * gram)


def errors(request: Fields, precoders: Array) -> Array:
    return real(np.linalg.inv(mmse_matrix(request, precoders)).diagonal(axis1=-2, axis2=-1).real)


def scores(request: Fields, precoders: Array) -> Array:
    """The score on each subcarrier, of precoders [...][subcarrier or 1][Nt][Ns]."""
    if "snrDb" not in request:
        return link.gains(unit_peak(request["channel"]) @ precoders)
    if request.get("criterion") == "capacity":
        return real(np.log2(np.linalg.det(mmse_matrix(request, precoders)).real))
    if request.get("criterion") == "mse":
        return real(-errors(request, precoders).mean(axis=-1))
    if request.get("criterion") == "rate":
        return real(-np.log2(errors(request, precoders)).sum(axis=-1))
    return real((1 / errors(request, precoders) - 1).mean(axis=-1))


def rate(request: Fields, precoder: Array) -> Array:
    if request.get("criterion") == "capacity":
        return real(scores(request, precoder).mean())
    return real(-np.log2(errors(request, precoder)).sum(axis=-1).mean())


def best_entry(request: Fields, table: Array) -> int:
    """The index that scores best over the whole band."""
    return best_index(scores(request, table[:, None]).mean(axis=1))


def streams_of(request: Fields) -> int:
    """The rank of a `precoder` or `codebook` request."""
    return int(request.get("feedback", {}).get("streams", request.get("streams", 1)))


def over_band(precoder: Array, subcarriers: int | None) -> Array:
    return precoder if subcarriers is None else np.broadcast_to(precoder, (subcarriers, *precoder.shape[-2:]))


def report(request: Fields, highest_rank: int, winner_of: Callable[[int], Choice | None]) -> Fields:
    """The answer to `feedback`: the winner of the rank that has the highest rate. A rank may have no winner."""
    channel = request["channel"]
    asked = [request["streams"]] if "streams" in request else range(1, min(channel.shape[-2], highest_rank) + 1)
    found = {rank: winner for rank in asked if (winner := winner_of(rank))}
    ranks, winners = list(found), list(found.values())
    best = best_index(real([rate(request, winner.precoder) for winner in winners])) if len(ranks) > 1 else 0
    precoder = over_band(winners[best].precoder, len(channel) if channel.ndim == 3 else None)
    fields = {
        "feedback": {**winners[best].indices, "streams": ranks[best]},
        "feedbackBits": winners[best].bits + index_bits(len(ranks)),
        "precoder": precoder,
        "gain": link.gains(channel @ precoder),
    }
    if "snrDb" in request:
        fields["sinr"] = (1 / errors(request, precoder) - 1).reshape(-1, ranks[best]).mean(axis=0)
    return fields
