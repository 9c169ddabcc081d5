"""Word-level models for tests, and the reference tools for them."""

import re
import shutil
import subprocess
import sys
import tempfile
from itertools import product
from random import Random

import pytest
from circuits import has_fair_cycle

from witness.text import Cursor
from witness.words.evaluation import compile_step
from witness.words.memory import Memory
from witness.words.reader import parse_words
from witness.words.sorts import OPERATORS

needs_word_tools = pytest.mark.skipif(
    not all(map(shutil.which, ("btorsim", "cerbtora"))), reason="needs btorsim and cerbtora"
)
BIT, WORD, ARRAY = (1, 0), (2, 0), (2, 1)
_SORT_IDS = {BIT: 1, WORD: 2, ARRAY: 3}
_SOLVE = """
from bitwuzla import *
for name in "reset transition property base step".split():
    Parser(TermManager(), Options(), "btor2").parse(name + ".btor2")
"""


def parse(text):
    return parse_words(Cursor(text.encode(), "m.btor2"))


def random_words(seed, *, live=False, portable=False):
    """The text of a tiny model. A portable one keeps to what the reference tools read."""
    random = Random(seed)
    lines = ["1 sort bitvec 1", "2 sort bitvec 2", "3 sort array 1 2"]
    pool = {sort: [] for sort in _SORT_IDS}

    def emit(*words):
        lines.append(" ".join(map(str, [len(lines) + 1, *words])))
        return len(lines)

    def node(op, sort, *operands):
        pool[sort].append(emit(op, _SORT_IDS[sort], *operands))
        return len(lines)

    def pick(sort, negate=True):
        choice = random.choice(pool[sort][-random.choice([3, 99]) :])
        return -choice if negate and sort != ARRAY and random.random() < 0.2 else choice

    def grow(count):
        sorts = [sort for sort in pool if pool[sort]]
        for _ in range(count):
            op = random.choice([*OPERATORS, *["read", "write", "ite", "eq", "and"] * 6])
            arity, rule = OPERATORS[op]
            fitting = [each for each in product(sorts, repeat=arity) if rule(*each) in pool]
            if fitting and not (portable and re.fullmatch(r"[su]...o|ro[lr]|smod", op)):
                operands = random.choice(fitting)
                node(op, rule(*operands), *map(pick, operands))

    for sort in (BIT, WORD, WORD):
        node("constd", sort, random.randrange(1 << sort[0]))
    states = []
    for sort in (BIT, WORD, random.choice([WORD, ARRAY, ARRAY])):
        grow(random.randrange(2))
        given = WORD if sort == ARRAY else sort
        init = pick(given, negate=False)
        states.append((node("state", sort), sort))
        if random.random() < 0.8 and not (portable and sort == ARRAY):
            emit("init", _SORT_IDS[sort], states[-1][0], init)
    node("input", random.choice([BIT, BIT, WORD]))
    grow(14)
    for state, sort in states:
        if random.random() < 0.9:
            emit("next", _SORT_IDS[sort], state, random.choice([state, pick(sort), pick(sort)]))
    if random.random() < 0.3:
        emit("constraint", pick(BIT, negate=not portable))
    if live:
        emit("justice", 2, pick(BIT), pick(BIT))
        if random.random() < 0.3:
            emit("fair", pick(BIT))
    for _ in range(0 if live else random.randint(1, 2)):
        emit("bad", node("and", BIT, node("eq", BIT, states[1][0], pick(WORD)), pick(BIT)))
    return "\n".join([*lines, ""])


def enumerated_word_verdict(model):
    """By the simulator, which is tested against Bitwuzla by itself."""

    def values(leaf):
        width, address = model.nodes[leaf].sort
        words = range(1 << width)
        return [Memory(1, {0: a, 1: b}) for a in words for b in words] if address else words

    def key(value, leaf):
        if not model.nodes[leaf].address:
            return value
        return (value.read(0), value.read(1)) if isinstance(value, Memory) else (value, value)

    leaves, everything = [*model.inputs, *model.states], range(len(model.nodes))
    step = compile_step(model, everything, everything)
    pending, by_state = [], {}
    for choice in product(*map(values, leaves)):
        at = step(dict(zip(leaves, choice, strict=True)))
        if all(at[node] for node in model.constraints):
            state = tuple(key(at[s], s) for s in model.nexts)
            edge = state, tuple(key(at[n], s) for s, n in model.nexts.items()), at
            by_state.setdefault(state, []).append(edge)
            if all(key(at[s], s) == key(at[init], s) for s, init in model.inits.items()):
                pending.append(edge)
    edges = []
    while pending:
        state, successor, at = pending.pop()
        if any(at[bad] for bad in model.bads):
            return "sat"
        edges.append((state, successor, at.__getitem__))
        pending += by_state.pop(successor, [])
    fair = any(has_fair_cycle(edges, [*model.fairness, *group]) for group in model.justice)
    return "sat" if fair else "unsat"


def btorsim_accepts(model, trace):
    return not subprocess.run(["btorsim", "-c", model, trace], capture_output=True).returncode


def cerbtora_accepts(model, witness):
    with tempfile.TemporaryDirectory() as folder:
        if subprocess.run(["cerbtora", model, witness], cwd=folder, capture_output=True).returncode:
            return False
        solver = subprocess.run([sys.executable, "-c", _SOLVE], cwd=folder, capture_output=True)
        return solver.stdout.count(b" unsatisfiable") == 5
