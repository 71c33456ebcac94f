"""Compares every number of an export in the current folder with vectors.jsonl. Prints how many cases it saw."""
import json
import sys
import zipfile

import numpy as np
import scipy.io

with open("vectors.jsonl") as lines:
    CASES = {case["id"]: case for case in map(json.loads, lines)}


def leaves(value, path):
    """The numeric fields of a request or an answer, by dotted name."""
    if isinstance(value, dict) and "re" in value:
        yield ".".join(path), np.array(value["re"]) + 1j * np.array(value.get("im", 0))
    elif isinstance(value, dict):
        for name, item in value.items():
            if name != "acceptableAt":
                yield from leaves(item, path + [name])
    elif not isinstance(value, str) and value != []:
        yield ".".join(path), np.array(value, dtype=float)


def check(ids, lookup):
    for k, case_id in enumerate(ids):
        case = CASES[case_id]
        for name, wanted in leaves({**case["request"], "expected": case["expected"]}, []):
            is_parameter = "." not in name and not isinstance(case["request"][name], (list, dict))
            found = lookup(name, None if is_parameter else k, wanted.ndim)
            if name == "expected.acceptable":
                found = found[found >= 0]
            assert found.shape == wanted.shape and np.array_equal(found, wanted, equal_nan=True), (case_id, name)
    return len(ids)


def check_npz():
    # np.load searches a list for each name, which is too slow for all of some 30,000.
    with zipfile.ZipFile("vectors.npz") as archive:
        data = {name.removesuffix(".npy"): np.lib.format.read_array(archive.open(name)) for name in archive.namelist()}
    assert np.array_equal(np.load("vectors.npz")["sets"], data["sets"])

    def lookup_in(name):
        return lambda field, k, _: data[f"{name}/{field}"] if k is None else data[f"{name}/{field}"][k]

    return sum(check(data[f"{name}/ids"], lookup_in(name)) for name in data["sets"])


def check_mat():
    def lookup_in(record):
        def lookup(field, k, axes):
            value = record if field.startswith("expected.") else record["request"][0, 0]
            *parents, last = field.split(".")
            for step in parents:
                value = value[step][0, 0]
            if k is None or axes == 0:
                return value[last][0, k or 0]
            page = value[last][..., k]
            return page.transpose(*range(axes - 1, 1, -1), *range(min(axes, 2)))

        return lookup

    sets = scipy.io.loadmat("vectors.mat")["sets"][:, 0]
    return sum(check([cell[0] for cell in record["ids"][:, 0]], lookup_in(record)) for record in sets)


print({"npz": check_npz, "mat": check_mat}[sys.argv[1]]())
