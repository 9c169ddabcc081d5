"""Writes the cases as clauses, with only the equalities that the property rests on.

The checker cannot hash under a condition, and would take hours over two copies of a multiplier. So
the proof also has *hints*: equalities between the gates inside, each of which follows easily from
those before it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from capdr._reduce.proof import Proof, simplified
from capdr._search.cases.cofactors import Cofactors, constants
from capdr._search.cases.equalities import Cases, Cube
from capdr._system.work import Charge
from capdr._tuning import enumeration as tuned
from witness import Circuit
from witness.builder import Builder
from witness.circuit import FALSE, Clause, cone, gates


def write_proof(circuit: Circuit, cases: Cases, charge: Charge) -> Proof:
    charge(2 * tuned.WORK_PER_SIGNAL_IN_PYTHON * circuit.variable_count)
    live, hinted = _live_signals(circuit, cases, charge), _hard_xors(circuit)
    builder = Builder(circuit)
    guards = {cube: builder.all_of(cube) for cube in cases}
    where: dict[tuple[int, int], list[int]] = defaultdict(list)
    for cube, case in cases.items():
        signals = sorted(each for each in live[cube] if each in case.leaders or each in hinted)
        images = Cofactors(circuit, signals, charge).images(case.leaders)
        for pair in _equal_pairs(signals, images):
            where[pair].append(guards[cube])
    clauses: list[Clause] = [tuple(guards.values())]
    for (signal, leader), holders in sorted(where.items()):
        elsewhere = builder.any_of(holders) ^ 1
        clauses += [(elsewhere, signal ^ sign, leader ^ sign ^ 1) for sign in (0, 1)]
    clauses = [*simplified(clauses)]
    if not any(signal in hinted for signal, _ in where):
        return Proof(builder.finish(), clauses)
    # As gates they keep their order, and the minimiser cannot drop the hints as redundant.
    whole = builder.all_of(map(builder.any_of, clauses))
    return Proof(builder.finish(), [(whole,)], in_gates=[*map(len, clauses)])


def _live_signals(circuit: Circuit, cases: Cases, charge: Charge) -> dict[Cube, set[int]]:
    """For each case, the latches and gates that the bad literal or a later equality reads."""
    next_of = dict(zip(circuit.latches, circuit.nexts, strict=True))
    sources: dict[Cube, dict[Cube, None]] = {cube: {} for cube in cases}
    for cube, case in cases.items():
        for _, successor in case.moves:
            sources[successor][cube] = None
    live: dict[Cube, set[int]] = {cube: set() for cube in cases}
    tied: dict[Cube, list[int]] = {cube: [] for cube in cases}
    agenda: dict[Cube, None] = dict.fromkeys(cases)
    while agenda:
        cube, _ = agenda.popitem()
        for assumed, successor in cases[cube].moves:
            roots = [*circuit.bads, *map(next_of.__getitem__, tied[successor])]
            live[cube].update(Cofactors(circuit, roots, charge).read(constants(cube + assumed)))
            live[cube].update(constants(assumed))  # Equal flags rule some moves out.
        latches = sorted(live[cube] & next_of.keys())
        pairs = _equal_pairs(latches, [cases[cube].leaders[latch] for latch in latches])
        now_tied = sorted({literal & ~1 for pair in pairs for literal in pair} - {FALSE})
        if now_tied != tied[cube]:
            tied[cube] = now_tied
            agenda |= sources[cube]
    return live


def _equal_pairs(signals: Sequence[int], images: Sequence[int]) -> Iterator[tuple[int, int]]:
    lowest = {FALSE: FALSE}
    for signal, image in zip(signals, images, strict=True):
        if (leader := lowest.setdefault(image & ~1, signal ^ image & 1) ^ image & 1) != signal:
            yield signal, leader


def _hard_xors(circuit: Circuit) -> set[int]:
    """The XOR gates in the cones that have many of them in a row, and read no input."""
    operands = {2 * gate + 1: (left, right) for gate, left, right in gates(circuit)}
    depths = dict.fromkeys((latch >> 1 for latch in circuit.latches), 0)
    xors = set()
    for gate, left, right in gates(circuit):
        if left >> 1 in depths and right >> 1 in depths:
            first, second = operands.get(left, (FALSE, FALSE))
            is_xor = {first ^ 1, second ^ 1} == {*operands.get(right, ())}
            depths[gate] = max(depths[left >> 1], depths[right >> 1]) + is_xor
            if is_xor:
                xors.add(gate)
    deep = [2 * gate for gate in xors if depths[gate] >= tuned.SHALLOWEST_HARD_CONE]
    return {2 * gate for gate in cone(circuit, deep)[1] if gate in xors}
