"""Blasts a design's word-level model into a circuit with named bits."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate, chain

from capdr._kernel import Blaster
from capdr._read.verilog.logic.export import Exported
from witness import Circuit
from witness.clocks import clock_comment


def to_circuit(exported: Exported) -> Circuit:
    """Precondition: it has no array."""
    model = exported.model
    nodes, leaves = model.nodes, [*model.inputs, *model.states]
    starts = [*accumulate((2 * nodes[leaf].width for leaf in leaves), initial=2)]
    spans = {leaf: range(starts[n], starts[n + 1], 2) for n, leaf in enumerate(leaves)}
    blaster, words = Blaster(starts[-1] // 2 - 1), list[int]()
    for position, (op, width, args, value, _) in enumerate(nodes):
        if args:
            words.append(blaster.apply(op, width, [words[arg] for arg in args], value))
        elif op == "const":
            words.append(blaster.given([*map(int, f"{value:0{width}b}"[::-1])]))
        else:
            words.append(blaster.given(spans[position]))

    def bits(positions: Iterable[int]) -> list[int]:
        return [*chain.from_iterable(blaster.bits(words[n]) for n in positions)]

    shown: dict[str, int] = {}
    for position, node in enumerate(model.outputs):
        name = model.symbols["o", position]
        indices = exported.indices.get(name)
        titles = [f"{name}[{index}]" for index in indices] if indices else [name]
        shown.update(zip(titles, bits([node]), strict=True))
    names = {literal: name for name, literal in reversed(shown.items()) if name[0] != "$"}
    outputs = {
        name: literal
        for name, literal in shown.items()
        if literal & 1 or not 0 < literal < starts[-1] or names.get(literal) != name
    }
    symbols = {key: name for key, name in model.symbols.items() if key[0] in "bcj"}
    symbols |= {("o", n): name for n, name in enumerate(outputs)}
    for letter, section in (("i", model.inputs), ("l", model.states)):
        titled = (names.get(bit, model.symbols["n", n]) for n in section for bit in spans[n])
        symbols |= {(letter, n): name for n, name in enumerate(titled)}
    clocks = [exported.clock] if exported.clock else []
    return replace(
        blaster.gates(),
        input_count=starts[len(model.inputs)] // 2 - 1,
        nexts=bits(model.nexts[state] for state in model.states),
        resets=bits(model.inits.get(state, state) for state in model.states),
        outputs=[*outputs.values()],
        bads=bits(model.bads),
        constraints=bits(model.constraints),
        fairness=bits(model.fairness),
        justice=[*map(bits, model.justice)],
        symbols=symbols,
        comments=[clock_comment(bits([node])[0], rising) for node, rising in clocks],
    )
