"""Run by clients.slow.test.ts, with a server whose small limits cut every batch, and one that is busy at first."""

import sys
import warnings
from typing import Any, Callable

import numpy as np

from beamcheck import BeamcheckError, BeamcheckWarning, Client

URL, BUSY_URL, TOKEN = sys.argv[1:]
client = Client(URL, token=TOKEN)
random = np.random.default_rng(1)
warnings.simplefilter("error")


def rayleigh(*shape: int) -> Any:
    return random.normal(size=(*shape, 2)) @ np.array([1, 1j]) / np.sqrt(2)


def refusal(call: Callable[[], object]) -> BeamcheckError:
    try:
        call()
    except BeamcheckError as error:
        return error
    raise AssertionError("It was not refused.")


# A batch of two axes, in many pieces, against a search in NumPy.
H = rayleigh(30, 50, 2, 4)
answer = client.feedback("qegt", H, bits=6)
gains = (abs(H @ client.codebook("qegt", nt=4, bits=6).codewords[..., 0].T) ** 2).sum(-2)
assert answer.feedback["index"].dtype.kind == "i" and (answer.feedback["index"] == gains.argmax(-1)).all()
assert np.allclose(answer.gain, gains.max(-1))
assert np.allclose((abs(H @ answer.precoder) ** 2).sum((-2, -1)), answer.gain)
assert answer.receiveWeights.shape == (30, 50, 2) and answer.nt == 4
assert np.allclose(client.feedback("qegt", H, bits=6, unit_power="all").gain, answer.gain / np.mean(abs(H) ** 2))

# One channel; two columns, which must not pass for (re, im); a parameter that is an array.
assert client.feedback("sdt", np.array([[1, 2j], [-1, 0.5]])).feedback.index == 1
words = np.array([[[1], [1j]], [[1], [-1j]]])
assert client.feedback("codebook", np.array([[1, 1j]]), codewords=words).feedback.index == 1
assert client.precoder("codebook", {"index": [1, 0]}, nt=2, codewords=words).precoder.shape == (2, 2, 1)

# Weak channels first, so that the pieces differ in rank. Each report gives its precoder back.
SETTINGS: dict[str, Any] = {"nr-type1": {}, "nr-type2": {}, "nr-etype2": {"param_combination": 4}}
for scheme, parameters in SETTINGS.items():
    H = rayleigh(24, 5, 4, 8) * np.repeat([0.15, 3], 12)[:, None, None, None]
    answer = client.feedback(scheme, H, snr_db=5, subcarriers=5, **parameters)
    assert answer.feedback.streams[0] == 1 and answer.feedback.streams[-1] > 1 and answer.gain.shape == (24, 5)
    sent = client.precoder(scheme, answer.feedback, nt=8, subcarriers=5, **parameters)
    assert np.allclose(sent.precoder, answer.precoder)
    assert client.verify(scheme, {"channel": H, "snr_db": 5, "subcarriers": 5, **parameters}, answer).verdict == "pass"

# One cluster, whose list of rotations is empty.
answer = client.feedback("ofdm-interpolation", rayleigh(3, 1, 2, 4), bits=3, snr_db=5)
sent = client.precoder("ofdm-interpolation", answer, bits=3)
assert np.allclose(sent.precoder, answer.precoder) and type(answer.nt) is int and (answer.feedback_bits == 3).all()

assert client.feedback("ofdm-clustering", rayleigh(3, 16, 2, 4), bits=3, snrDb=5).precoder.shape == (3, 16, 4, 2)
restricted = client.feedback("nr-type1", rayleigh(9, 1, 2), subsetRestriction="000100")
assert (restricted.feedback.i2 == 2).all()

H = rayleigh(400, 1, 4)
selection, _ = client.compare(H, ["sdt", {"scheme": "mrt"}])
assert np.allclose(selection.lossDb, 10 * np.log10((abs(H) ** 2).sum((1, 2)) / (abs(H) ** 2).max((1, 2))))

assert client.verify("sdt", {"channel": np.array([[1, 3]])}, {"feedback": {"index": np.int64(0)}}).verdict == "fail"
H = rayleigh(2, 3, 1, 4)
indices = abs(H[..., 0, :]).argmax(-1)
indices[1, 1] ^= 1
verdict = client.verify("sdt", {"channel": H}, {"feedback": {"index": indices}})
assert (verdict.kind, verdict.position) == ("suboptimal", (1, 1))
point, = client.simulate("mrt", nt=1, modulation="bpsk", snr_db=[10], count=10).points
assert np.isclose(point.ser, (1 - np.sqrt(10 / 11)) / 2)
assert client.call("full-rate", "constellation", nt=2, bitsPerSymbol=1).distinctSums == 4

error = refusal(lambda: client.feedback("qegt", rayleigh(2, 4), bits=1))
assert (error.status, error.field) == (400, "bits") and "Too few bits" in str(error)
assert "qegt" in str(refusal(lambda: client.feedback("qget", rayleigh(2, 4))))
assert refusal(lambda: Client(URL).feedback("sdt", rayleigh(2, 4))).status == 401

H = rayleigh(900, 2, 4)
H[800, 1, 3] = np.nan
try:
    client.feedback("sdt", H)
    raise AssertionError("It was not refused.")
except ValueError as fault:
    assert "H[800, 1, 3]" in str(fault)

with warnings.catch_warnings(record=True) as shown:
    warnings.simplefilter("always")
    client.feedback("nr-uplink", 1e-7 * rayleigh(900, 2, 4), snrDb=10)
assert [each.category for each in shown] == [BeamcheckWarning] and "mean power" in str(shown[0].message)

assert Client(BUSY_URL).call("any", "thing").answered
