"""The BTOR2 witness for each kind of proof."""

from collections.abc import Sequence

from capdr._certify.words.history import add_word_history
from capdr._certify.words.witness import WordWitness
from capdr._reduce.words.blasting import Blasting
from witness import Circuit
from witness.circuit import Clause


def clause_witness(
    words: Blasting,
    circuit: Circuit,
    clauses: Sequence[Clause],
    interventions: Sequence[tuple[int, int]] = (),
) -> bytes:
    witness = WordWitness(words, circuit)
    return witness.format(witness.holds(clauses), interventions)


def induction_witness(words: Blasting, facts: Sequence[Clause], depth: int) -> bytes:
    witness = WordWitness(words, words.circuit)
    return witness.format(add_word_history(witness, witness.holds(facts), depth))
