"""Recognises the clauses which only say that equal operands give equal results.

A witness may list thousands of them to guide a solver, which would prove each one bit by bit.
"""

from bitwuzla import Kind

from certifaiger_compat._words.steps import WordFormula
from certifaiger_compat._words.terms import Term

_TERMS_PER_NODE = 2  # A test is an `ite` around a comparison, and an `ite` compares its condition.


def is_congruence(formula: WordFormula, clause: int) -> bool:
    """Whether the equalities that the clause denies imply one that it affirms."""
    assumed: set[tuple[Term, Term]] = set()
    wanted = []
    for literal in formula.conjuncts([clause ^ 1]):
        if pair := formula.equalities.get(literal):
            assumed |= {pair, pair[::-1]}
        elif pair := formula.equalities.get(literal ^ 1):
            wanted.append(pair)

    def follows(left: Term, right: Term, depth: int) -> bool:
        if left == right or (left, right) in assumed:
            return True
        operator = left.kind(), left.indices(), left.num_children(), left.sort()
        if not depth or not left.num_children():
            return False
        if operator != (right.kind(), right.indices(), right.num_children(), right.sort()):
            return False
        pairs = [*zip(left.children(), right.children(), strict=True)]
        if left.kind() == Kind.ITE and pairs[0][0].kind() == Kind.EQUAL:
            # Where the condition is known, only one branch counts.
            bit, one = pairs[0][0].children()
            if (bit, one) in assumed:
                del pairs[2]
            elif one == formula.terms.one and (bit, formula.terms.zero) in assumed:
                del pairs[1]
        return all(follows(*pair, depth - 1) for pair in pairs)

    return bool(assumed) and any(follows(*pair, _TERMS_PER_NODE) for pair in wanted)
