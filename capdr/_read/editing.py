"""Adds a little logic to a model of either kind. A bit is a circuit's literal, or a node."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from witness import Circuit, WordModel
from witness.circuit import FALSE, literal_array
from witness.models import Model
from witness.words.graph import Graph

_SECTIONS = {"bads": "b", "constraints": "c", "outputs": "o", "justice": "j"}

Named = Sequence[tuple[str, Any]]


class _CircuitEditor:
    """New signals are numbered on from the last gate, and find their places at the end."""

    false = FALSE

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._added: dict[tuple[int, ...], int] = {}
        """By a latch's one operand, or a gate's two."""

    def negate(self, bit: int) -> int:
        return bit ^ 1

    def both(self, left: int, right: int) -> int:
        return self._add(left, right)

    def delayed(self, bit: int) -> int:
        return self._add(bit)

    def _add(self, *operands: int) -> int:
        fresh = 2 * (self._circuit.variable_count + len(self._added))
        return self._added.setdefault(operands, fresh)

    def finish(self, **fields: Any) -> Model:
        old = replace(self._circuit, **fields, sha256="", renumbering=None)
        if not self._added:
            return old
        latches = [operands for operands in self._added if len(operands) == 1]
        gates = [operands for operands in self._added if len(operands) == 2]
        first_gate, shift = 2 * old.first_gate, 2 * len(latches)
        places = {self._added[each]: first_gate + 2 * n for n, each in enumerate(latches)}
        after_gates = 2 * old.variable_count + shift
        places |= {self._added[each]: after_gates + 2 * n for n, each in enumerate(gates)}

        def moved(bits: Iterable[int]) -> Sequence[int]:
            return literal_array(
                places[bit & ~1] | bit & 1
                if bit & ~1 in places
                else bit + shift * (bit >= first_gate)
                for bit in bits
            )

        operands = [sorted(moved(gate)) for gate in gates]
        labels = {("l", old.latch_count + n): f"$delay{n}" for n in range(len(latches))}
        return replace(
            old,
            nexts=moved([*old.nexts, *(bit for (bit,) in latches)]),
            resets=moved([*old.resets, *[FALSE] * len(latches)]),
            lefts=literal_array([*moved(old.lefts), *(higher for _, higher in operands)]),
            rights=literal_array([*moved(old.rights), *(lower for lower, _ in operands)]),
            outputs=moved(old.outputs),
            bads=moved(old.bads),
            constraints=moved(old.constraints),
            fairness=moved(old.fairness),
            justice=tuple(map(moved, old.justice)),
            symbols={**old.symbols, **labels},
        )


class _WordEditor:
    def __init__(self, model: WordModel) -> None:
        self._model = model
        self._graph = Graph(model.nodes)
        self._delayed: dict[int, int] = {}
        self.false = self._graph.constant(1, 0)

    def negate(self, bit: int) -> int:
        node = self._graph.nodes[bit]
        return node.args[0] if node.op == "not" else self._graph.apply("not", bit)

    def both(self, left: int, right: int) -> int:
        return self._graph.apply("and", left, right)

    def delayed(self, bit: int) -> int:
        if bit not in self._delayed:
            self._delayed[bit] = self._graph.leaf("state", 1)
        return self._delayed[bit]

    def finish(self, **fields: Any) -> Model:
        old, states = replace(self._model, **fields, sha256=""), self._delayed.values()
        labels = {("n", state): f"$delay{n}" for n, state in enumerate(states)}
        return replace(
            old,
            nodes=self._graph.nodes,
            states=[*old.states, *states],
            inits={**old.inits, **dict.fromkeys(states, self.false)},
            nexts={**old.nexts, **{state: bit for bit, state in self._delayed.items()}},
            symbols={**old.symbols, **labels},
        )


Editor = _CircuitEditor | _WordEditor
"""`delayed(bit)` is the bit of the step before, and false in the first."""


def edit(model: Model) -> Editor:
    return _CircuitEditor(model) if isinstance(model, Circuit) else _WordEditor(model)


def sections(model: Model, **named: Named) -> Mapping[str, Any]:
    """The fields that give a model these sections in place of its own, each entry with its name."""
    letters = {_SECTIONS[section] for section in named}
    symbols = {key: name for key, name in model.symbols.items() if key[0] not in letters}
    for section, entries in named.items():
        symbols |= {(_SECTIONS[section], n): name for n, (name, _) in enumerate(entries) if name}
    fields = {section: [bit for _, bit in entries] for section, entries in named.items()}
    return {**fields, "symbols": symbols}


def entries(model: Model, section: str) -> list[tuple[str, Any]]:
    """The inverse of `sections`. An entry without a name has an empty one."""
    bits = enumerate(getattr(model, section))
    return [(model.symbols.get((_SECTIONS[section], n), ""), bit) for n, bit in bits]
