"""The monitors against a direct evaluator of the standard's semantics."""

import random

import pytest
from designs import circuit_of, run
from temporal import cut, holds, lengths, letter, random_property, random_sequence, spell, suffix

from capdr import Options, verify
from capdr._read.goals import COVER, goals
from capdr._read.verilog.rtl import claims
from witness import InputError

pytestmark = pytest.mark.slow

SIGNALS = ("a", "b", "c", "off")
PORTS = f"input clock, {', '.join(SIGNALS)}"
SETTLED, STEPS, EXACT_STEPS = 30, 60, 7
# slang refuses sequences that match nothing or only the empty word; the rest is our one limit.
REFUSALS = ("sequence", "empty match", "weak operator inside a strong")


def random_word(rng):
    bias = rng.choice([0.3, 0.6, 0.85])

    def letters(count, off):
        chances = {"a": bias, "b": bias, "c": 0.5, "off": off}
        return tuple(
            frozenset(n for n, p in chances.items() if rng.random() < p) for _ in range(count)
        )

    return letters(rng.randrange(4), 0.15), letters(rng.randint(1, 3), 0.03)


def compiled(statements, text):
    body = "".join(
        f"{each} property (@(posedge clock) disable iff (off) {text});" for each in statements
    )
    try:
        return circuit_of(f"{body}\nalways @* assert (1);", PORTS)
    except InputError as error:
        assert any(cause in str(error) for cause in REFUSALS), text
        return None


def enabled_for(word):
    return next((n for n in range(8) if "off" in letter(word, n)), None)


def attempt_holds(formula, word):
    length = enabled_for(word)
    return (
        holds(formula, word) if length is None else not length or holds(formula, cut(word, length))
    )


def first_failure(formula, word, starts):
    for step in range(EXACT_STEPS):
        for start in starts(step):
            rest, length = suffix(word, start), step + 1 - start
            alive = enabled_for(rest) is None or enabled_for(rest) >= length
            if alive and not holds(formula, cut(rest, length)):
                return step
    return None


def steps_of(word):
    """The one undefined input guesses when an attempt has begun to starve."""
    return [
        letter(word, n) | {"$undefined"} if n >= SETTLED else letter(word, n) for n in range(STEPS)
    ]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("once", [False, True])
def test_assertions_and_assumptions_fail_when_the_standard_says(seed, once):
    rng, verdicts = random.Random(2 * seed + once), []
    for _ in range(25):
        text = spell(formula := random_property(rng, rng.randint(0, 3)))
        if not (
            circuit := compiled(
                [f"{'initial ' * once}{each}" for each in ("assert", "assume")], text
            )
        ):
            continue
        sections = circuit.bads[:-1], circuit.constraints, *circuit.justice, circuit.fairness
        bad, allowed, starves, relieved = (
            *sections[:2],
            *(sections[2:] if circuit.justice else ((), ())),
        )
        literals = [
            (*each, default)[0]
            for each, default in ((bad, 0), (allowed, 1), (starves, 0), (relieved, 1))
        ]
        for word in (random_word(rng) for _ in range(6)):
            bads, alloweds, starving, reliefs = zip(
                *run(circuit, steps_of(word), literals), strict=True
            )
            case = text, word
            assert [*bads] == [1 - each for each in alloweds], case
            expected = first_failure(formula, word, lambda step: range(1 if once else step + 1))
            assert next((n for n in range(EXACT_STEPS) if bads[n]), None) == expected, case
            verdict = all(attempt_holds(formula, suffix(word, n)) for n in range(1 if once else 7))
            assert (not any(bads) and not starving[-1]) == verdict, case
            assert (not any(bads) and any(reliefs[SETTLED:])) == verdict, case
            verdicts.append(verdict)
    assert min(verdicts.count(True), verdicts.count(False)) >= 10


@pytest.mark.parametrize("seed", range(3))
def test_a_cover_is_hit_where_its_sequence_first_ends(seed):
    rng, hits = random.Random(seed), 0
    for _ in range(30):
        text = spell(sequence := random_sequence(rng, 3))
        if not (circuit := compiled(["initial cover"], text)):
            continue
        for word in (random_word(rng) for _ in range(6)):
            values = run(circuit, steps_of(word)[:8], [*goals(circuit, COVER).values()])
            limit = 8 if enabled_for(word) is None else enabled_for(word)
            ends = sorted(n - 1 for n in lengths(sequence, word) if 0 < n <= limit)
            assert [n for n, [hit] in enumerate(values) if hit][:1] == ends[:1], (text, word)
            hits += bool(ends)
    assert hits >= 20


def test_a_guessing_monitor_can_fail_as_early_and_no_earlier(monkeypatch):
    monkeypatch.setattr(claims, "_BUDGET_BEFORE_GUESSING", 0)
    rng, steps = random.Random(0), []
    while len(steps) < 40:
        formula, word = random_property(rng, 2), random_word(rng)
        circuit = compiled(["assert"], spell(formula))
        if not circuit or circuit.justice:
            continue
        # The word is imposed on the inputs, and BMC makes the guesses.
        rows = (
            sum(1 << n for n, name in enumerate(SIGNALS) if name in letter(word, step))
            for step in range(EXACT_STEPS)
        )
        imposed = " ##1 ".join(f"{{{', '.join(reversed(SIGNALS))}}} == {row}" for row in rows)
        body = f"initial assume property (@(posedge clock) {imposed});\n"
        body += f"assert property (@(posedge clock) disable iff (off) {spell(formula)});"
        options = Options(jobs=1, engine="bmc", max_depth=EXACT_STEPS - 1)
        result = verify(circuit_of(body, PORTS), options)
        steps.append(len(result.trace()) - 1 if result.verdict == "sat" else None)
        assert steps[-1] == first_failure(formula, word, lambda step: range(step + 1)), (body, word)
    assert len(set(steps)) > 4
