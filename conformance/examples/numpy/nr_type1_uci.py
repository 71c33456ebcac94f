"""`pack` and `unpack` of `nr-type1`: docs/schemes/nr-type1-uci.md."""

from collections.abc import Iterable

from nr_type1 import table
from numerics import Fields, Scheme, index_bits

# A number of the report is named by its field, its codeword and its subband.
Key = tuple[str, int, int]
Layout = list[tuple[Key, int]]


def allowed_ranks(request: Fields) -> list[int]:
    return sorted(request.get("allowedRanks", range(1, min(request["nt"], 8) + 1)))


def subbands(request: Fields, field: str) -> range:
    return range(request["subbands"] if request.get(field) == "subband" else 0)


def codewords(streams: int) -> range:
    return range(2 if streams > 4 else 1)


def head(request: Fields) -> Layout:
    return [
        (("cri", 0, 0), index_bits(request.get("csiResources", 1))),
        (("ri", 0, 0), index_bits(len(allowed_ranks(request)))),
    ]


def length(layout: Layout) -> int:
    return sum(bits for _, bits in layout)


def groups(request: Fields, streams: int) -> tuple[Layout, Layout, Layout, Layout]:
    """LI, the wideband PMI, each subband's i2, and each codeword's CQI."""
    *x1, x2 = map(index_bits, table(request, request["nt"], streams).entries.shape[:4])
    li = [(("li", 0, 0), min(2, index_bits(streams)))] if request.get("reportLi") else []
    by_subband = [(("i2", 0, k), x2) for k in subbands(request, "pmiFormat")]
    pmi = [((name, 0, 0), bits) for name, bits in zip(("i11", "i12", "i13", "i2"), x1 if by_subband else [*x1, x2])]
    return li, pmi, by_subband, [(("cqi", codeword, 0), 4) for codeword in codewords(streams)]


def layouts(request: Fields, streams: int) -> tuple[Layout, Layout]:
    li, pmi, by_subband, cqi = groups(request, streams)
    if request["uplink"] == "pucch":
        longest = max(sum(map(length, groups(request, rank))) for rank in allowed_ranks(request))
        zeros = [(("zeros", 0, 0), longest - length(li + pmi + cqi))]
        return head(request) + li + zeros + pmi + cqi, []
    first, second = (
        [(("subbandCqi", codeword, k), 2) for k in subbands(request, "cqiFormat") if codeword in codewords(streams)]
        for codeword in (0, 1)
    )
    halves = second[0::2] + by_subband[0::2] + second[1::2] + by_subband[1::2]
    return head(request) + cqi[:1] + first, cqi[1:] + li + pmi + halves


def pack(request: Fields) -> Fields:
    feedback = request["feedback"]
    streams = feedback.get("streams", request.get("streams"))
    i2 = feedback["i2"] if isinstance(feedback["i2"], list) else [feedback["i2"]]
    scalars = {**request, **feedback, "ri": allowed_ranks(request).index(streams)}
    lists = {"i2": [i2], "cqi": [[cqi] for cqi in request["cqi"]], "subbandCqi": request.get("subbandCqi", [])}

    def written(layout: Layout) -> Iterable[str]:
        for (name, codeword, subband), bits in layout:
            value = lists[name][codeword][subband] if name in lists else scalars.get(name, 0)
            yield from (str(value >> shift & 1) for shift in reversed(range(bits)))

    part1, part2 = layouts(request, streams)
    return {"part1": "".join(written(part1)), "part2": "".join(written(part2))}


def read(text: str, layout: Layout) -> dict[Key, int]:
    values = {}
    for key, bits in layout:
        values[key], text = int("0" + text[:bits], 2), text[bits:]
    return values


def unpack(request: Fields) -> Fields:
    streams = allowed_ranks(request)[read(request["part1"], head(request))["ri", 0, 0]]
    part1, part2 = layouts(request, streams)
    values = read(request["part1"], part1) | read(request.get("part2", ""), part2)
    i2 = [values["i2", 0, k] for k in subbands(request, "pmiFormat")] or values["i2", 0, 0]
    answer: Fields = {
        "feedback": {**{name: values[name, 0, 0] for name in ("i11", "i12", "i13")}, "i2": i2, "streams": streams},
        "cri": values["cri", 0, 0],
        "cqi": [values["cqi", codeword, 0] for codeword in codewords(streams)],
    }
    if request.get("reportLi"):
        answer["li"] = values["li", 0, 0]
    if band := subbands(request, "cqiFormat"):
        answer["subbandCqi"] = [[values["subbandCqi", codeword, k] for k in band] for codeword in codewords(streams)]
    return answer


OPERATIONS: Scheme = {"pack": pack, "unpack": unpack}
