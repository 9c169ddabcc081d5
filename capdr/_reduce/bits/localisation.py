"""Shows the engine a growing part of the circuit.

At first every latch is hidden: its readers read an input instead, which may take any value in any
step. No constraint is assumed. Each counterexample is simulated on the whole circuit, and what it
got wrong is revealed. Every version numbers its signals alike, and revealing only takes behaviours
away, so all lemmas stay true.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

from capdr._kernel import Playback
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.renaming import Renamed
from capdr._reduce.step import Context, Keep, Refinement, Step
from capdr._system.work import GaveUpError
from capdr._tuning import steps as tuned
from witness import Circuit
from witness.circuit import FALSE, TRUE, literal_array


@dataclass(frozen=True)
class Localised(Renamed):
    """Each latch has an input that can stand in for it. A hidden latch itself stays 0, unread."""

    hidden: frozenset[int] = frozenset()
    assumed: Sequence[int] = ()

    def lift_trace(self, run: Counterexample, context: Context) -> Counterexample | Refinement:
        source, latches = self.source, self.problem.latches
        steps = [[lit for lit in self.restore(step) if lit > TRUE] for step in run.inputs]
        resets = dict(zip(source.latches, source.resets, strict=True))
        initial = self.restore(lit for lit in run.initial if lit & ~1 in latches)
        free = [lit for lit in (*initial, *steps[0]) if resets.get(lit & ~1, FALSE) > TRUE]
        # An engine may leave out the signals that are 0, but most of those do not matter.
        for unsaid in ((), self.hidden):
            context.charge(len(steps) * source.variable_count)
            said = [[*step, *(latch ^ 1 for latch in {*unsaid} - {*step})] for step in steps]
            if (played := Playback(source, free, said)).failure:
                end = source.inputs.stop
                return Counterexample(free, [[lit for lit in step if lit < end] for step in steps])
            hidden = self.hidden.difference(played.contradicted_latches)
            assumed = [*dict.fromkeys([*self.assumed, *played.broken_constraints])]
            if len(hidden) < len(self.hidden) or len(assumed) > len(self.assumed):
                return Refinement(hiding(source, hidden, assumed), Keep.ALL)
        raise GaveUpError("gave a run that does not fail")

    def lower(self, literal: int) -> int | None:
        return None if literal & ~1 in self.hidden else super().lower(literal)

    def latch_origin(self, position: int) -> Hashable:
        return position

    @property
    def promise(self) -> float:
        """With most latches revealed, it has become a plain search with a late start."""
        share = len(self.hidden) / (1 + self.source.latch_count)
        return max(tuned.LEAST_PROMISE_OF_LOCALISING, tuned.MOST_PROMISE_OF_LOCALISING * share)


def localise(circuit: Circuit, context: Context) -> Localised | None:
    """If the circuit is a finer version of an earlier one, what was revealed there stays so."""
    if circuit.justice:
        return None
    if not isinstance(earlier := context.earlier, Localised):
        return hiding(circuit, frozenset(circuit.latches), ())
    latches = zip(circuit.latches, earlier.source.latches, strict=False)
    rules = zip(circuit.constraints, earlier.source.constraints, strict=False)
    unused = {rule for rule, old in rules if old not in earlier.assumed}
    hidden = frozenset(latch for latch, old in latches if old in earlier.hidden)
    return hiding(circuit, hidden, [rule for rule in circuit.constraints if rule not in unused])


LOCALISE = Step("localise", localise)


def hiding(source: Circuit, hidden: frozenset[int], assumed: Sequence[int]) -> Localised:
    start, distance = source.latches.start, 2 * source.latch_count
    seen = [*range(start), *range(start + distance, 2 * source.variable_count + distance)]
    for latch in hidden:
        seen[latch : latch + 2] = latch, latch + 1

    def copy(literals: Iterable[int]) -> Sequence[int]:
        return literal_array(map(seen.__getitem__, literals))

    def shown(values: Sequence[int]) -> list[int]:
        pairs = zip(source.latches, values, strict=True)
        return [FALSE if latch in hidden else value for latch, value in pairs]

    problem = replace(
        Circuit(lefts=copy(source.lefts), rights=copy(source.rights)),
        input_count=source.input_count + source.latch_count,
        nexts=copy(shown(source.nexts)),
        resets=copy(shown(source.resets)),
        bads=copy(source.bads),
        constraints=copy(assumed),
    )
    stand_ins = (latch if latch in hidden else FALSE for latch in source.latches)
    origins = literal_array([FALSE, *source.inputs, *stand_ins, *shown(source.latches)])
    origins.extend(range(source.latches.stop, 2 * source.variable_count, 2))
    return Localised(source, problem, origins, (), hidden, assumed)
