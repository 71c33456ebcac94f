"""The operations of both Type I schemes, given their tables: "Subbands" and "Restrictions" in nr-type1.md."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from codebooks import describe
from numerics import Array, Fields, Scheme, best_index, index_bits, real
from selection import Choice, report, scores, streams_of

BEAM_INDICES = ("i11", "i12", "i13")


class Table(NamedTuple):
    entries: Array  # [i11][i12][i13][each entry of i14, if any][i2][Nt][Ns]
    needed_bits: list[Array]  # Each array numbers one bit of the subset restriction for every entry.


def allowed_entries(request: Fields, table: Table) -> Array:
    if "subsetRestriction" not in request:
        return np.ones(table.entries.shape[:-2], bool)
    bits = np.array([character == "1" for character in reversed(request["subsetRestriction"])])
    return np.asarray(np.all([bits[needed] for needed in table.needed_bits], axis=0))


def by_subcarrier(request: Fields, i2: list[int], subcarriers: int) -> Array:
    return np.repeat(i2, request.get("subbandSize", 1))[:subcarriers]


def winner(request: Fields, table: Table) -> Choice | None:
    entries, allowed, channel = table.entries, allowed_entries(request, table), request["channel"]
    if not allowed.any():
        return None
    each = scores(request, entries[..., None, :, :])
    totals = real(np.add.reduceat(each, range(0, each.shape[-1], request.get("subbandSize", 1)), axis=-1))
    totals[~allowed] = -np.inf
    is_joint = request.get("search", "joint") == "joint"
    by_i1 = totals.max(axis=-2).sum(axis=-1) if is_joint else totals.sum(axis=-1).max(axis=-1)
    i1 = np.unravel_index(best_index(by_i1.ravel()), by_i1.shape)
    i2 = [best_index(subband) for subband in totals[i1].T]
    bits = sum(map(index_bits, by_i1.shape)) + len(i2) * index_bits(entries.shape[-3])
    indices: Fields = dict(zip(BEAM_INDICES, i1))
    if len(i1) > 3:
        indices["i14"] = i1[3:]
    if channel.ndim == 2:
        return Choice(dict(indices, i2=i2[0]), bits, entries[i1][i2[0]])
    return Choice(dict(indices, i2=i2), bits, entries[i1][by_subcarrier(request, i2, len(channel))])


def operations(table: Callable[[Fields, int, int], Table], highest_rank: int) -> Scheme:
    """`table` takes the request, Nt and the rank."""

    def feedback(request: Fields) -> Fields:
        nt = request["channel"].shape[-1]

        def winner_of(streams: int) -> Choice | None:
            is_allowed = streams in request.get("allowedRanks", [streams])
            return winner(request, table(request, nt, streams)) if is_allowed else None

        return report(request, min(nt, highest_rank, request.get("maxStreams", 4)), winner_of)

    def precoder(request: Fields) -> Fields:
        indices = request["feedback"]
        i1 = (*(indices.get(name, 0) for name in BEAM_INDICES), *indices.get("i14", []))
        i2 = indices["i2"]
        if "subcarriers" in request:
            i2 = by_subcarrier(request, i2, request["subcarriers"])
        return {"precoder": table(request, request["nt"], streams_of(request)).entries[i1][i2]}

    def codebook(request: Fields) -> Fields:
        entries = table(request, request["nt"], streams_of(request)).entries
        return describe(entries.reshape(-1, *entries.shape[-2:])) | {"indexCounts": entries.shape[:-2]}

    return {"feedback": feedback, "precoder": precoder, "codebook": codebook}
