"""Lemmas over auxiliary XOR signals, which is choice point 4.

If a cube stays blocked when two of its literals flip together, only their XOR matters. A pair that
shows this repeatedly gets a signal, and signals pair up in turn, so a parity takes one lemma.
"""

from collections import Counter
from itertools import pairwise

from capdr._kernel import Cube, System
from capdr._ranking.ranker import Pairing, Ranker
from capdr._search.pdr.backend import Backend
from capdr._tuning import pdr as tuned
from witness import Circuit
from witness.builder import Builder


class Definitions:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        """Has a gate for each definition."""
        self.signals: dict[tuple[int, int], int] = {}
        self.successes: Counter[tuple[int, int]] = Counter()
        self.wanted: dict[tuple[int, int], None] = {}

    def define_wanted(self) -> None:
        builder = Builder(self.circuit)
        self.signals.update({pair: builder.differ(*pair) for pair in self.wanted})
        self.circuit = builder.finish()
        self.wanted.clear()


class Rewriter:
    def __init__(
        self, definitions: Definitions, system: System, backend: Backend, ranker: Ranker
    ) -> None:
        self._definitions = definitions
        self._meets_initial = system.meets_initial
        self._backend = backend
        self._ranker = ranker
        self._partners: dict[int, list[int]] = {}
        for first, second in definitions.signals:
            self._partners.setdefault(first, []).append(second)

    def rewrite(self, cube: Cube, frame: int) -> Cube:
        """A cube that is blocked at the frame too, and has at least the given one's states."""
        tried: set[Pairing] = set()
        promised: set[int] = set()
        failures = 0
        proposals = self._ranked_pairings(cube)
        while proposals and failures < tuned.FAILURES_PER_LEMMA:
            pairing = proposals.pop()
            if pairing in tried or promised.intersection(pairing[:2]):
                continue
            tried.add(pairing)
            if (core := self._guard(self._proposed(cube, pairing), frame)) is None:
                failures += 1
            elif pairing.defined:
                cube = core
                proposals = self._ranked_pairings(cube)
            else:
                promised.update(pairing[:2])
                self._count_success(_signals_of(pairing))
        return cube

    def _ranked_pairings(self, cube: Cube) -> list[Pairing]:
        """Best last. Neighbours in the numbering tend to be bits of one word."""
        definitions = self._definitions
        # A signal needs one value in all reset states, so its operands do.
        literals = {
            literal & ~1: literal
            for literal in cube.literals()
            if self._meets_initial(Cube([literal])) != self._meets_initial(Cube([literal ^ 1]))
        }
        defined = [(a, b) for a in literals for b in self._partners.get(a, ()) if b in literals]
        pairings = [
            Pairing(
                literals[a], literals[b], (a, b) in definitions.signals, definitions.successes[a, b]
            )
            for a, b in dict.fromkeys([*defined, *pairwise(literals)])
        ]
        return [*reversed(self._ranker.order_pairings(pairings))]

    def _proposed(self, cube: Cube, pairing: Pairing) -> Cube:
        """Until the signal exists, the states that it would add stand in for it."""
        first, second = pairing[:2]
        rest = {*cube.literals()} - {first, second}
        if not pairing.defined:
            return Cube([*rest, first ^ 1, second ^ 1])
        signal = self._definitions.signals[_signals_of(pairing)]
        return Cube([*{*rest, signal ^ (~(first ^ second) & 1)}])

    def _guard(self, cube: Cube, frame: int) -> Cube | None:
        if self._meets_initial(cube):
            return None
        return self._backend.inductive_core(frame - 1, cube, cube)

    def _count_success(self, pair: tuple[int, int]) -> None:
        self._definitions.successes[pair] += 1
        if self._definitions.successes[pair] >= tuned.SUCCESSES_TO_DEFINE:
            self._definitions.wanted[pair] = None


def _signals_of(pairing: Pairing) -> tuple[int, int]:
    return pairing.first & ~1, pairing.second & ~1
