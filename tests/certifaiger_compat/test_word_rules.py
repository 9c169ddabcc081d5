"""The two rules that the checker has for BTOR2 beyond Cerbtora's: instances and congruence."""

from collections import Counter
from random import Random

import pytest
from bitwuzla import Bitwuzla, Result
from programs import Text
from words import parse

from certifaiger_compat import RejectedError, check_certificate
from certifaiger_compat._words.congruence import congruence
from certifaiger_compat._words.steps import WordFormula, WordStep
from witness import InputError

# No cell of a memory is ever set. The model reads one at an input's address.
START = (
    "1 sort bitvec 1\n2 sort bitvec 32\n3 sort array 2 1\n4 zero 1\n5 state 3\n6 init 3 5 4\n"
    "7 next 3 5 5\n8 input 2\n"
)
MODEL = START + "9 read 1 5 8\n10 bad 9\n"
WITNESS = (
    f"; capdr-quantified 1\n{START}9 state 2 forall:0\n10 next 2 9 9\n11 read 1 5 9\n12 bad 11\n"
    "13 output 8\n"
)


def test_a_quantified_witness_is_accepted_with_a_warning(caplog):
    assert check_certificate(parse(MODEL), WITNESS.encode(), strict=True) == "unsat"
    assert "Cerbtora cannot read it: it is quantified" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("; capdr-quantified 1\n", "", "Safety fails"),
        ("13 output 8", "13 zero 2\n14 output 13", "Safety fails"),
        ("13 output 8", "13 output -9", "depends on a quantified state"),
        ("13 output 8", "13 state 2\n14 next 2 13 -9\n15 output 13", "depends on a quantified"),
        ("13 output 8", "13 output 4", "names no output of its sort"),
        ("forall:0", "forall:1", "names no output of its sort"),
        ("10 next 2 9 9", "10 next 2 9 8", "be its own next"),
        ("13 output 8", "13 output 8\n14 zero 2\n15 init 2 9 14", "have no init"),
    ],
)
def test_a_quantified_witness_that_cheats(old, new, cause):
    with pytest.raises(RejectedError, match=cause):
        check_certificate(parse(MODEL), WITNESS.replace(old, new).encode())


def test_a_state_of_the_model_cannot_be_quantified():
    text = "1 sort bitvec 1\n2 state 1{}\n3 next 1 2 2\n"
    lie = "; capdr-quantified 1\n" + text.format(" forall:0") + "4 zero 1\n5 output 4\n"
    with pytest.raises(RejectedError, match="must be unmapped"):
        check_certificate(parse(text.format("") + "4 bad 2\n"), lie.encode())


def test_a_later_version_is_named():
    with pytest.raises(InputError, match="line 1: this CAPDR reads only version 1"):
        check_certificate(parse(MODEL), WITNESS.replace("quantified 1", "quantified 2").encode())


def random_clause(random):
    t = Text()
    words = [t.node("input", 3) for _ in range(3)]
    bits = [t.node("input", 1), t.node("input", 1), t.constant(1, 0), t.constant(1, 1)]

    def result(op):
        operands = random.choices(words, k=2)
        if op == "slice":
            return t.node(op, 1, operands[0], *[random.randrange(2)] * 2)
        return t(op, *random.sample(bits[:2], op == "ite"), *operands)

    ops = random.choice([("add", "sub"), ("ult", "slt", "eq", "slice"), ("ite",), ("ite", "mul")])
    premises = [t("eq", *random.sample(random.choice([words, bits]), 2)) for _ in range(3)]
    wrong = t("not", t("eq", *map(result, random.choices(ops, k=2))))
    return t.model(t.fold("and", [*premises[: random.randint(1, 3)], wrong]))


def test_every_clause_that_passes_as_a_congruence_is_valid():
    random, outcomes = Random(0), Counter()
    for _ in range(1500):
        step = WordStep(formula := WordFormula(), random_clause(random))
        [clause] = step.safe()
        outcomes[passes := bool(congruence(formula, clause))] += 1
        if passes:
            solver = Bitwuzla(formula.terms.manager)
            assert solver.check_sat(formula.term(clause ^ 1)) == Result.UNSAT
    assert min(outcomes[True], outcomes[False]) > 100
