"""The peer of `npm run bench`: batched NumPy on one thread.

Each line of input names a workload and a .npy file of channels. Each reply has the seconds taken and the results.
"""
import itertools
import json
import sys
import time
from functools import cache
from pathlib import Path
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import erfc

import peer_3gpp
import peer_singular
import peer_type2

Array = NDArray[Any]
CODEBOOKS = Path(__file__).parents[2] / "vectors" / "codebooks"
BLOCK = 1024


@cache
def stored(name: str, bits: int) -> Array:
    codewords = json.loads((CODEBOOKS / f"{name}.json").read_text())["codebooks"][bits - 1]["codewords"]
    return np.asarray(np.array(codewords["re"]) + 1j * np.array(codewords["im"]))


@cache
def output(count: int) -> Array:
    return np.empty(count)


def in_blocks(work: Callable[[Array], Array]) -> Callable[[Array], Array]:
    def run(H: Array) -> Array:
        gains = output(len(H))
        for first in range(0, len(H), BLOCK):
            gains[first:first + BLOCK] = work(H[first:first + BLOCK])
        return gains

    return run


def gram(H: Array) -> Array:
    """A sum of outer products is several times faster than a stack of tiny matrix products."""
    return np.asarray(sum(row.conj()[:, :, None] * row[:, None, :] for row in H.swapaxes(0, 1)))


def energy(y: Array) -> Array:
    return np.asarray((y.real**2 + y.imag**2).sum(axis=-1))


@cache
def search_weights() -> Array:
    w = stored("grassmannian-4x1", 6)[..., 0]
    return np.ascontiguousarray((w[:, :, None] * w.conj()[:, None, :]).reshape(64, 16).view(float).T)


def search(H: Array) -> Array:
    scores = gram(H).reshape(len(H), 16).view(float) @ search_weights()
    return np.asarray(scores[np.arange(len(H)), scores.argmax(axis=1)])


def dominant(H: Array) -> Array:
    return np.asarray(np.linalg.svd(H, full_matrices=False)[2][:, 0].conj())


def mrt(H: Array) -> Array:
    return energy(np.einsum("brt,bt->br", H, dominant(H)))


def mrt_closed_form(H: Array) -> Array:
    a, d, b = energy(H[:, 0]), energy(H[:, 1]), np.einsum("bt,bt->b", H[:, 0], H[:, 1].conj())
    largest = (a + d) / 2 + np.sqrt((a - d) ** 2 / 4 + b.real**2 + b.imag**2)
    w = H[:, 0].conj() * b[:, None] + H[:, 1].conj() * (largest - a)[:, None]
    return energy(np.einsum("brt,bt->br", H, w / np.sqrt(energy(w))[:, None]))


def cyclic(H: Array, steps: int) -> Array:
    G, x = gram(H), dominant(H)
    x = x / np.abs(x)
    for _ in range(steps):
        x = np.einsum("bij,bj->bi", G, x)
        x /= np.abs(x)
    return x


def egt(H: Array) -> Array:
    return energy(np.einsum("brt,bt->br", H, cyclic(H, 30))) / H.shape[2]


@cache
def allocations(phases: int, bits: int) -> Array:
    """As positions in a table of (phase, bits)."""
    bars = np.array(list(itertools.combinations(range(bits + phases - 1), phases - 1)))
    shares = np.diff(bars, prepend=-1, append=bits + phases - 1) - 1
    return np.ascontiguousarray((shares + (bits + 1) * np.arange(phases)).T)


def exhaustive(H: Array) -> Array:
    x, steps = cyclic(H, 100), 2 * np.pi / 2.0 ** np.arange(15)
    tables = np.exp(1j * steps * np.round(np.angle(x[:, 1:] / x[:, :1])[:, :, None] / steps))
    received = (h[:, :1] + h[:, 1:] @ table.ravel()[allocations(7, 14)] for h, table in zip(H, tables))
    return np.array([(y.real**2 + y.imag**2).sum(axis=0).max() / 8 for y in received])


def differential(subcarriers: Array) -> Array:
    """Clusters follow one another, so the batch is over the symbols and the 64 candidates."""
    H, Z, rho = subcarriers.reshape(-1, 2048, 2, 4), stored("stiefel-4x2", 6), 0.925
    states: list[Array] = []
    for cluster in H[:, ::8].swapaxes(0, 1):
        A = rho * states[-1][:, None] + np.sqrt(1 - rho**2) * Z if states else np.broadcast_to(Z, (len(H), *Z.shape))
        E = cluster[:, None] @ np.linalg.qr(A)[0]
        scores = np.linalg.det(np.eye(2) + 10**0.8 / 2 * E.conj().swapaxes(2, 3) @ E).real
        states.append(A[np.arange(len(H)), (scores >= scores.max(axis=1, keepdims=True) * (1 - 1e-12)).argmax(axis=1)])
    ends, share = np.stack([*states, states[-1]], axis=1)[:, :, None], (np.arange(8) / 8)[:, None, None]
    F = np.linalg.svd((1 - share) * ends[:, :-1] + share * ends[:, 1:], full_matrices=False)[0]
    return energy((subcarriers @ F.reshape(-1, 4, 2)).reshape(-1, 4))


def curve(count: int) -> Array:
    random, roots, total = np.random.default_rng(1), np.sqrt(10 ** (np.arange(-6, 4) / 10) / 4), np.zeros(10)
    for _ in range(count // BLOCK):
        # These entries have variance 2, which `roots` takes out again.
        gains = search(random.standard_normal((BLOCK, 2, 8)).view(complex))
        miss = erfc(roots[:, None] * np.sqrt(gains)) / 2
        total += (miss * (2 - miss)).sum(axis=1)
    return total / count


WORKLOADS = {work.__name__: in_blocks(work) for work in (search, mrt, mrt_closed_form, egt, exhaustive)}
WORKLOADS["differential"] = differential
for module in (peer_3gpp, peer_singular, peer_type2):
    WORKLOADS |= {name: work for name, work in vars(module).items() if name.endswith(("_plain", "_structured"))}

if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        channels = np.load(request["file"])
        start = time.perf_counter()
        results = curve(request["count"]) if request["id"] == "curve" else WORKLOADS[request["id"]](channels)
        print(json.dumps({"seconds": time.perf_counter() - start, "results": results[:64].tolist()}), flush=True)
