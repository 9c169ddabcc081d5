"""Builds a ranking of two states, which is the form of liveness proof that Certifaiger checks.

No step leads to a state of higher rank, and every step that makes progress leads to a lower one.
The witness's justice literal says that the state ranks above the other, or has that literal's flag
set. Spare inputs stand for what the ranking reads of the other state.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from capdr._reduce.live.monitor import Monitor
from capdr._reduce.proof import Proof, regrouped, simplified
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import TRUE, Clause


class Ranking:
    def __init__(self, monitor: Monitor, extended: Circuit, more_inputs: int = 0) -> None:
        """`extended` extends the monitor. Each of its latches and each bit gets a spare input."""
        spares = len(monitor.bits) + extended.latch_count + more_inputs
        self.circuit = add_signals(extended, 0, spares)
        self.builder = Builder(self.circuit)
        self._monitor = monitor
        self._spare_inputs = iter(self.circuit.inputs[extended.input_count :])
        self._others: dict[int, int] = {}
        self.bits = self.literals(monitor.circuit, monitor.bits)
        flags = self.literals(monitor.circuit, monitor.flags.values())
        self._flags = dict(zip(monitor.flags, flags, strict=True))
        self.unseen = [flag ^ 1 for flag in flags]

    def literals(self, narrower: Circuit, literals: Iterable[int]) -> Sequence[int]:
        """What the literals of a circuit that this one extends are here."""
        latches = self.circuit.latch_count - narrower.latch_count
        return shift(narrower, literals, latches, self.circuit.input_count - narrower.input_count)

    def clauses(self, narrower: Circuit, clauses: Sequence[Clause]) -> list[Clause]:
        return regrouped(self.literals(narrower, chain(*clauses)), clauses)

    def other(self, literal: int) -> int:
        """The literal's value in the other state."""
        if literal <= TRUE:
            return literal
        if literal & ~1 not in self._others:
            self._others[literal & ~1] = next(self._spare_inputs)
        return self._others[literal & ~1] ^ literal & 1

    def above(self, bits: Sequence[int], if_equal: int) -> int:
        """Compares the bits as a number, the highest first."""
        builder, above = self.builder, if_equal
        for bit in reversed(bits):
            pair = bit, self.other(bit) ^ 1
            above = builder.any_of(
                [builder.all_of(pair), builder.conjoin(builder.any_of(pair), above)]
            )
        return above

    def proof(self, above: int, clauses: Sequence[Clause], in_gates: Iterable[Clause]) -> Proof:
        """Of the circuit that the monitor watches."""
        watched = self._monitor.circuit
        groups = [[self._flags[literal] for literal in group] for group in watched.justice]
        justice = [[self.builder.any_of([above, flag]) for flag in group] for group in groups]
        circuit = replace(
            self.builder.finish(),
            bads=self.literals(watched, watched.bads),
            constraints=self.literals(watched, watched.constraints),
            justice=justice,
        )
        incomplete = [tuple(flag ^ 1 for flag in group) for group in groups]
        return Proof(
            circuit,
            [*simplified([*clauses, *incomplete])],
            on_state=False,
            interventions=[*self._others.items()],
            in_gates=[*map(len, in_gates)],
        )
