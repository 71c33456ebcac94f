"""The peers of the two Type II schemes: the NumPy example, which makes the same search."""
import importlib
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

sys.path.append(str(Path(__file__).parents[2] / "conformance" / "examples" / "numpy"))

SHARED: dict[str, Any] = {"n1": 4, "n2": 4, "subbandSize": 1, "snrDb": 10}


def gains(module: str, H: NDArray[Any], **parameters: Any) -> NDArray[Any]:
    (scheme,) = importlib.import_module(module).SCHEMES.values()
    return np.asarray(scheme["feedback"]({**SHARED, **parameters, "channel": H})["gain"])


def type2_plain(H: NDArray[Any]) -> NDArray[Any]:
    return gains("nr_type2", H, beams=4, pskSize=8)


def etype2_plain(H: NDArray[Any]) -> NDArray[Any]:
    return gains("nr_etype2", H, paramCombination=6)
