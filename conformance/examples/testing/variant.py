"""Runs the NumPy example as another right implementation: `variant.py turned`, `other-ties` or `float32`.

A variant replaces shared primitives before the schemes import them.
"""

import importlib
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "numpy"))
numerics: Any = importlib.import_module("numerics")


def turn_precoders() -> None:
    """Turns every precoder by a random phase, and with it the fields that must follow it."""
    main: Any = importlib.import_module("main")
    reply_to = main.reply_to
    random = np.random.default_rng(1)

    def turned_reply(message: dict[str, Any]) -> Any:
        reply = reply_to(message)
        response = reply.get("response", {})
        turn = np.exp(1j * random.uniform(0.5, 5.5))
        for fields in (response, response.get("feedback", {})):
            for name in fields.keys() & {"precoder", "weights", "receiveWeights"}:
                fields[name] = fields[name] * turn
        return reply

    main.reply_to = turned_reply


def break_ties_the_other_way() -> None:
    """Takes the last of equal scores, and rounds halves down."""
    first_best, half_up = numerics.best_index, numerics.round_half
    numerics.best_index = lambda scores, slack=0: len(scores) - 1 - first_best(scores[::-1], slack)
    numerics.round_half = lambda values, slack=0: -half_up(-values, slack)
    full_rate: Any = importlib.import_module("full_rate")
    full_rate.phase = lambda values: numerics.phase(-values)  # The other root of each angle.


class Single(np.ndarray[Any, Any]):
    """An array from which no result in double precision can be derived."""

    def __array_finalize__(self, source: Any) -> None:
        if self.dtype in (np.float64, np.complex128):
            # An exception raised here corrupts NumPy's reference counts.
            print(*traceback.format_stack(limit=4), f"A result was promoted to {self.dtype}.", file=sys.stderr)
            os._exit(1)

    def __array_function__(self, *call: Any) -> Any:
        result = super().__array_function__(*call)
        return result.view(Single) if isinstance(result, np.ndarray) else result

    def mean(self, axis: int | None = None) -> Any:  # type: ignore[override]
        """NumPy's own divides in double."""
        return self.sum(axis) / (self.size if axis is None else self.shape[axis])


def stacked(function: Callable[..., Any], signature: str) -> Callable[..., Any]:
    """Lets a SciPy function of one matrix take a stack, as NumPy's do."""
    def on_stack(*matrices: Any) -> Any:
        results = np.vectorize(function, signature=signature)(*map(np.asarray, matrices))
        return tuple(part.view(Single) for part in results) if isinstance(results, tuple) else results.view(Single)

    return on_stack


def eliminate(matrices: Any) -> tuple[Any, Any]:
    """The inverses and determinants of a whole stack, by Gauss-Jordan. Positive definite matrices need no pivoting."""
    inverse = np.array(matrices)
    determinant = np.ones(inverse.shape[:-2], inverse.dtype)
    for k in range(inverse.shape[-1]):
        column = inverse[..., k].copy()
        determinant *= column[..., k]
        inverse[..., k] = np.arange(inverse.shape[-1]) == k
        row = inverse[..., k, :] / column[..., k, None]
        inverse -= column[..., None] * row[..., None, :]
        inverse[..., k, :] = row
    return inverse.view(Single), determinant.view(Single)


def compute_in_float32() -> None:
    """numpy.linalg works in double whatever it is given, so single-precision routines stand in for it."""
    lapack: Any = importlib.import_module("scipy.linalg")
    if hasattr(np, "_set_promotion_state"):
        np._set_promotion_state("weak")  # As in NumPy 2: a Python number does not widen a float32.
    numerics.real = lambda values: np.asarray(values, np.float32).view(Single)
    numerics.complex_array = lambda values: np.asarray(values, np.complex64).view(Single)
    importlib.import_module("modulation")  # Its quadrature nodes are constants, which NumPy finds with numpy.linalg.
    replacements = {
        "svd": lambda matrices, full_matrices=True: stacked(
            lambda matrix: lapack.svd(matrix, full_matrices), "(m,n)->(m,j),(k),(l,n)"
        )(matrices),
        "inv": lambda matrices: eliminate(matrices)[0],
        "det": lambda matrices: eliminate(matrices)[1],
        "eigvalsh": stacked(lapack.eigvalsh, "(n,n)->(n)"),
        "qr": stacked(lambda matrix: lapack.qr(matrix, mode="economic"), "(m,n)->(m,k),(k,n)"),
    }
    vars(np.linalg).update(replacements)


VARIANTS = {"turned": turn_precoders, "other-ties": break_ties_the_other_way, "float32": compute_in_float32}

if __name__ == "__main__":
    VARIANTS[sys.argv[1]]()
    importlib.import_module("main").serve()
