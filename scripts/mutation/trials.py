"""Runs mutants of the NumPy example on cases, in one process. main.ts starts it, and grades what it writes.

It reads one line of settings and cases. For each reply that differs from the example's own it writes {"id", "reply"},
and reads whether that failed; for each mutant it then writes {"mutant", "line", "fate"}.
"""

import ast
import hashlib
import importlib.abc
import importlib.util
import json
import random
import re
import resource
import signal
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any

from operators import Mutant, mutants_of, mutated

EXAMPLE = Path(__file__).resolve().parents[2] / "conformance" / "examples" / "numpy"
TREES = {file.stem: ast.parse(file.read_text()) for file in sorted(EXAMPLE.glob("*.py"))}
CODE = {name: compile(tree, name, "exec") for name, tree in TREES.items()}
SECONDS_A_CASE = 3
MEMORY_BYTES = 2**31

Answerer = Callable[[str], str]


class Hung(BaseException):
    """Passes through the example's own handler."""


class Modules(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Serves the example's modules from compiled code."""

    code = CODE

    def find_spec(self, name: str, *_: Any) -> Any:
        return importlib.util.spec_from_loader(name, self) if name in self.code else None

    def exec_module(self, module: ModuleType) -> None:
        module.__file__ = str(EXAMPLE / f"{module.__name__}.py")
        exec(self.code[module.__name__], vars(module))


def load(changes: dict[str, CodeType]) -> Answerer:
    """A fresh copy of the example, with these modules replaced."""
    Modules.code = {**CODE, **changes}
    for name in CODE:
        sys.modules.pop(name, None)
    main: Any = importlib.import_module("main")

    def answer(case: str) -> str:
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_A_CASE)
        try:
            return json.dumps(main.reply_to(json.loads(case, object_hook=main.from_json)), default=main.to_json)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    return answer


def survey(cases: dict[str, str]) -> tuple[dict[str, str], set[tuple[str, int]]]:
    """The example's own reply to each case, and the lines that it runs for them."""
    lines: set[tuple[str, int]] = set()

    def trace(frame: FrameType, *_: Any) -> Any:
        if frame.f_code.co_filename not in CODE:
            return None
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return trace

    answer = load({})
    sys.settrace(trace)
    replies = {id: answer(case) for id, case in cases.items()}
    sys.settrace(None)
    return replies, lines


def tell(message: dict[str, Any]) -> None:
    print(json.dumps(message), flush=True)


def fails(id: str, reply: str) -> bool:
    tell({"id": id, "reply": reply})
    return bool(json.loads(sys.stdin.readline()))


class Bench:
    def __init__(self, routes: dict[str, dict[str, str]], free: list[str]) -> None:
        self.free = free
        surveys = {route: survey(cases) for route, cases in routes.items()}
        self.replies = {id: reply for replies, _ in surveys.values() for id, reply in replies.items()}
        # A case that the example itself fails would seem to catch every mutant.
        self.routes = {
            route: {id: case for id, case in cases.items() if not fails(id, self.replies[id])}
            for route, cases in routes.items()
        }
        self.lines = {route: lines for route, (_, lines) in surveys.items()}

    def cases_for(self, module: str, mutant: Mutant) -> list[tuple[str, str]]:
        """Those of the operations that run the mutant's lines, shuffled so that one that kills it comes early.

        Where the receiver may choose as it likes, another search is no mistake. Lines that only those run get no case.
        """
        def reaches(lines: set[tuple[str, int]]) -> bool:
            return any(file == module and (line in mutant.lines or not mutant.in_function) for file, line in lines)

        routes = [route for route, lines in self.lines.items() if reaches(lines)]
        if not routes:  # The lines may run as a module is loaded.
            routes = list(self.routes)
        if set(routes) <= set(self.free):
            return []
        cases = [case for route in routes for case in self.routes[route].items()]
        random.Random(0).shuffle(cases)
        return cases

    def fate(self, module: str, mutant: Mutant) -> str:
        cases = self.cases_for(module, mutant)
        if not cases:
            return "free"
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_A_CASE)
            answer = load({module: compile(mutated(TREES[module], mutant), module, "exec")})
            for id, case in cases:
                reply = answer(case)
                if reply == self.replies[id]:
                    continue
                if reply.startswith('{"error"'):
                    return "crashed"
                if fails(id, reply):
                    return "failed"
        except (Hung, Exception):
            return "crashed"
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        return "survived"


def give_up(*_: Any) -> None:
    raise Hung


def is_sampled(mutant: Mutant, share: float, seed: int) -> bool:
    return int(hashlib.sha256(f"{seed} {mutant.name}".encode()).hexdigest()[:8], 16) < share * 2**32


def main() -> None:
    settings = json.loads(sys.stdin.readline())
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    signal.signal(signal.SIGVTALRM, give_up)
    sys.meta_path.insert(0, Modules())
    bench = Bench(settings["routes"], settings["free"])
    for module, tree in TREES.items():
        for mutant in mutants_of(module, tree) if module != "main" else []:
            if is_sampled(mutant, settings["share"], settings["seed"]) and re.search(settings["only"], mutant.name):
                tell({"mutant": mutant.name, "line": mutant.lines.start, "fate": bench.fate(module, mutant)})


if __name__ == "__main__":
    main()
