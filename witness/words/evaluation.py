"""What a word-level model's nodes do on a run, in Python's integers. Operators are SMT-LIB's."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from witness.order import dependency_order
from witness.words.memory import Frame, Memory, Value
from witness.words.model import LEAVES, WordModel, cone, influence, needs_at_start

# a, b and c are the operands, and A and B the first two as signed numbers. The first has width w,
# with m all ones and h its highest bit alone. r is all ones in the width of the result.
_EXPRESSIONS = {
    "const": "{value:#x}",
    "not": "{a} ^ {m}",
    "inc": "{a} + 1 & {m}",
    "dec": "{a} - 1 & {m}",
    "neg": "-{a} & {m}",
    "redand": "+({a} == {m})",
    "redor": "+({a} != 0)",
    "redxor": "{a}.bit_count() & 1",
    "and": "{a} & {b}",
    "nand": "{a} & {b} ^ {m}",
    "nor": "({a} | {b}) ^ {m}",
    "or": "{a} | {b}",
    "xnor": "{a} ^ {b} ^ {m}",
    "xor": "{a} ^ {b}",
    "iff": "{a} ^ {b} ^ 1",
    "implies": "{a} ^ 1 | {b}",
    "rol": "({a} << {b} % {w} | {a} >> {w} - {b} % {w}) & {m}",
    "ror": "({a} >> {b} % {w} | {a} << {w} - {b} % {w}) & {m}",
    "sll": "{a} << min({b}, {w}) & {m}",
    "srl": "{a} >> min({b}, {w})",
    "sra": "{A} >> min({b}, {w}) & {m}",
    "add": "{a} + {b} & {m}",
    "sub": "{a} - {b} & {m}",
    "mul": "{a} * {b} & {m}",
    "udiv": "{a} // {b} if {b} else {m}",
    "urem": "{a} % {b} if {b} else {a}",
    "sdiv": "(abs({A}) // abs({B}) if {b} else -1) * (-1 if ({a} ^ {b}) & {h} else 1) & {m}",
    "srem": "abs({A}) % abs({B}) * (-1 if {a} & {h} else 1) & {m} if {b} else {a}",
    "smod": "{A} % {B} & {m} if {b} else {a}",
    "eq": "+({a} == {b})",
    "neq": "+({a} != {b})",
    "ugt": "+({a} > {b})",
    "ugte": "+({a} >= {b})",
    "ult": "+({a} < {b})",
    "ulte": "+({a} <= {b})",
    "sgt": "+({A} > {B})",
    "sgte": "+({A} >= {B})",
    "slt": "+({A} < {B})",
    "slte": "+({A} <= {B})",
    "uaddo": "+({a} + {b} > {m})",
    "usubo": "+({a} < {b})",
    "umulo": "+({a} * {b} > {m})",
    "udivo": "0",
    "saddo": "+(not -{h} <= {A} + {B} < {h})",
    "ssubo": "+(not -{h} <= {A} - {B} < {h})",
    "smulo": "+(not -{h} <= {A} * {B} < {h})",
    "sdivo": "+({a} == {h} and {b} == {m})",
    "concat": "{a} << {added} | {b}",
    "slice": "{a} >> {value:d} & {r}",
    "uext": "{a}",
    "sext": "{A} & {r}",
    "ite": "{b} if {a} else {c}",
    "read": "{a}.read({b})",
    "write": "{a}.write({b}, {c})",
}
_SIGNED = {"{A}": "(({a} ^ {h}) - {h})", "{B}": "(({b} ^ {h}) - {h})"}
_TEMPLATES = {
    op: text.replace("{A}", _SIGNED["{A}"]).replace("{B}", _SIGNED["{B}"])
    for op, text in _EXPRESSIONS.items()
}


def simulate(
    model: WordModel, frames: Sequence[Frame], watched: Sequence[int]
) -> Iterator[list[Value]]:
    """For each frame, the values of the watched nodes. A frame has no say where nothing is free."""
    used = influence(model, watched)
    starting, moving = ([n for n in used if n in given] for given in (model.inits, model.nexts))
    order = dependency_order(starting, partial(needs_at_start, model))
    state = dict(zip(starting, _compile(model, order, starting, True)(frames[0]), strict=True))
    results = [*watched, *(model.nexts[node] for node in moving)]
    step = _compile(model, cone(model.nodes, results), results, False)
    for frame in frames:
        values = step({**frame, **state})
        state = dict(zip(moving, values[len(watched) :], strict=True))
        yield values[: len(watched)]


def loop_start(model: WordModel, frames: Sequence[Frame]) -> int | None:
    """The first step whose states are those after the last. Those without a next can be so too."""
    *states, last = simulate(model, [*frames, {}], [*model.nexts])
    return next((step for step, state in enumerate(states) if state == last), None)


def _compile(
    model: WordModel, order: Sequence[int], results: Sequence[int], at_start: bool
) -> Callable[[Frame], list[Value]]:
    """One Python statement for each node. Only integers enter its text."""
    nodes, statements = model.nodes, ["def step(frame):"]
    names: dict[str, Any] = {"Memory": Memory}
    for width in {nodes[position].width for position in order}:
        names |= {f"m{width}": (1 << width) - 1, f"h{width}": 1 << width - 1}
    for position in order:
        op, width, args, value, address = nodes[position]
        if at_start and position in model.inits:
            text = f"v{(init := model.inits[position]):d}"
            if address and not nodes[init].address:
                text = f"Memory({address:d}, {{}}, {text})"
        elif op in LEAVES:
            text = f"frame.get({position:d}, {f'Memory({address:d}, {{}})' if address else 0})"
        else:
            w = nodes[args[0]].width if args else 0
            operands = {letter: f"v{arg:d}" for letter, arg in zip("abc", args, strict=False)}
            text = _TEMPLATES[op].format(
                w=w, m=f"m{w}", h=f"h{w}", r=f"m{width}", added=width - w, value=value, **operands
            )
        statements.append(f"v{position:d} = {text}")
    statements.append(f"return [{', '.join(f'v{result:d}' for result in results)}]")
    exec("\n ".join(statements), names)
    step: Callable[[Frame], list[Value]] = names["step"]
    return step
