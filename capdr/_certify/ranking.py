"""Turns a liveness proof into a ranking of two states, in the form that Certifaiger checks.

No step leads to a state of higher rank, and every step that makes progress leads to a lower one.
The witness's justice literal says that the state ranks above the other, or has that literal's flag
set. Spare inputs stand for what the ranking reads of the other state.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from capdr._certify.clause_proofs import define_gates, rename
from capdr._reduce.first_cycle import add_first_cycle, reset_ties
from capdr._reduce.monitor import Monitor, build_monitor
from capdr._reduce.reduction import Reduction
from capdr._search.answer import ClauseProof, LivenessProof
from witness import Circuit
from witness.builder import Builder, add_signals, shift
from witness.circuit import FALSE, TRUE, Clause
from witness.clause_gates import conjoin_clauses


@dataclass(frozen=True)
class Ranked:
    circuit: Circuit
    """The model with more signals, and the ranking as its justice and fairness literals."""
    clauses: Sequence[Clause]
    """The invariant."""
    interventions: Sequence[tuple[int, int]]


def rank(reduction: Reduction, proof: LivenessProof) -> Ranked:
    return _Ranking(
        reduction, build_monitor(reduction.circuit, reduction.stabilisers), proof
    ).build()


class _Ranking:
    def __init__(self, reduction: Reduction, monitor: Monitor, proof: LivenessProof) -> None:
        self._reduction, self._monitor, self._proof = reduction, monitor, proof
        reduced, extended = reduction.circuit, proof.circuit
        flagged = add_first_cycle(reduction.model)
        base = replace(flagged, lefts=reduction.base.lefts, rights=reduction.base.rights)
        # Of the latches that saving adds, only the first is real; the shoals need none of theirs.
        flags = monitor.circuit.latch_count - reduced.latch_count
        added = extended.latch_count - reduced.latch_count
        latches = {"counting": added, "saving": flags + 1, "shoals": flags}[proof.method]
        inputs = len(monitor.bits) + extended.latch_count + len(proof.invariants)
        self._wide = wide = add_signals(base, latches, inputs)
        self._builder = Builder(wide)
        self._new_latches = wide.latches[base.latch_count :]
        self._spare_inputs = iter(wide.inputs[base.input_count :])
        self._others: dict[int, int] = {}
        self._origins = shift(base, reduction.origins, latches, inputs)
        self._facts = [
            tuple(shift(base, clause, latches, inputs))
            for clause in (*reduction.facts, *reset_ties(flagged))
        ]

    def build(self) -> Ranked:
        builder, monitor, proof = self._builder, self._monitor, self._proof
        flags = dict(
            zip(monitor.flags, self._copy(monitor.circuit, [*monitor.flags.values()]), strict=True)
        )
        bits = self._copy(monitor.circuit, monitor.bits)
        invariant, unseen = proof.invariants[-1], [flag ^ 1 for flag in flags.values()]
        match proof.method:
            case "counting":
                clauses = self._clauses(invariant)
                counter = self._new_latches[sum(map(bool, flags.values())) :]
                above = self._above([*bits, *(latch ^ 1 for latch in counter), *unseen], FALSE)
            case "saving":
                clauses = self._clauses(invariant)
                above = self._above(bits, self._never_follows(invariant))
            case "shoals":
                outside = [TRUE]
                for shoal in proof.invariants:
                    outside.append(
                        builder.conjoin(outside[-1], self._holds(self._clauses(shoal)) ^ 1)
                    )
                clauses = [(outside[-1] ^ 1,)]
                above = self._above([*bits, *outside[:-1], *unseen], FALSE)
        groups = [[flags[literal] for literal in group] for group in monitor.circuit.justice]
        clauses += [tuple(flag ^ 1 for flag in group) for group in groups]
        justice = [[builder.any_of([above, flag]) for flag in group] for group in groups]
        return Ranked(
            self._finish(justice), _simplified([*self._facts, *clauses]), [*self._others.items()]
        )

    def _finish(self, groups: list[list[int]]) -> Circuit:
        first, kept = self._reduction.circuit.latch_count, len(self._new_latches)
        nexts = self._copy(self._proof.circuit, self._proof.circuit.nexts[first : first + kept])
        shared = len(self._reduction.model.fairness)
        return replace(
            self._builder.finish(),
            nexts=[*self._wide.nexts[: self._wide.latch_count - kept], *nexts],
            fairness=groups[0][:shared],
            justice=[group[shared:] for group in groups],
        )

    def _copy(
        self, extended: Circuit, literals: Sequence[int], others: Sequence[int] = ()
    ) -> list[int]:
        """Literals of an extension of the reduced circuit. Its further signals are these, or 0."""
        reduced, origins = self._reduction.circuit, self._origins
        first_latch = reduced.input_count + 1
        given = [*origins[:first_latch], *[FALSE] * (extended.input_count - reduced.input_count)]
        given += [*origins[first_latch : reduced.first_gate], *self._new_latches, *others]
        given = (given + [FALSE] * extended.latch_count)[: extended.first_gate]
        return self._builder.copy(extended, [*given, *origins[reduced.first_gate :]], literals)

    def _clauses(self, invariant: ClauseProof, others: Sequence[int] = ()) -> list[Clause]:
        circuit = self._proof.circuit
        if invariant.definitions:
            circuit, lowered = define_gates(circuit, invariant)
            invariant = rename(invariant, lowered)
        literals = [*dict.fromkeys(chain(*invariant.clauses))]
        copies = dict(zip(literals, self._copy(circuit, literals, others), strict=True))
        return _simplified([tuple(map(copies.__getitem__, clause)) for clause in invariant.clauses])

    def _holds(self, clauses: Sequence[Clause]) -> int:
        return conjoin_clauses(self._builder, clauses, factor=False)

    def _other(self, literal: int) -> int:
        """The literal's value in the other state."""
        if literal <= TRUE:
            return literal
        if literal & ~1 not in self._others:
            self._others[literal & ~1] = next(self._spare_inputs)
        return self._others[literal & ~1] ^ literal & 1

    def _above(self, bits: Sequence[int], if_equal: int) -> int:
        """Compares the bits as a number, the highest first."""
        builder, above = self._builder, if_equal
        for bit in reversed(bits):
            pair = bit, self._other(bit) ^ 1
            above = builder.any_of(
                [builder.all_of(pair), builder.conjoin(builder.any_of(pair), above)]
            )
        return above

    def _never_follows(self, invariant: ClauseProof) -> int:
        """The other state could be saved, and the invariant rules out this one after that."""
        monitored = self._monitor.circuit
        saved = map(self._other, self._copy(monitored, monitored.latches))
        follows = self._holds(self._clauses(invariant, [TRUE, *saved]))
        return self._builder.conjoin(self._other(self._new_latches[-1]), follows ^ 1)


def _simplified(clauses: Sequence[Clause]) -> list[Clause]:
    return [tuple(filter(None, clause)) for clause in clauses if TRUE not in clause]
