"""Recognises the clauses which only say that equal operands give equal results.

A witness may list thousands of them to guide a solver, which would prove each one bit by bit.
"""

from bitwuzla import Kind

from certifaiger_compat._words.steps import WordFormula
from certifaiger_compat._words.terms import Term

_TERMS_PER_NODE = 2  # A test is an `ite` around a comparison, and an `ite` compares its condition.


def useful_congruences(
    formula: WordFormula, facts: list[int], goals: list[int]
) -> tuple[list[int], list[int]]:
    """The facts that are no congruences, and those about terms that these or the goals read."""
    results = {fact: congruence(formula, fact) for fact in facts}
    plain = [fact for fact, pair in results.items() if not pair]
    read: set[Term] = set()
    stack = [*map(formula.term, plain + goals)] if len(plain) < len(facts) else []
    while stack:
        if (term := stack.pop()) not in read:
            read.add(term)
            stack += term.children()
    return plain, [fact for fact, pair in results.items() if pair and read.issuperset(pair)]


def congruence(formula: WordFormula, clause: int) -> tuple[Term, Term] | None:
    """An equality that the clause affirms, and that follows from those which it denies."""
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

    return next((pair for pair in wanted if assumed and follows(*pair, _TERMS_PER_NODE)), None)
