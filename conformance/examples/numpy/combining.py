"""What the two Type II codebooks share: the basis, the search around it, and the answer. docs/schemes/nr-type2.md."""

import itertools
import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

import link
from numerics import (
    TURN, Array, Fields, Scheme, best_index, complex_array, hermitian, identity, index_bits, phasor, power, real,
    resolution, unit_peak,
)
from selection import errors, rate, streams_of

OVERSAMPLING = 4
TIE = 1e-9


class Codebook(NamedTuple):
    """One configuration. Coefficients and targets are [subband][layer][2L]."""

    beams: int
    ranks: int
    coefficients: Callable[[Fields], Array]
    bits: Callable[[Fields], int]
    quantise: Callable[[Array], Fields]


@cache
def subsets(count: int, size: int) -> list[tuple[int, ...]]:
    """subset(x, n, k) for every x. The standard's order is the dictionary's, backwards."""
    return list(itertools.combinations(range(count), size))[::-1]


def subset_index(members: Array, count: int) -> int:
    return sum(math.comb(count - 1 - int(member), len(members) - i) for i, member in enumerate(members))


def ranking(powers: Array) -> Array:
    """Positions along the last axis by falling power, the first of a tie first."""
    largest = powers.max(axis=-1, keepdims=True)
    shares = powers / np.where(largest > 0, largest, real(1))
    return np.asarray(np.argsort(np.rint((1 - shares) * 2**30), axis=-1, kind="stable"))


def nearest(levels: Array, values: Array) -> Array:
    """Which of the rising levels lies nearest to each value."""
    return np.asarray(np.searchsorted((levels[1:] + levels[:-1]) / 2 - TIE, values, side="right"))


def quotient(numerator: Array, denominator: Array) -> Array:
    """The numerator as it is where the denominator is zero."""
    result: Array = numerator / np.where(denominator == 0, real(1), denominator)
    return result


