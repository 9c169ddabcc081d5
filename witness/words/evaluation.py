"""What a word-level model's nodes do on a run, in Python's integers. Operators are SMT-LIB's."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from witness.order import dependency_order
from witness.words.memory import Frame, Value, filled, zero
from witness.words.model import LEAVES, Node, WordModel, cone, influence, needs_at_start

# a, b and c are the operands, and A and B the first two as signed numbers. The first has width w,
# with m all ones and h its highest bit alone. r is all ones in the width of the result.
_EXPRESSIONS = {
    "const": "{value}",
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
    "slice": "{a} >> {value} & {r}",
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
_LEAST_STEPS_TO_COMPILE = 50

_Step = Callable[[Frame], list[Value]]


def simulate(
    model: WordModel, frames: Sequence[Frame], watched: Sequence[int]
) -> Iterator[list[Value]]:
    """For each frame, the values of the watched nodes. A frame has no say where nothing is free."""
    used = influence(model, watched)
    starting, moving = ([n for n in used if n in given] for given in (model.inits, model.nexts))
    order = dependency_order(starting, partial(needs_at_start, model))
    state = dict(
        zip(starting, _interpret(model, order, starting, frames[0], at_start=True), strict=True)
    )
    results = [*watched, *(model.nexts[node] for node in moving)]
    order = cone(model.nodes, results)
    step: _Step = partial(_interpret, model, order, results, at_start=False)
    if len(frames) >= _LEAST_STEPS_TO_COMPILE:
        step = compile_step(model, order, results)
    for frame in frames:
        values = step({**frame, **state})
        state = dict(zip(moving, values[len(watched) :], strict=True))
        yield values[: len(watched)]


def loop_start(model: WordModel, frames: Sequence[Frame]) -> int | None:
    """The first step whose states are those after the last. Those without a next can be so too."""
    *states, last = simulate(model, [*frames, {}], [*model.nexts])
    return next((step for step, state in enumerate(states) if state == last), None)


def _interpret(
    model: WordModel, order: Sequence[int], results: Sequence[int], frame: Frame, *, at_start: bool
) -> list[Value]:
    nodes, values = model.nodes, dict[int, Value]()
    for position in order:
        op, width, args, value, _ = node = nodes[position]
        if at_start and position in model.inits:
            given = values[init := model.inits[position]]
            values[position] = given if nodes[init].sort == node.sort else filled(node.sort, given)
        elif op in LEAVES:
            values[position] = frame.get(position, zero(node.sort))
        else:
            operands = map(values.__getitem__, args)
            w = nodes[args[0]].width if args else 0
            values[position] = _function(op, len(args))(w, width, value, *operands)
    return [values[result] for result in results]


@cache
def _function(op: str, arity: int) -> Callable[..., Value]:
    """Takes the first operand's width, the node's width and value, and the operands."""
    text = _TEMPLATES[op].format(
        **{name: name for name in ("a", "b", "c", "w", "value")},
        m="((1 << w) - 1)",
        h="(1 << w - 1)",
        r="((1 << width) - 1)",
        added="width - w",
    )
    function: Callable[..., Value] = eval(
        f"lambda w, width, value, {','.join('abc'[:arity])}: {text}"
    )
    return function


def compile_step(model: WordModel, order: Sequence[int], results: Sequence[int]) -> _Step:
    """For long runs: one Python statement for each node. Only integers enter its text."""
    nodes, statements = model.nodes, ["def step(frame):"]
    names: dict[str, Any] = {}
    for width in {nodes[position].width for position in order}:
        names |= {f"m{width}": (1 << width) - 1, f"h{width}": 1 << width - 1}
    for position in order:
        node = nodes[position]
        if node.op in LEAVES:
            names[f"z{position:d}"] = zero(node.sort)
            statements.append(f"v{position:d} = frame.get({position:d}, z{position:d})")
        else:
            statements.append(f"v{position:d} = {_expression(nodes, node)}")
    statements.append(f"return [{', '.join(f'v{result:d}' for result in results)}]")
    exec("\n ".join(statements), names)
    step: _Step = names["step"]
    return step


def _expression(nodes: Sequence[Node], node: Node) -> str:
    op, width, args, value, _ = node
    w = nodes[args[0]].width if args else 0
    operands = {letter: f"v{arg:d}" for letter, arg in zip("abc", args, strict=False)}
    return _TEMPLATES[op].format(
        w=w, m=f"m{w}", h=f"h{w}", r=f"m{width}", added=width - w, value=hex(value), **operands
    )
