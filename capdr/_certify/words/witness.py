"""Builds a BTOR2 witness: the model's own words, and an invariant over their bits."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from capdr._reduce.words.blasting import Blasting
from witness import Circuit, WordModel
from witness.builder import Builder
from witness.circuit import Clause
from witness.circuit import cone as gate_cone
from witness.clause_gates import conjoin_clauses
from witness.words.graph import Graph
from witness.words.model import LEAVES, Node, claims, cone, influence
from witness.words.writer import format_words


class WordWitness(Graph):
    """Its first nodes are the model's."""

    def __init__(self, words: Blasting, circuit: Circuit) -> None:
        """The circuit is the blasted one, perhaps with more inputs, latches and gates."""
        super().__init__(words.model.nodes)
        self.words, self._circuit = words, circuit
        self.inits, self.nexts = dict(words.model.inits), dict(words.model.nexts)
        self._flat = list(words.flat.model.nodes)
        for leaf, meaning in words.flat.meanings.items():
            self._flat[leaf] = Node("uext", self._flat[leaf].width, (meaning,))
        self._copies = dict(enumerate([*words.model.inputs, *words.model.states]))
        self._variables = {0: self.constant(1, 0)}
        if (first := words.flat.first) is not None:
            self._copies[first] = self.latch(1, self.constant(1, 0))

    def latch(self, reset: int, successor: int) -> int:
        state = self.leaf("state", 1)
        self.inits[state], self.nexts[state] = self.constant(1, reset), successor
        return state

    def meaning(self, flat_nodes: Sequence[int]) -> list[int]:
        copies = self._copies
        for position in cone(self._flat, flat_nodes, copies):
            node = self._flat[position]
            args = tuple(map(copies.__getitem__, node.args))
            if node.op == "write":
                array, address, word, mask = args
                kept = self.apply("and", self.read(array, address), self.apply("not", mask))
                args = array, address, self.apply("or", kept, self.apply("and", word, mask))
            copies[position] = args[0] if node.op == "uext" else self.add(node._replace(args=args))
        return [copies[position] for position in flat_nodes]

    def holds(self, clauses: Sequence[Clause]) -> int:
        """The clauses, and the ties that they may rely on."""
        builder = Builder(self._circuit)
        literal = conjoin_clauses(builder, clauses, factor=False)
        self._circuit = builder.finish()
        return self.all_of([*self.bits([literal]), *self.meaning(self.words.flat.ties)])

    def bits(self, literals: Sequence[int]) -> list[int]:
        circuit, variables = self._circuit, self._variables

        def bit(literal: int) -> int:
            return (
                self.apply("not", variables[literal >> 1])
                if literal & 1
                else variables[literal >> 1]
            )

        leaves, gates = gate_cone(circuit, literals)
        for leaf in leaves:
            if leaf not in variables:
                variables[leaf] = self._leaf_bit(leaf)
        for gate in gates:
            if gate not in variables:
                position = gate - circuit.first_gate
                operands = circuit.lefts[position], circuit.rights[position]
                variables[gate] = self.apply("and", *map(bit, operands))
        return [*map(bit, literals)]

    def _leaf_bit(self, variable: int) -> int:
        blasted, latch = self.words.circuit, variable - self._circuit.input_count - 1
        if latch >= blasted.latch_count:
            return self.leaf("state", 1)
        if latch < 0 and variable > blasted.input_count:
            return self.leaf("input", 1)
        leaf, place = self.words.bit(variable if latch < 0 else 1 + blasted.input_count + latch)
        return self.slice(self.meaning([leaf])[0], place)

    def format(self, invariant: int, interventions: Sequence[tuple[int, int]] = ()) -> bytes:
        """The circuit's further latches and its ranking go in too."""
        circuit, model = self._circuit, self.words.model
        for n in range(self.words.circuit.latch_count, circuit.latch_count):
            state, *values = self.bits([circuit.latches[n], circuit.resets[n], circuit.nexts[n]])
            self.inits[state], self.nexts[state] = values
        witness = WordModel(
            bads=[self.apply("not", invariant)],
            constraints=model.constraints,
            fairness=self.bits(circuit.fairness),
            justice=[*map(self.bits, circuit.justice)],
            outputs=self.bits([source for source, _ in interventions]),
            nodes=self.nodes,
            inits=self.inits,
        )
        stand_ins = self.bits([spare for _, spare in interventions])
        symbols = {("n", node): f"<{n}" for n, node in enumerate(stand_ins)}
        for number, node in model.ids.items():
            if self.nodes[node].op in LEAVES:
                symbols["n", node] = f"={number}"
        return format_words(self._trimmed(replace(witness, symbols=symbols)))

    def _trimmed(self, witness: WordModel) -> WordModel:
        """Only the states that a claim reads, directly or through initial values, need values."""
        model, nodes = self.words.model, self.nodes
        read = influence(witness, chain(claims(witness), witness.outputs))
        inits, nexts = ({n: of[n] for n in read if n in of} for of in (self.inits, self.nexts))
        # Where no symbol maps a signal, all map by position.
        anchor = [*model.inputs, *model.states][:1]
        used = cone(nodes, chain(read, nexts.values(), anchor))
        inputs, states = ([n for n in used if nodes[n].op == op] for op in LEAVES)
        return replace(witness, inputs=inputs, states=states, inits=inits, nexts=nexts)
