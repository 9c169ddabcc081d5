"""The shift register of `_certify/history.py`, in words, where the model's logic stays its own."""

from capdr._certify.words.witness import WordWitness
from witness.words.model import LEAVES, WordModel, influence


def add_word_history(witness: WordWitness, facts: int, depth: int) -> int:
    """Returns the invariant. The facts are inductive by themselves."""
    model, nodes = witness.words.model, witness.nodes
    good = witness.all_of([facts, *(witness.apply("not", bad) for bad in model.bads)])
    met = witness.all_of([good, *model.constraints])
    initial = _initial(witness)
    so_far = WordModel(nodes=nodes, inits=witness.inits, nexts=witness.nexts)
    leaves = [n for n in influence(so_far, [met, *initial]) if nodes[n].op in LEAVES]
    nexts = {leaf: witness.nexts[leaf] for leaf in leaves if leaf in witness.nexts}
    parts, newer, newer_filled = [good], {leaf: leaf for leaf in leaves}, witness.constant(1, 1)
    for _ in range(depth - 1):
        older = {leaf: witness.leaf("state", *nodes[leaf].sort) for leaf in leaves}
        witness.nexts |= {older[leaf]: newer[leaf] for leaf in leaves}
        filled = witness.latch(0, newer_filled)
        was_met, *values = witness.copy(nodes, [met, *nexts.values()], older)
        links = [witness.test("eq", newer[n], x) for n, x in zip(nexts, values, strict=True)]
        parts += [witness.implies(filled, each) for each in (newer_filled, was_met, *links)]
        oldest = witness.apply("and", newer_filled, witness.apply("not", filled))
        parts += [witness.implies(oldest, each) for each in witness.copy(nodes, initial, newer)]
        newer, newer_filled = older, filled
    return witness.all_of(parts)


def _initial(witness: WordWitness) -> list[int]:
    """BTOR2 has no term for an array of equal words, so only cells that are states can say it."""
    flat, rewritten = witness.words.flat.model, witness.words.rewritten
    pairs = [*flat.inits.items()]
    for state, init in rewritten.inits.items():
        if flat.nodes[init].address and flat.nodes[init].sort not in witness.words.precision.whole:
            pairs.append((state, init))
    return [witness.test("eq", *witness.meaning(pair)) for pair in pairs]
