"""Makes a model without arrays into a circuit."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, chain

from capdr._kernel import Blaster
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._reduce.step import Context, Reduced, Step
from capdr._reduce.words.answers import WordCounterexample, WordProof
from capdr._system.work import SETUP_WORK_PER_VARIABLE
from witness import Circuit, InputError, WordModel
from witness.builder import Builder
from witness.circuit import TRUE, literal_array
from witness.circuit import cone as gate_cone
from witness.clause_gates import conjoin_clauses
from witness.text import printable
from witness.words.graph import Graph
from witness.words.model import Node, claims, cone
from witness.words.trace import WordTrace

MAX_GATES = 1 << 26
_GATES_PER_BIT = {"xor": 3, "ite": 3, "eq": 4, "ult": 4, "redxor": 3, "add": 7, "sub": 7}
_CACHED_STEPS = 256


@dataclass(frozen=True)
class Blasted(Reduced):
    source: WordModel
    problem: Circuit
    """Its inputs and latches are the bits of the source's inputs and states, in their order."""

    def lift_trace(self, run: Counterexample, context: Context) -> WordCounterexample:
        circuit = self.problem
        values = lru_cache(maxsize=_CACHED_STEPS)(self._values)
        first, *others = map(values, map(tuple, run.inputs))
        pairs = zip(circuit.latches, circuit.resets, strict=True)
        unset = {latch for latch, reset in pairs if reset > TRUE}
        frames = [first | values(tuple(lit for lit in run.initial if lit in unset)), *others]
        failed = [run.failed or 0]
        trace = WordTrace(frames, failed) if run.loop is None else WordTrace(frames, (), failed)
        decisive = [*circuit.inputs, *unset] if run.decisive is None else run.decisive
        masks = self._values(each for each in decisive if each in circuit.inputs or each in unset)
        return WordCounterexample(trace, run.loop, masks)

    def lift_proof(self, proof: Proof) -> WordProof:
        builder = Builder(proof.circuit)
        invariant = conjoin_clauses(builder, proof.clauses, factor=False)
        circuit, graph, own = builder.finish(), Graph(self.source.nodes), self.problem.latch_count
        sections = [
            *([invariant], circuit.latches[own:], circuit.resets[own:], circuit.nexts[own:]),
            *([*chain(*proof.interventions)], circuit.fairness, *circuit.justice),
        ]
        leaves, gates = gate_cone(circuit, chain(*sections))
        nodes = {leaf: self._leaf_bit(graph, circuit, leaf) for leaf in leaves}
        nodes[0] = graph.constant(1, 0)

        def bit(literal: int) -> int:
            return graph.apply("not", nodes[literal >> 1]) if literal & 1 else nodes[literal >> 1]

        for gate in gates:
            position = gate - circuit.first_gate
            nodes[gate] = graph.apply(
                "and", bit(circuit.lefts[position]), bit(circuit.rights[position])
            )
        held, states, resets, nexts, pairs, fairness, *justice = ([*map(bit, s)] for s in sections)
        needed = self.problem.latches if proof.linked is None else proof.linked
        linked = sorted({self._bit(latch >> 1)[0] for latch in needed}) if proof.induction else []
        inits = self.source.inits
        initial = [graph.test("eq", state, inits[state]) for state in linked if state in inits]
        return WordProof(
            graph.nodes,
            held,
            inits=dict(zip(states, resets, strict=True)),
            nexts=dict(zip(states, nexts, strict=True)),
            induction=proof.induction,
            initial=initial,
            linked=None if proof.linked is None else linked,
            fairness=fairness,
            justice=justice,
            interventions=[*zip(pairs[::2], pairs[1::2], strict=True)],
        )

    def latch_origin(self, position: int) -> Hashable:
        return self._bit(1 + self.problem.input_count + position)

    def _leaf_bit(self, graph: Graph, extended: Circuit, variable: int) -> int:
        blasted, latch = self.problem, variable - extended.input_count - 1
        if latch >= blasted.latch_count:
            return graph.leaf("state", 1)
        if latch < 0 and variable > blasted.input_count:
            return graph.leaf("input", 1)
        return graph.slice(*self._bit(variable if latch < 0 else 1 + blasted.input_count + latch))

    @cached_property
    def _leaves(self) -> tuple[list[int], list[int]]:
        model = self.source
        leaves = [*model.inputs, *model.states]
        return leaves, [*accumulate((model.nodes[leaf].width for leaf in leaves), initial=1)]

    def _bit(self, variable: int) -> tuple[int, int]:
        """The leaf that an input or latch belongs to, and its place there."""
        leaves, starts = self._leaves
        position = bisect_right(starts, variable) - 1
        return leaves[position], variable - starts[position]

    def _values(self, true_literals: Iterable[int]) -> dict[int, int]:
        """The leaves that are not 0."""
        values: dict[int, int] = {}
        for literal in true_literals:
            if not literal & 1:
                leaf, place = self._bit(literal >> 1)
                values[leaf] = values.get(leaf, 0) | 1 << place
        return values


def blast(model: WordModel, context: Context) -> Blasted:
    """Raises InputError if the circuit could be too large."""
    circuit = _gates(model)
    context.charge(SETUP_WORK_PER_VARIABLE * circuit.variable_count)
    return Blasted(model, circuit)


BLAST = Step("blast", blast, WordModel, routine=True)


def gate_count(nodes: Sequence[Node], node: Node) -> int:
    """At most. Bits count as gates, since they take memory too."""
    if node.op == "concat":
        return 0  # Its readers count its bits.
    width = max(node.width, nodes[node.args[0]].width if node.args and node.op != "slice" else 0)
    if node.op in ("mul", "udiv", "urem"):
        return 5 * width**2
    if node.op in ("sll", "srl", "sra"):
        return 3 * width * (1 + width.bit_length())
    return width * _GATES_PER_BIT.get(node.op, 1)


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