@cache
def rotations(n1: int, n2: int) -> Array:
    """The unit beams as [q1][q2][s][port]."""
    q1, q2, s, port = np.ogrid[:OVERSAMPLING, :OVERSAMPLING if n2 > 1 else 1, :n1 * n2, :n1 * n2]
    across, up = OVERSAMPLING * (s % n1) + q1, OVERSAMPLING * (s // n1) + q2
    turns = (across * (port // n2) / n1 + up * (port % n2) / n2) / OVERSAMPLING
    return complex_array(phasor(TURN * (turns % 1)) / math.sqrt(n1 * n2))


class Basis:
    """The choices of L beams, or of L ports."""

    def __init__(self, request: Fields, nt: int, beams: int) -> None:
        self.ports, self.beams = nt // 2, beams
        self.step = request.get("portSelectionSamplingSize", 1) if request.get("portSelection") else 0
        n1 = request.get("n1", self.ports // request.get("n2", 1))
        self.vectors = identity(self.ports) if self.step else rotations(n1, self.ports // n1)
        counts = [math.ceil(self.ports / self.step)] if self.step else self.vectors.shape[:2]
        self.count = math.prod(counts)
        self.bits = sum(map(index_bits, counts)) + (0 if self.step else index_bits(math.comb(self.ports, beams)))

    def selected_ports(self, i11: int) -> Array:
        return np.asarray((i11 * self.step + np.arange(self.beams)) % self.ports)

    def named_by(self, report: Fields) -> Array:
        """The L vectors, as rows."""
        if self.step:
            return complex_array(self.vectors[self.selected_ports(report.get("i11", 0))])
        members = list(subsets(self.ports, self.beams)[report.get("i12", 0)])
        return complex_array(self.vectors[report["q1"], report.get("q2", 0)][members])

    def candidates(self, halves: Array) -> list[Fields]:
        """The choices that hold nearly the most power of the eigenvectors' halves [...][port]."""
        powers = power(self.vectors.conj() @ halves.reshape(-1, self.ports).T).sum(axis=-1)
        if self.step:
            totals = real([powers[self.selected_ports(i11)].sum() for i11 in range(self.count)])
        else:
            members = np.sort(ranking(powers)[..., :self.beams])
            totals = real(np.take_along_axis(powers, members, axis=-1).sum(axis=-1)).ravel()
        best, *others = ranking(totals)[:4]
        kept = [best, *(other for other in others if totals[other] > 0.98 * totals[best])]
        if self.step:
            return [{"i11": i11} for i11 in kept]
        pairs = (divmod(int(rotation), powers.shape[1]) for rotation in kept)
        return [{"q1": q1, "q2": q2, "i12": subset_index(members[q1, q2], self.ports)} for q1, q2 in pairs]


def eigenmodes(matrices: Array) -> tuple[Array, Array]:
    """The eigenvalues of each HᴴH as shares of its first, and the eigenvectors as rows; zeros for a zero eigenvalue."""
    _, values, rows = np.linalg.svd(matrices, full_matrices=False)
    shares = quotient(values, values[..., :1]) ** 2
    return shares, rows.conj() * real(shares > max(1e-11, 100 * resolution(shares) ** 2))[..., None]


def sgcs(channel: Array, precoder: Array) -> Array:
    shares, vectors = eigenmodes(channel)
    streams = precoder.shape[-1]
    overlaps = power(vectors.conj() @ precoder) * streams  # [subcarrier][mode][layer]
    ties = real(np.abs(shares[:, :, None] - shares[:, None, :streams]) <= 1e-11)
    is_null = ~vectors[:, :streams].any(axis=-1)
    return real(real(np.where(is_null, 1 - overlaps.sum(axis=1), (overlaps * ties).sum(axis=1))).mean())


def targets_in(vectors: Array, halves: Array) -> Array:
    targets: Array = (halves @ hermitian(vectors)).reshape(*halves.shape[:2], -1)
    for layer in range(targets.shape[1]):
        own = targets[:, layer]
        for earlier in targets[:, :layer].swapaxes(0, 1):
            own -= quotient((earlier.conj() * own).sum(axis=-1), power(earlier).sum(axis=-1))[:, None] * earlier
        own[np.abs(own) <= TIE] = 0
    return targets


def search(codebook: Codebook, basis: Basis, eigenvectors: Array) -> Fields:
    """The report for eigenvectors [subband][layer][Nt]."""
    halves = eigenvectors.reshape(*eigenvectors.shape[:2], 2, -1)
    reports, fits = [], []
    for choice in basis.candidates(halves):
        targets = targets_in(basis.named_by(choice), halves)
        reports.append({"streams": targets.shape[1], **choice, **codebook.quantise(targets)})
        x = codebook.coefficients(reports[-1])
        fits.append((power((x.conj() * targets).sum(axis=-1)) / power(x).sum(axis=-1)).sum())
    return reports[int(ranking(real(fits))[0])]


def precoder_of(request: Fields, codebook: Codebook, basis: Basis, report: Fields, subcarriers: int | None) -> Array:
    x = codebook.coefficients(report)
    subbands, streams, _ = x.shape
    columns = (x.reshape(subbands, streams, 2, -1) @ basis.named_by(report)).reshape(subbands, streams, -1)
    each = (columns / np.sqrt(streams * power(columns).sum(axis=-1, keepdims=True))).swapaxes(1, 2)
    return complex_array(each[np.arange(subcarriers) // request.get("subbandSize", 1)] if subcarriers else each[0])


def subbands_of(request: Fields, subcarriers: int | None) -> int | None:
    return subcarriers and -(-subcarriers // int(request.get("subbandSize", 1)))


def scheme(codebook_of: Callable[[Fields, int | None], Codebook]) -> Scheme:
    """`codebook_of` gets the request and its number of subbands, which is None without subcarriers."""

    def feedback(request: Fields) -> Fields:
        channel = request["channel"]
        nr, nt = channel.shape[-2:]
        subcarriers = len(channel) if channel.ndim == 3 else None
        codebook = codebook_of(request, subbands_of(request, subcarriers))
        basis = Basis(request, nt, codebook.beams)
        highest = min(nr, codebook.ranks, request.get("maxStreams", 4))
        allowed = [rank for rank in range(1, highest + 1) if rank in request.get("allowedRanks", [rank])]
        ranks = [request["streams"]] if "streams" in request else allowed

        matrices = unit_peak(channel).reshape(-1, nr, nt)
        size = min(request.get("subbandSize", 1), len(matrices))
        padding = complex_array(np.zeros((-len(matrices) % size, nr, nt)))
        _, eigenvectors = eigenmodes(np.concatenate([matrices, padding]).reshape(-1, size * nr, nt))
        reports = [search(codebook, basis, eigenvectors[:, :rank]) for rank in ranks]
        precoders = [precoder_of(request, codebook, basis, report, subcarriers) for report in reports]
        best = best_index(real([rate(request, each) for each in precoders])) if len(ranks) > 1 else 0
        answer = {
            "feedback": reports[best],
            "feedbackBits": basis.bits + codebook.bits(reports[best]) + index_bits(len(ranks)),
            "precoder": precoders[best],
            "gain": link.gains(channel @ precoders[best]),
            "sgcs": sgcs(matrices, precoders[best]),
        }
        if "snrDb" in request:
            answer["sinr"] = (1 / errors(request, precoders[best]) - 1).reshape(-1, ranks[best]).mean(axis=0)
        return answer

    def precoder(request: Fields) -> Fields:
        subcarriers = request.get("subcarriers")
        codebook = codebook_of(request, subbands_of(request, subcarriers))
        basis = Basis(request, request["nt"], codebook.beams)
        report = {**request["feedback"], "streams": streams_of(request)}
        return {"precoder": precoder_of(request, codebook, basis, report, subcarriers)}

    return {"feedback": feedback, "precoder": precoder}
