"""Every operator in each of its implementations, against Bitwuzla."""

from itertools import product
from random import Random

import pytest
from bitwuzla import Bitwuzla
from solving import UNCOUNTED, setup_of
from words import parse

from capdr._reduce.words.blasting import blast
from capdr._reduce.words.lowering import rewrite
from capdr._reduce.words.unrolling import WordUnrolling
from certifaiger_compat._words.steps import WordFormula, WordStep
from witness import InputError
from witness.evaluation import simulate as simulate_bits
from witness.words.evaluation import simulate
from witness.words.sorts import OPERATORS

SPELLINGS = {"slice": "{highest} {half}", "uext": "3", "sext": "3"}


def one_operator(op, width, constants=None):
    """A state takes the result. The operands are inputs, or the constants that are given."""
    if op in SPELLINGS:
        sorts, result = [(width, 0)], width - width // 2 if op == "slice" else width + 3
    else:
        arity, rule = OPERATORS[op]
        sorts = [(1, 0)] * (op == "ite") + [(width, 0)] * min(arity, 2)
        result = rule(*sorts)[0]
    lines = [f"1 sort bitvec {result}", "2 sort bitvec 1", f"3 sort bitvec {width}"]
    for n, (bits, _) in enumerate(sorts):
        leaf = (
            "input {}" if not constants or constants[n] is None else f"constd {{}} {constants[n]}"
        )
        lines.append(f"{10 + n} {leaf.format(3 if bits == width else 2)}")
    extra = SPELLINGS.get(op, "").format(highest=width - 1, half=width // 2)
    lines.append(f"20 {op} 1 {' '.join(str(10 + n) for n in range(len(sorts)))} {extra}")
    lines += ["21 state 1", "22 next 1 21 20", "23 redor 2 21", "24 bad 23", ""]
    return parse("\n".join(lines)), [bits for bits, _ in sorts]


def operand_values(widths):
    random = Random(0)

    def edges(width):
        top = 1 << width
        special = {0, 1, 2, width - 1, width, width + 1, top // 2 - 1, top // 2, -2, -1}
        return sorted({value % top for value in special} | {random.randrange(top) for _ in "ab"})

    return [*product(*map(edges, widths))]


def by_bitwuzla(model, values):
    formula = WordFormula()
    manager = formula.terms.manager
    solver = Bitwuzla(manager)
    sorts = [manager.mk_bv_sort(model.nodes[leaf].width) for leaf in model.inputs]
    for row in values:
        given = [manager.mk_bv_value(s, str(v), 10) for s, v in zip(sorts, row, strict=True)]
        step = WordStep(formula, model, zip(model.inputs, given, strict=True))
        yield int(solver.simplify_term(*step.words([model.ids[20]])).value(2), 2)


def by_gates(model, values):
    circuit = blast(rewrite(model)[0], UNCOUNTED).problem
    widths = [model.nodes[leaf].width for leaf in model.inputs]
    lines = [
        "".join(f"{v:0{w}b}"[::-1] for v, w in zip(row, widths, strict=True)) for row in values
    ]
    for bits in simulate_bits(circuit, "0" * circuit.latch_count, lines, circuit.nexts):
        yield sum(bit << place for place, bit in enumerate(bits))


def by_the_engines_terms(model, row):
    run = WordUnrolling(rewritten := rewrite(model)[0], UNCOUNTED)
    for leaf, value in zip(rewritten.inputs, row, strict=True):
        run.require(
            [run.equal(run.term(0, leaf), run.constant(rewritten.nodes[leaf].width, value))]
        )
    assert run.ask([])
    return run.number(1, *rewritten.states)


@pytest.mark.parametrize("op", sorted({*OPERATORS, *SPELLINGS} - {"read", "write"}))
def test_operator(op):
    for width in (1,) if op in ("iff", "implies") else (1, 2, 3, 5, 8, 33):
        model, widths = one_operator(op, width)
        values = operand_values(widths)
        expected = [*by_bitwuzla(model, values)]
        frames = [dict(zip(model.inputs, row, strict=True)) for row in values]
        assert [x for [x] in simulate(model, frames * 7, [model.ids[20]])] == expected * 7, width
        assert [next(simulate(model, [f], [model.ids[20]]))[0] for f in frames] == expected, width
        assert [*by_gates(model, values)] == expected, width
        for row, result in Random(0).choices([*zip(values, expected, strict=True)], k=6):
            folded = rewrite(one_operator(op, width, row)[0])[0]
            assert folded.nodes[folded.nexts[0]].value == result, (width, row)
            mixed, _ = one_operator(op, width, [None, *row[1:]])
            assert by_the_engines_terms(mixed, row[:1]) == result, (width, row)


@pytest.mark.parametrize(
    ("op", "left", "right", "result"),
    [
        ("smod", -7, 3, 2),
        ("srem", -7, 3, -1),
        ("sdiv", -7, 0, 1),
        ("udiv", 7, 0, -1),
        ("rol", 3, 7, 12),
    ],
)
def test_values_from_the_standard(op, left, right, result):
    assert [*by_bitwuzla(one_operator(op, 5)[0], [(left % 32, right % 32)])] == [result % 32]


def test_equal_products_take_no_gate():
    text = "1 sort bitvec 64\n2 input 1\n3 input 1\n4 mul 1 2 3\n5 mul 1 3 2\n6 sort bitvec 1\n"
    assert not blast(rewrite(parse(text + "7 neq 6 4 5\n8 bad 7\n"))[0], UNCOUNTED).problem.lefts


def test_a_masked_write_reads_no_other_cell():
    lines = "1 sort bitvec 4,2 sort array 1 1,3 state 2,4 input 1,5 input 1,6 input 1,7 read 1 3 4,"
    lines += "8 and 1 7 -5,9 and 1 6 5,10 or 1 9 8,11 write 2 3 4 10,12 next 2 3 11,13 zero 1,"
    lines += "14 read 1 3 13,15 sort bitvec 1,16 redor 15 14,17 bad 16,"
    assert setup_of(parse(lines.replace(",", "\n"))).stack.problem.latch_count == 4


def test_a_circuit_beyond_the_limit_is_refused():
    with pytest.raises(InputError, match=r"^m.btor2: blasting could take \d+ gates; the limit is"):
        setup_of(one_operator("mul", 100_000)[0])
