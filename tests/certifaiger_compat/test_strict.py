"""The strict check against exporters that lie, and the division of a check into shares."""

import re
from collections import Counter
from dataclasses import replace
from itertools import count, islice
from random import Random

import pytest
from circuits import counter, enumerated_verdict, random_circuit, random_live_model
from click.testing import CliRunner
from solving import solve
from words import enumerated_word_verdict, parse, random_words

from capdr.cli._check import check
from certifaiger_compat import RejectedError, check_certificate
from certifaiger_compat._mapping import shared_signals
from witness import Circuit
from witness.builder import Builder
from witness.certificate import parse_certificate
from witness.writer import format_aiger


def accepts(model, witness, **settings):
    data = format_aiger(witness, binary=False) if isinstance(witness, Circuit) else witness
    try:
        return bool(check_certificate(model, data, **settings))
    except RejectedError:
        return False


def having(verdict, models, number):
    return islice((m for m in map(models, count()) if enumerated_verdict(m) == verdict), number)


def tied(model, signal, partner):
    """The model in which all that reads the signal reads the partner instead."""

    def rename(literals):
        return [partner ^ x & 1 if x & ~1 == signal else x for x in literals]

    sections = ["nexts", "resets", "lefts", "rights", "outputs", "bads", "constraints", "fairness"]
    renamed = {section: rename(getattr(model, section)) for section in sections}
    return replace(model, justice=[*map(rename, model.justice)], **renamed)


@pytest.mark.parametrize("models", [random_circuit, random_live_model])
def test_an_exporter_that_ties_an_input_down_fools_only_certifaigers_rule(models):
    random, fooled = Random(0), 0
    for model in having("sat", models, 200):
        signal = random.choice(model.inputs or [0])
        partner = random.randrange(signal or 1)
        if enumerated_verdict(narrow := tied(model, signal, partner)) == "sat":
            continue
        witness = parse_certificate(solve(narrow, minimize="none").data, "witness")
        pairs = [pair for pair in shared_signals(narrow, witness) if pair[1] != signal]
        partners = {0: 0} | {theirs: ours for ours, theirs in pairs}
        pairs.append((partners.get(partner & ~1, 0) ^ partner & 1, signal))
        mapping = [f"MAPPING {len(pairs)}", *(f"{ours} {theirs}" for ours, theirs in pairs)]
        lie = replace(witness, comments=[*mapping, *witness.comments])
        fooled += accepts(model, lie)
        assert not accepts(model, lie, strict=True)
    assert fooled >= 5


def test_no_mapping_and_no_intervention_hides_a_fair_loop():
    random, reached = Random(0), Counter()
    for model in having("sat", lambda seed: replace(random_live_model(seed), bads=[]), 100):
        literals, signals = range(2 * model.variable_count), [*model.inputs, *model.latches]
        for _ in range(8):
            stated = [f"{random.choice(literals)} {random.choice(literals)}" for _ in range(3)]
            comments = [f"INTERVENTION {random.randint(0, 3)}", *stated]
            if random.random() < 0.2:
                partners = random.sample(signals, len(signals))
                comments += [f"MAPPING {len(signals)}", *map("{} {}".format, signals, partners)]
            justice = [
                [random.choice([x, x, 1, random.choice(literals)]) for x in (*group, 0)]
                for group in model.justice
            ]
            lie = replace(model, justice=justice, comments=comments, outputs=[])
            with pytest.raises(RejectedError) as rejection:
                check_certificate(model, format_aiger(lie, binary=False), strict=True)
            reached[rejection.value.obligation] += 1
    assert {"Liveness", "Decrease", "Consistent", "Covered"} <= reached.keys()


def test_a_ranking_that_goes_round_in_a_circle_is_rejected():
    """Each of a ring's four states claims to rank above the next."""
    ring = Circuit(input_count=2, nexts=[9, 6], resets=[0, 0], justice=[[1]])
    builder = Builder(ring)
    above = builder.all_of([builder.differ(2, 9) ^ 1, builder.differ(4, 6) ^ 1])
    lie = replace(builder.finish(), justice=[[above]], comments=["INTERVENTION 2", "6 2", "8 4"])
    with pytest.raises(RejectedError, match="Closure"):
        check_certificate(ring, format_aiger(lie, binary=False), strict=True)


