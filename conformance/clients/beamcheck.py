"""beamcheck from Python. It needs only NumPy.

    answer = Client("http://localhost:8787").feedback("qegt", H, bits=6)    # H: (..., Nr, Nt)
    answer.precoder, answer.gain, answer.feedback["index"]                  # arrays, with H's batch axes in front

    implement({"sdt": my_function})                                         # for `beamcheck run --exec`
"""

from __future__ import annotations

import contextlib
import email.utils
import inspect
import io
import json
import math
import os
import re
import sys
import time
import traceback
import urllib.error
import urllib.parse
import urllib.request
import uuid
import warnings
from typing import Any, Callable, Dict, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Answer", "BeamcheckError", "BeamcheckWarning", "Client", "implement"]

_LONGEST_WAIT_SECONDS = 60
_FORM_BYTES = 4096
_COMPLEX_FIELDS = ("channel", "precoder", "codewords", "weights", "received", "symbols")


class BeamcheckError(Exception):
    """The server's refusal, in its own words. `field` names the field at fault, if there is one."""

    def __init__(self, message: str, status: int = 0, field: str | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.field = field


class BeamcheckWarning(UserWarning):
    """The server answered, but doubts that it got what you meant."""


class Answer(Dict[str, Any]):
    """A dict whose entries are attributes too. `batch_shape` gives the axes in front of each array."""

    batch_shape: tuple[int, ...] | None = None

    def __getattr__(self, name: str) -> Any:
        if name not in self and _camel(name) not in self:
            raise AttributeError(f"The answer has no {name}. It has {', '.join(self)}.")
        return self[name if name in self else _camel(name)]


class Client:
    """One server. Parameters are keywords, spelt as in the manual or in snake_case: `snrDb=10` or `snr_db=10`."""

    def __init__(self, url: str, token: str | None = None, timeout: float = 120, retries: int = 8) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        self.token = token
        self.timeout = timeout
        self.retries = retries
        self._documents: dict[str, Any] = {}
        is_local = urllib.parse.urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({} if is_local else None))

    def feedback(self, scheme: str, H: ArrayLike, **parameters: Any) -> Answer:
        """The report, precoder and gain for each channel of H, which is (..., Nr, Nt) and of any size.

        For the ofdm schemes, or if you give `subcarriers` or `subbandSize`, H is (..., subcarrier, Nr, Nt).
        Where results differ in size, as with a chosen rank, complex arrays are padded with 0 and real ones with NaN.
        """
        fields = {"fields": self._describe(scheme).get("resultFields"), **_camel_case(parameters), "format": "npz"}
        shape, channels = _as_batch(H, self._is_wideband(scheme, fields))
        pieces: list[tuple[int, dict[str, Any]]] = []
        for count, body in self._in_pieces(f"{_quote(scheme)}/feedback", channels, fields):
            with np.load(io.BytesIO(body)) as archive:
                pieces.append((count, dict(archive)))
        _warn([str(text) for _, piece in pieces for text in piece.pop("warnings", [])])
        answer, feedback = Answer(), Answer()
        answer.batch_shape = feedback.batch_shape = shape
        for name in dict.fromkeys(name for _, piece in pieces for name in piece):
            parts = [(count, piece.get(name)) for count, piece in pieces]
            label = next(part for _, part in parts if part is not None)
            value = _label(label) if label.ndim == 0 else _unflatten(_concatenate(parts), shape)
            if name.startswith("feedback_"):
                answer.setdefault("feedback", feedback)[name[len("feedback_"):]] = value
            elif name != "formatVersion":
                answer[name] = value
        for name in self._describe(scheme)["feedback"].get("required", []):
            feedback.setdefault(name, np.empty((*shape, 0), int))  # An archive leaves out a list that is always empty.
        return answer

    def precoder(self, scheme: str, feedback: Mapping[str, Any], **fields: Any) -> Answer:
        """The precoder of each report in an answer. For a bare report such as {"index": 5}, give `nt` too."""
        if not isinstance(feedback, Mapping):
            raise TypeError('Give the report with the names of its fields, as in {"index": 5}.')
        if "feedback" in feedback:
            fields = {**{name: feedback.get(name) for name in ("nt", "nr", "subcarriers")}, **fields}
            feedback = feedback["feedback"]
        shape = getattr(feedback, "batch_shape", None)
        if shape is None:
            shape = self._batch_shape_of(scheme, feedback)
        known: dict[str, Answer] = {}
        precoders = []
        for index in np.ndindex(*shape):
            report = _one_of(feedback, index, shape)
            key = json.dumps(_plain(report))
            if key not in known:
                known[key] = self.call(scheme, "precoder", feedback=report, **fields)
            precoders.append((1, known[key].precoder[None]))
        return Answer(next(iter(known.values())), precoder=_unflatten(_concatenate(precoders), shape))

    def compare(self, H: ArrayLike, schemes: Sequence[str | Mapping[str, Any]], **fields: Any) -> list[Answer]:
        """The feedbackBits, gain, lossDb and sgcs of each scheme, such as "sdt" or {"scheme": "qegt", "bits": 4}."""
        entries = [{"scheme": entry} if isinstance(entry, str) else _camel_case(entry) for entry in schemes]
        request = {**_camel_case(fields), "schemes": entries}
        shape, channels = _as_batch(H, any(self._is_wideband(each["scheme"], {**each, **request}) for each in entries))
        documents = [json.loads(body) for _, body in self._in_pieces("compare", channels, request)]
        _warn([text for document in documents for text in document.get("warnings", [])])
        rows = [channel["results"] for document in documents for channel in document["results"]]

        def column(position: int, name: str) -> Any:
            return _unflatten(np.array([row[position][name] for row in rows], dtype=float), shape)

        return [
            Answer({name: column(k, name) for name in ("feedbackBits", "gain", "lossDb", "sgcs")}, **entry)
            for k, entry in enumerate(entries)
        ]

    def codebook(self, scheme: str, **fields: Any) -> Answer:
        """`codewords`, as (index, Nt, Ns). Give `nt`."""
        return self.call(scheme, "codebook", **fields)

    def simulate(self, scheme: str, **fields: Any) -> Answer:
        """Error rates and capacity, one entry of `points` for each `snrDb`."""
        return self.call(scheme, "simulate", **fields)

    def verify(self, scheme: str, request: Mapping[str, Any], response: Mapping[str, Any], **fields: Any) -> Answer:
        """The `verdict` on your `response` to a `request` such as {"channel": H, "bits": 4}.

        For a batch, each array of the response has H's batch axes in front. The verdict is that of the first failure,
        or else of the largest loss, and `position` is that channel's index in H.
        """
        request = _camel_case(request)
        H = request.get("channel")
        is_plain = isinstance(H, np.ndarray) and H.ndim > 2 and "results" not in response and "axes" not in request
        if not is_plain:
            return self.call(scheme, "verify", request=request, response=response, **fields)
        shape, channels = _as_batch(np.asarray(H), self._is_wideband(scheme, request))
        verdicts = []
        for index, channel in zip(np.ndindex(*shape), channels):
            one = _one_of(response, index, shape)
            verdict = self.call(scheme, "verify", request={**request, "channel": channel}, response=one, **fields)
            verdicts.append(Answer(verdict, position=index))
            if verdict.verdict != "pass":
                return verdicts[-1]
        return max(verdicts, key=lambda each: math.inf if each.lossDb is None else each.lossDb)

    def call(self, scheme: str, operation: str, **fields: Any) -> Answer:
        """Any operation of a scheme, such as `encode`, `detect`, `constellation`, `pack` or `unpack`."""
        body = json.dumps(_plain(_camel_case(fields))).encode()
        answer: Answer = _arrays(json.loads(self._send(f"{_quote(scheme)}/{_quote(operation)}", body)))
        _warn(answer.pop("warnings", []))
        return answer

    def _document(self, path: str) -> Any:
        if path not in self._documents:
            self._documents[path] = json.loads(self._send(path))
        return self._documents[path]

    def _describe(self, scheme: str) -> Mapping[str, Any]:
        """Empty for an unknown scheme, which the server will refuse with the nearest name."""
        return next((each for each in self._document("schemes")["schemes"] if each["id"] == scheme), {})

    def _is_wideband(self, scheme: str, fields: Mapping[str, Any]) -> bool:
        if "axes" in fields or "layout" in fields or fields.get("complex", "none") != "none":
            raise ValueError("H must be complex and (..., Nr, Nt). Make it so, and leave out axes, layout and complex.")
        is_asked = any(fields.get(name) is not None for name in ("subcarriers", "subbandSize"))
        return is_asked or self._describe(scheme).get("wideband") == "always"

    def _batch_shape_of(self, scheme: str, feedback: Mapping[str, Any]) -> tuple[int, ...]:
        """An array in a field that holds one number a report makes a batch."""
        known = self._describe(scheme).get("feedback", {}).get("properties", {})
        shapes = [np.shape(value) for name, value in feedback.items() if known.get(name, {}).get("type") == "integer"]
        return max(shapes, key=len, default=())

    def _in_pieces(self, path: str, channels: NDArray[Any], fields: Mapping[str, Any]) -> Iterator[tuple[int, bytes]]:
        """Posts as many channels at a time as the limits allow, and half as many after each 413."""
        if fields.get("unitPower") == "all":  # The server would scale each piece by itself.
            channels = channels / (np.sqrt(np.mean(abs(channels.astype(complex)) ** 2)) or 1)
            fields = {**fields, "unitPower": None}
        axes = "batch,subcarrier,rx,tx" if channels.ndim == 4 else "batch,rx,tx"
        parts = {name: json.dumps(value).encode() for name, value in _plain({**fields, "axes": axes}).items()}
        limits = self._document("capabilities")["limits"]
        room = limits["bodyBytes"] - _FORM_BYTES - sum(map(len, parts.values()))
        step = max(1, min(limits["elements"], room // 16) // channels[0].size)
        first = 0
        while first < len(channels):
            piece = channels[first:first + step]
            file = io.BytesIO()
            np.save(file, piece.astype(np.complex128))
            try:
                yield len(piece), self._send(path, *_form({**parts, "channel": file.getvalue()}))
                first += len(piece)
            except BeamcheckError as error:
                if error.status != 413 or len(piece) == 1:
                    raise
                step = (len(piece) + 1) // 2

    def _send(self, path: str, body: bytes | None = None, media_type: str = "application/json") -> bytes:
        headers = {"Content-Type": media_type, "User-Agent": "beamcheck.py"}
        request = urllib.request.Request(f"{self.url}/v1/{path}", body, headers)
        if self.token:
            request.add_unredirected_header("Authorization", f"Bearer {self.token}")
        retries = self.retries
        while True:
            try:
                with self._opener.open(request, timeout=self.timeout) as reply:
                    return bytes(reply.read())
            except urllib.error.HTTPError as error:
                refusal = _refusal(error)
                wait = error.headers.get("Retry-After")
                if retries == 0 or not (error.code in (408, 429) or (error.code == 503 and wait)):
                    raise refusal from None
            except OSError as error:
                raise BeamcheckError(f"No answer from {self.url}: {getattr(error, 'reason', error)}") from error
            retries -= 1
            time.sleep(_seconds_until(wait or "1"))


def implement(schemes: Mapping[str, Any], **capabilities: Any) -> None:
    """Answers `beamcheck run --exec` on standard input and output, until the run ends.

    `schemes` maps a scheme's id to its receiver, `f(H, **parameters)`, or to a dict of functions by operation.
    A function returns the fields of its answer, which may be NumPy arrays. It gets only the parameters that it names,
    as `snrDb` or as `snr_db`, unless it takes `**`. `capabilities` are such as
    `name="mine"` and `only={"*": {"nt": [2, 4]}}`.
    """
    table: dict[str, Mapping[str, Callable[..., Any]]] = {
        scheme: {"feedback": entry} if callable(entry) else entry for scheme, entry in schemes.items()
    }
    declared: dict[str, Any] = {"name": os.path.basename(sys.argv[0]), "schemes": list(table)}
    declared.update(_camel_case(capabilities))
    declared.setdefault("operations", sorted({name for operations in table.values() for name in operations}))
    only = declared["only"] = dict(declared.get("only", {}))
    for scheme, operations in table.items():
        given = only.get(scheme, {})
        only[scheme] = [{"operation": list(operations), **each} for each in (given if type(given) is list else [given])]

    def respond(message: Mapping[str, Any]) -> Any:
        if message["operation"] == "capabilities":
            return declared
        function = table[message["scheme"]][message["operation"]]
        request = _arrays(message["request"])
        channel = [request.pop("channel")] if message["operation"] == "feedback" else []
        taken = inspect.signature(function).parameters
        takes_all = any(each.kind is each.VAR_KEYWORD for each in taken.values())
        own_names = {_camel(name): name for name in taken}
        wanted = {own_names.get(name, name): value for name, value in request.items() if takes_all or name in own_names}
        return function(*channel, **wanted)

    replies = sys.stdout
    for line in sys.stdin:
        message = json.loads(line)
        try:
            # What the function prints must not run into a reply.
            with contextlib.redirect_stdout(sys.stderr):
                reply = json.dumps({"id": message["id"], "response": _plain(respond(message))})
        except Exception as error:  # One bad case must not end the run.
            kind = "unsupported" if isinstance(error, NotImplementedError) else "error"
            reply = json.dumps({"id": message["id"], kind: f"{type(error).__name__}: {error}{_place_of(error)}"})
        print(reply, file=replies, flush=True)


def _place_of(error: Exception) -> str:
    """The line of the user's function at which it failed."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    return f" ({os.path.basename(frames[0].filename)}, line {frames[0].lineno})" if frames else ""


def _quote(name: str) -> str:
    return urllib.parse.quote(name, safe="")


def _camel(name: str) -> str:
    return re.sub("_([a-z])", lambda match: match[1].upper(), name)


def _camel_case(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {_camel(name): value for name, value in fields.items()}


def _plain(value: Any, name: str = "") -> Any:
    """As JSON can hold it. A real matrix is marked as complex where two columns could pass for (re, im)."""
    if isinstance(value, Mapping):
        return {key: _plain(item, key) for key, item in value.items() if item is not None}
    if isinstance(value, (list, tuple)) and any(isinstance(item, (str, Mapping)) for item in value):
        return [_plain(item) for item in value]
    if not isinstance(value, (list, tuple, range, complex, np.ndarray, np.generic)):
        return value
    array = np.asarray(value)
    if np.iscomplexobj(array) or (array.ndim and name in _COMPLEX_FIELDS):
        return {"re": array.real.tolist(), "im": array.imag.tolist()}
    return array.tolist()


def _arrays(value: Any) -> Any:
    """Turns {"re", "im"} and lists of numbers into arrays."""
    if isinstance(value, dict):
        if value.keys() == {"re", "im"}:
            return np.asarray(value["re"]) + 1j * np.asarray(value["im"])
        return Answer({name: _arrays(item) for name, item in value.items()})
    if not isinstance(value, list):
        return value
    items = [_arrays(item) for item in value]
    is_numeric = all(isinstance(item, (int, float, np.ndarray)) for item in items)
    return np.array(items) if is_numeric and len({np.shape(item) for item in items}) == 1 else items


def _as_batch(H: ArrayLike, is_wideband: bool) -> tuple[tuple[int, ...], NDArray[Any]]:
    """The batch's axes, and H with one axis in their place."""
    array = np.asarray(H)
    own = 3 if is_wideband else 2
    if array.ndim < own or array.size == 0:
        wanted = "(..., subcarrier, Nr, Nt)" if is_wideband else "(..., Nr, Nt)"
        raise ValueError(f"H must be {wanted} and not empty, but its shape is {array.shape}.")
    if array.dtype.kind in "fc" and not np.isfinite(array).all():  # The server would count from the start of a piece.
        index = np.argwhere(~np.isfinite(array))[0].tolist()
        raise ValueError(f"H{index} is {array[tuple(index)]}. Remove or replace the values that are not finite.")
    return array.shape[:-own], array.reshape(-1, *array.shape[-own:])


def _label(array: NDArray[Any]) -> str | int:
    """The scheme's name, or a size."""
    return str(array) if array.dtype.kind == "U" else int(array)


def _unflatten(array: NDArray[Any], batch_shape: tuple[int, ...]) -> Any:
    return array.reshape(batch_shape + array.shape[1:])[()]


def _concatenate(parts: Sequence[tuple[int, Any]]) -> NDArray[Any]:
    """Joins pieces of so many results each. A piece may be narrower than the others, or None."""
    present = [part for _, part in parts if part is not None]
    if len(present) == len(parts) and len({part.shape[1:] for part in present}) == 1:
        return np.concatenate(present)
    widest = [max(lengths) for lengths in zip(*(part.shape[1:] for part in present))]
    padding = 0j if np.iscomplexobj(present[0]) else math.nan
    whole = np.full([sum(count for count, _ in parts), *widest], padding)
    first = 0
    for count, part in parts:
        if part is not None:
            whole[(slice(first, first + count), *map(slice, part.shape[1:]))] = part
        first += count
    return whole


def _one_of(batch: Mapping[str, Any], index: tuple[int, ...], shape: tuple[int, ...]) -> dict[str, Any]:
    """One channel's fields, without their padding. A single number holds for every channel."""
    one: dict[str, Any] = {}
    for name, value in batch.items():
        if isinstance(value, Mapping):
            value = _one_of(value, index, shape)
        elif shape and np.ndim(value):
            if np.shape(value)[:len(shape)] != shape:
                raise ValueError(f"{name} has the shape {np.shape(value)}, but must start with the batch's, {shape}.")
            value = _without_padding(np.asarray(value)[index])
        if value is not None:
            one[name] = value
    rank = one.get("feedback", {}).get("streams")
    if shape and rank and "precoder" in one and not one["precoder"][..., int(rank):].any():
        one["precoder"] = one["precoder"][..., :int(rank)]
    return one


def _without_padding(value: Any) -> Any:
    """None if nothing is left."""
    array = np.asarray(value)
    if array.dtype.kind != "f" or not np.isnan(array).any():
        return array
    kept = np.argwhere(~np.isnan(np.atleast_1d(array)))
    return array[tuple(map(slice, kept.max(axis=0) + 1))] if len(kept) else None


def _form(parts: Mapping[str, bytes]) -> tuple[bytes, str]:
    boundary = uuid.uuid4().hex
    pieces = []
    for name, content in parts.items():
        pieces += [f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode(), content, b"\r\n"]
    return b"".join([*pieces, f"--{boundary}--\r\n".encode()]), f"multipart/form-data; boundary={boundary}"


def _refusal(error: urllib.error.HTTPError) -> BeamcheckError:
    text = error.read().decode(errors="replace")
    try:
        problem = json.loads(text)
        return BeamcheckError(problem["detail"], error.code, problem.get("field"))
    except (ValueError, LookupError, TypeError):
        return BeamcheckError(f"HTTP {error.code}: {' '.join(text.split())[:200]}", error.code)


def _seconds_until(retry_after: str) -> float:
    """Retry-After is a number of seconds, or a date."""
    date = email.utils.parsedate_tz(retry_after)
    seconds = email.utils.mktime_tz(date) - time.time() if date else int(retry_after) if retry_after.isdigit() else 1
    return min(max(seconds, 0), _LONGEST_WAIT_SECONDS)


def _warn(messages: Sequence[str]) -> None:
    """Pieces of one batch give the same warning with other numbers, and one of those is enough."""
    for message in {re.sub(r"[\d.,-]+", "", each): each for each in messages}.values():
        warnings.warn(message, BeamcheckWarning, stacklevel=3)
