"""Every scheme in NumPy, written from docs/schemes alone. It answers one JSON request a line:

    beamcheck run --exec 'python3 conformance/examples/numpy/main.py'
"""

import json
import sys
from typing import Any

import numpy as np

import bit_allocation
import equal_gain
import full_rate
import lte_downlink
import mean_feedback
import nr_etype2
import nr_type1
import nr_type1_multipanel
import nr_type1_uci
import nr_type2
import nr_uplink
import ofdm
import ofdm_differential
import packings
import wifi
from numerics import Fields, Scheme, complex_array

SCHEMES: dict[str, Scheme] = {
    **equal_gain.SCHEMES,
    **bit_allocation.SCHEMES,
    **packings.SCHEMES,
    **mean_feedback.SCHEMES,
    **full_rate.SCHEMES,
    **ofdm.SCHEMES,
    **ofdm_differential.SCHEMES,
    **lte_downlink.SCHEMES,
    **nr_uplink.SCHEMES,
    "nr-type1": {**nr_type1.OPERATIONS, **nr_type1_uci.OPERATIONS},
    **nr_type1_multipanel.SCHEMES,
    **nr_type2.SCHEMES,
    **nr_etype2.SCHEMES,
    **wifi.SCHEMES,
}


def from_json(fields: Fields) -> Any:
    """Reads {"re": …, "im": …} as a complex array."""
    if "re" in fields:
        return complex_array(fields["re"]) + 1j * complex_array(fields.get("im", 0))
    return fields


def to_json(value: Any) -> Any:
    """Writes NumPy's arrays and scalars."""
    if np.iscomplexobj(value):
        return {"re": value.real.tolist(), "im": value.imag.tolist()}
    return value.tolist()


def capabilities() -> Fields:
    operations = sorted({operation for scheme in SCHEMES.values() for operation in scheme})
    return {
        "name": "NumPy example",
        "version": "1",
        "schemes": list(SCHEMES),
        "operations": operations,
        "features": ["high-ranks", "restrictions", "rate", "two-step", "uci"],
    }


def reply_to(message: Fields) -> Fields:
    if message["operation"] == "capabilities":
        return {"response": capabilities()}
    operation = SCHEMES.get(message["scheme"], {}).get(message["operation"])
    if operation is None:
        return {"unsupported": f"{message['scheme']} has no {message['operation']} here"}
    try:
        return {"response": operation(message["request"])}
    except Exception as error:  # One bad case must not end the run.
        return {"error": repr(error)}


def serve() -> None:
    for line in sys.stdin:
        message = json.loads(line, object_hook=from_json)
        print(json.dumps({"id": message["id"], **reply_to(message)}, default=to_json), flush=True)


if __name__ == "__main__":
    serve()