@pytest.mark.parametrize("live", [False, True])
def test_no_symbol_of_a_word_witness_hides_a_run(live):
    random, reached = Random(0), set()
    texts = (random_words(seed, live=live) for seed in count())
    for text in islice((t for t in texts if enumerated_word_verdict(parse(t)) == "sat"), 25):
        leaves = re.findall(r"(?m)^(\d+) (?:input|state)", text)

        def named(line, leaves=leaves):
            symbols = [f"={line[1]}"] * 4 + [f"={random.choice(leaves)}", "<0", ""]
            return f"{line[0]} {random.choice(symbols)}".rstrip()

        for _ in range(8):
            lie = re.sub(r"(?m)^(\d+) (?:input|state) \d+$", named, text) + "999 output 4\n"
            with pytest.raises(RejectedError) as rejection:
                check_certificate(parse(text), lie.encode(), strict=True)
            reached.add(rejection.value.obligation)
    assert len(reached) >= 4


@pytest.mark.parametrize("minimize", ["none", "inv-min"])
def test_our_own_witnesses_pass(minimize):
    for model in (*having("unsat", random_circuit, 40), *having("unsat", random_live_model, 20)):
        assert accepts(model, solve(model, minimize=minimize).data, strict=True)


def test_the_command_is_strict_on_request(tmp_path):
    (model := tmp_path / "model.aag").write_text("aag 3 2 0 0 1 1\n2\n4\n6\n6 2 5\n")
    (witness := tmp_path / "lie.aag").write_text("aag 1 1 0 0 0 1\n2\n0\nc\nMAPPING 2\n2 2\n2 4\n")
    assert CliRunner().invoke(check, [str(model), str(witness)]).exit_code == 0
    assert CliRunner().invoke(check, ["--strict", str(model), str(witness)]).exit_code == 3


@pytest.mark.parametrize("shares", [2, 3, 7])
def test_the_shares_together_accept_what_the_whole_accepts(shares):
    random, outcomes = Random(shares), Counter()
    for model in (*having("unsat", random_circuit, 25), *having("unsat", random_live_model, 15)):
        witness = parse_certificate(solve(model, minimize="none").data, "witness")
        for _ in range(4 * bool(witness.lefts)):
            lefts = list(witness.lefts)
            lefts[random.randrange(len(lefts))] ^= 1
            mutant = replace(witness, lefts=lefts)
            parts = [accepts(model, mutant, share=(n, shares)) for n in range(shares)]
            assert all(parts) == accepts(model, mutant)
            outcomes[all(parts), any(parts)] += 1
    assert min(outcomes[True, True], outcomes[False, True]) > 10


def test_the_goals_of_one_obligation_are_dealt_out_in_turn():
    """Each of six latches breaks its own lemma."""
    model = Circuit(input_count=6, nexts=range(2, 14, 2), resets=[0] * 6)
    for lemmas in range(1, 7):
        invariant = f"p cnf 6 {lemmas}\n" + "".join(f"-{n + 1} 0\n" for n in range(lemmas))
        parts = [accepts(model, invariant.encode(), share=(n, 6)) for n in range(6)]
        assert parts.count(False) == lemmas


def test_a_false_trace_or_word_witness_fails_in_one_share():
    words = "1 sort bitvec 1\n2 zero 1\n3 state 1\n4 init 1 3 2\n5 next 1 3 -3\n6 bad 3\n"
    cases = [(counter(2, bad_at=3), "1\nb0\n00\n1\n.\n"), (parse(words), "sat\nb0\n@0\n.\n")]
    for model, text in [*cases, (parse(words), words)]:
        assert [accepts(model, text.encode(), share=(n, 3)) for n in range(3)].count(False) == 1


@pytest.mark.parametrize("share", [(1, 1), (-1, 2), (0, 0)])
def test_a_share_that_does_not_exist_is_an_error(share):
    with pytest.raises(ValueError, match="share must be"):
        check_certificate(Circuit(), b"aag 0 0 0 0 0\n", share=share)
