"""Converts py-aiger's circuits, without importing it."""

from dataclasses import replace
from typing import Any

from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE
from witness.text import printable


def convert(source: Any) -> Circuit:
    """Each output is a bad literal. Signals are in the order of their names."""
    aig: Any = getattr(source, "aig", None)
    if not hasattr(aig, "latch_map"):
        raise TypeError(
            f"expected a Circuit, Design, path or aiger.AIG, not {type(source).__name__}"
        )
    sections = {"i": sorted(aig.inputs), "l": sorted(aig.latches), "b": sorted(aig.outputs)}
    keys = [("Input", name) for name in sections["i"]] + [("LatchIn", n) for n in sections["l"]]
    leaves = {key: 2 * variable for variable, key in enumerate(keys, 1)}
    builder = Builder(Circuit(input_count=len(aig.inputs), nexts=[FALSE] * len(aig.latches)))
    literals: dict[int, int] = {}  # By identity, as hashing a node would recurse.

    def literal(root: Any) -> int:
        stack = [root]
        while stack:
            node = stack[-1]
            if missing := [child for child in node.children if id(child) not in literals]:
                stack += missing
                continue
            operands = [literals[id(child)] for child in stack.pop().children]
            match type(node).__name__:
                case "AndGate":
                    literals[id(node)] = builder.conjoin(*operands)
                case "Inverter":
                    literals[id(node)] = operands[0] ^ 1
                case "ConstFalse":
                    literals[id(node)] = FALSE
                case kind:
                    literals[id(node)] = leaves[kind, node.name]
        return literals[id(root)]

    successors, initial, outputs = dict(aig.latch_map), dict(aig.latch2init), dict(aig.node_map)
    nexts = [literal(successors[name]) for name in sections["l"]]
    bads = [literal(outputs[name]) for name in sections["b"]]
    return replace(
        builder.finish(),
        nexts=nexts,
        resets=[
            leaves["LatchIn", n] if initial[n] is None else int(initial[n]) for n in sections["l"]
        ],
        bads=bads,
        symbols={(k, n): printable(x) for k, xs in sections.items() for n, x in enumerate(xs)},
    )
