"""Makes a word-level model into a circuit, and records the way back."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain

from capdr._kernel import Blaster
from capdr._reduce.words.flatten import Flat, flatten
from capdr._reduce.words.lowering import rewrite
from capdr._reduce.words.precision import Precision, usual
from witness import Circuit, InputError, WordModel
from witness.circuit import literal_array
from witness.text import printable
from witness.words.model import Node, claims, cone

MAX_GATES = 1 << 26
_GATES_PER_BIT = {"xor": 3, "ite": 3, "eq": 4, "ult": 4, "redxor": 3, "add": 7, "sub": 7}


@dataclass(frozen=True)
class Blasting:
    model: WordModel
    """As it was read."""
    rewritten: WordModel
    precision: Precision
    flat: Flat
    circuit: Circuit
    """Its inputs and latches are the bits of the flat model's inputs and states, in their order."""

    @cached_property
    def _leaves(self) -> tuple[list[int], list[int]]:
        flat = self.flat.model
        leaves = [*flat.inputs, *flat.states]
        return leaves, [*accumulate((flat.nodes[leaf].width for leaf in leaves), initial=1)]

    @property
    def is_exact(self) -> bool:
        return self.flat.array_sorts <= self.precision.whole

    def bit(self, variable: int) -> tuple[int, int]:
        """The leaf that an input or latch belongs to, and its place there."""
        leaves, starts = self._leaves
        position = bisect_right(starts, variable) - 1
        return leaves[position], variable - starts[position]

    def values(self, true_literals: Iterable[int]) -> dict[int, int]:
        """The leaves that are not 0."""
        values: dict[int, int] = {}
        for literal in true_literals:
            if not literal & 1:
                leaf, place = self.bit(literal >> 1)
                values[leaf] = values.get(leaf, 0) | 1 << place
        return values

    def with_precision(self, precision: Precision) -> "Blasting":
        return _blast(self.model, self.rewritten, precision)


def blast(model: WordModel) -> Blasting:
    """Raises InputError if the circuit could be too large."""
    rewritten = rewrite(model)
    return _blast(model, rewritten, usual(rewritten))


def gate_count(nodes: Sequence[Node], node: Node) -> int:
    """At most. Bits count as gates, since they take memory too."""
    width = max(node.width, nodes[node.args[0]].width if node.args and node.op != "slice" else 0)
    if node.op in ("mul", "udiv", "urem"):
        return 5 * width**2
    if node.op in ("sll", "srl", "sra"):
        return 3 * width * (1 + width.bit_length())
    return width * _GATES_PER_BIT.get(node.op, 1)


def _blast(model: WordModel, rewritten: WordModel, precision: Precision) -> Blasting:
    flat = flatten(rewritten, precision)
    return Blasting(model, rewritten, precision, flat, _gates(flat.model))


def _gates(model: WordModel) -> Circuit:
    nodes, leaves = model.nodes, [*model.inputs, *model.states]
    used = cone(nodes, chain(claims(model), model.nexts.values(), model.inits.values(), leaves))
    if (size := sum(gate_count(nodes, nodes[position]) for position in used)) > MAX_GATES:
        cause = f"blasting could take {size} gates; the limit is {MAX_GATES}"
        raise InputError(f"{printable(model.name)}: {cause}")
    starts = [*accumulate((2 * nodes[leaf].width for leaf in leaves), initial=2)]
    blaster = Blaster(starts[-1] // 2 - 1)
    words = {
        leaf: blaster.given(range(starts[n], starts[n + 1], 2)) for n, leaf in enumerate(leaves)
    }
    for position in used:
        op, width, args, value, _ = nodes[position]
        if op == "const":
            words[position] = blaster.given([*map(int, f"{value:0{width}b}"[::-1])])
        elif args:
            words[position] = blaster.apply(op, width, [words[arg] for arg in args], value)

    def bits(positions: Iterable[int]) -> Sequence[int]:
        return literal_array(chain.from_iterable(blaster.bits(words[n]) for n in positions))

    return replace(
        blaster.gates(),
        input_count=starts[len(model.inputs)] // 2 - 1,
        nexts=bits(model.nexts[state] for state in model.states),
        resets=bits(model.inits.get(state, state) for state in model.states),
        bads=bits(model.bads),
        constraints=bits(model.constraints),
        fairness=bits(model.fairness),
        justice=[*map(bits, model.justice)],
        name=model.name,
    )
