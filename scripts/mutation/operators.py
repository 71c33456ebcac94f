"""Every small change to a module's syntax tree that the operators below can make. Nobody chooses them."""

import ast
import copy
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

OPERATORS: dict[type[ast.AST], list[type[ast.AST]]] = {
    ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Div], ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mod], ast.Mod: [ast.FloorDiv], ast.Pow: [ast.Mult],
    ast.LShift: [ast.RShift], ast.RShift: [ast.LShift], ast.BitAnd: [ast.BitOr], ast.BitXor: [ast.BitOr],
    ast.And: [ast.Or], ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.GtE], ast.LtE: [ast.Lt, ast.Gt], ast.Gt: [ast.GtE, ast.LtE], ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq], ast.In: [ast.NotIn], ast.NotIn: [ast.In],
}
OPPOSITES = [("min", "max"), ("argmin", "argmax"), ("minimum", "maximum"), ("sum", "mean"), ("floor", "ceil"),
             ("sin", "cos"), ("any", "all"), ("real", "imag"), ("log2", "log")]
NAMES = {**dict(OPPOSITES), **{second: first for first, second in OPPOSITES}}
DROPPABLE_CALLS = {"abs", "sqrt", "conj", "hermitian", "sorted", "reversed"}
TABLE_ENTRY = re.compile(r"(-?[01j],? )+-?[01j]")


class Mutant(NamedTuple):
    name: str  # The same after an edit elsewhere in the file.
    lines: range
    in_function: bool
    path: tuple[tuple[str, int | None], ...]  # The fields that lead from the module to the node.
    replacement: ast.AST


def changed(node: ast.AST, **fields: object) -> ast.AST:
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def other_constants(value: object) -> list[object]:
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, float):
        return [value * 1.5]
    if isinstance(value, complex):
        return [-value]
    if isinstance(value, str) and TABLE_ENTRY.fullmatch(value):
        signs = [match.span(1) for match in re.finditer(r"(-?)[1j]", value)]
        return [value[:start] + ("" if end > start else "-") + value[end:] for start, end in signs]
    return []


def replacements(node: ast.AST) -> list[ast.AST]:
    if isinstance(node, (ast.BinOp, ast.AugAssign, ast.BoolOp)):
        return [changed(node, op=other()) for other in OPERATORS.get(type(node.op), [])]
    if isinstance(node, ast.Compare):
        return [changed(node, ops=[other(), *node.ops[1:]]) for other in OPERATORS.get(type(node.ops[0]), [])]
    if isinstance(node, ast.UnaryOp):
        return [node.operand]
    if isinstance(node, ast.Constant):
        return [changed(node, value=value) for value in other_constants(node.value)]
    if isinstance(node, ast.IfExp):
        return [node.body, node.orelse]
    if isinstance(node, ast.Attribute) and node.attr in NAMES:
        return [changed(node, attr=NAMES[node.attr])]
    if isinstance(node, ast.Name) and node.id in {"min", "max", "any", "all"}:
        return [changed(node, id=NAMES[node.id])]
    if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in DROPPABLE_CALLS:
        return [node.args[0] if node.args else getattr(node.func, "value")]
    return []


def children(node: ast.AST) -> Iterator[tuple[tuple[str, int | None], ast.AST]]:
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        for at, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(child, ast.AST):
                yield (field, at), child


def mutants_of(module: str, tree: ast.Module) -> list[Mutant]:
    found: list[Mutant] = []
    seen: Counter[str] = Counter()

    def visit(node: ast.AST, path: tuple[tuple[str, int | None], ...], function: str, statement: ast.stmt) -> None:
        for other in replacements(node):
            name = f"{module}.{function or '<module>'}: {ast.unparse(node)} => {ast.unparse(other)}"
            seen[name] += 1
            lines = range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)
            found.append(Mutant(f"{name} #{seen[name]}", lines, bool(function), path, other))
        inside = node.name if isinstance(node, ast.FunctionDef) else function
        for step, child in children(node):
            visit(child, (*path, step), inside, child if isinstance(child, ast.stmt) else statement)

    for step, child in children(tree):
        if isinstance(child, ast.stmt):
            visit(child, (step,), "", child)
    return found


def mutated(tree: ast.Module, mutant: Mutant) -> ast.Module:
    twin = copy.deepcopy(tree)
    parent: ast.AST = twin
    *way, (field, at) = mutant.path
    for step, index in way:
        parent = getattr(parent, step) if index is None else getattr(parent, step)[index]
    if at is None:
        setattr(parent, field, mutant.replacement)
    else:
        getattr(parent, field)[at] = mutant.replacement
    return ast.fix_missing_locations(twin)
