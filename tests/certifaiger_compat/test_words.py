"""The checker on BTOR2 certificates."""

from collections import Counter
from itertools import count, islice
from random import Random

import pytest
from solving import solve
from words import (
    btorsim_accepts,
    cerbtora_accepts,
    enumerated_word_verdict,
    needs_word_tools,
    parse,
    random_words,
)

from certifaiger_compat import RejectedError, check_certificate
from witness import InputError

SORTS = "1 sort bitvec 1\n2 sort bitvec 2\n"
# Counts by two from 0 while the input is true. It never shows 3, but it shows 2.
EVENS = SORTS + (
    "3 zero 2\n4 state 2\n5 init 2 4 3\n6 input 1\n7 constd 2 2\n8 add 2 4 7\n9 ite 2 6 8 4\n"
    "10 next 2 4 9\n"
)
SAFE = EVENS + "11 redand 1 4\n12 bad 11\n"
UNSAFE = EVENS + "11 eq 1 4 7\n12 bad 11\n"
WITNESS = EVENS + "11 slice 1 4 0 0\n12 bad 11\n"


def judge(model, certificate):
    return check_certificate(parse(model), certificate.encode())


def test_certificates_written_by_hand():
    assert judge(SAFE, WITNESS) == "unsat"
    assert judge(SAFE, WITNESS.replace("state 2", "state 2 =4").replace("input 1", "input 1 =6"))
    assert judge(UNSAFE, "sat\nb0\n#0\n0 00 count\n@0\n0 1 go\n#1\n0 10\n@1\n.\n") == "sat"


@pytest.mark.parametrize(
    ("model", "certificate", "cause"),
    [
        (SAFE, WITNESS.replace("3 zero", "3 one"), "Reset fails"),
        (SAFE, WITNESS + "13 constraint 6\n", "Reset fails"),
        (SAFE, WITNESS.replace("2 4 9", "2 4 4"), "Transition fails"),
        (UNSAFE, WITNESS, "Safety fails"),
        (SAFE, WITNESS.replace("5 init 2 4 3\n", ""), "Base fails"),
        (UNSAFE, UNSAFE, "Inductive fails"),
        (SAFE, WITNESS.replace("state 2", "state 2 =6"), "another sort"),
        (SAFE, WITNESS.replace("state 2", "state 2 =8"), "=8 names no input or state"),
        (SAFE, WITNESS + "13 input 1 =6\n14 input 1 =6\n", "the same signal"),
        (EVENS + "11 justice 1 6\n", EVENS, "Liveness fails"),
        (EVENS + "11 justice 1 6\n", EVENS + "11 input 1 <0\n12 justice 1 11\n", "names no output"),
        (UNSAFE, "sat\nb0\n@0\n0 1\n.\n", "ends without raising b0"),
        (UNSAFE, "sat\nb1\n@0\n.\n", "no property b1"),
        (UNSAFE, "sat\nb0\n#0\n0 10\n@0\n.\n", "Reset fails"),
        (UNSAFE, "sat\nb0\n@0\n#1\n0 10\n@1\n.\n", "Transition fails"),
        (UNSAFE + "13 constraint 6\n", "sat\nb0\n@0\n0 1\n@1\n.\n", "c0 is false in step 1"),
        (EVENS + "11 justice 1 6\n", "sat\nj0\n@0\n0 1\n.\n", "none of the earlier ones"),
        (EVENS + "11 justice 1 6\n", "sat\nj0\n@0\n0 1\n@1\n.\n", "false in every step from 1"),
    ],
)
def test_rejections(model, certificate, cause):
    with pytest.raises(RejectedError, match=cause):
        judge(model, certificate)


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        ("aag 0 0 0 0 0\n", "line 1: not a witness or a trace in BTOR2"),
        ("sat\n\n@0\n.\n", "line 3: expected a property"),
        ("sat\nb0\n@1\n.\n", "line 3: expected '@0'"),
        ("sat\nb0\n@0\n1 1\n.\n", "line 4: the position is 1, but this part has 1"),
        ("sat\nb0\n@0\n0 11\n.\n", "line 4: position 0 needs a value of 1 digits"),
        ("sat\nb0\n@0\n0 [*] 1\n.\n", "line 4: position 0 needs a value of 1 digits"),
        ("sat\nb0\n@0\n0 1\n", "line 5: the file ends"),
    ],
)
def test_malformed_traces(certificate, message):
    with pytest.raises(InputError, match=f"^certificate: {message}"):
        judge(UNSAFE, certificate)


def mutate(certificate, random):
    """Takes a line out, or negates its last operand."""
    lines = certificate.splitlines()
    words = lines[n := random.randrange(len(lines))].split()
    is_assignment = lines[0] == "sat" and words[0].isdigit()
    if is_assignment or words[1:2] in (["init"], ["next"], ["constraint"]):
        lines[n : n + 1] = []
    elif len(words) > 3 and words[1] in ("and", "or", "ite", "eq", "add"):
        lines[n] = " ".join([*words[:-1], str(-int(words[-1]))])
    return "\n".join([*lines, ""])


@needs_word_tools
@pytest.mark.slow
@pytest.mark.parametrize("verdict", ["sat", "unsat"])
def test_agreement_on_mutated_certificates(verdict, tmp_path):
    random, outcomes = Random(0), Counter()
    texts = (random_words(seed, portable=True) for seed in count())
    fitting = (text for text in texts if enumerated_word_verdict(parse(text)) == verdict)
    for text in islice(fitting, 200 if verdict == "sat" else 25):
        (model := tmp_path / "model.btor2").write_text(text)
        certificate = solve(parse(text)).data.decode()
        for mutant in sorted({mutate(certificate, random) for _ in range(12)} - {certificate}):
            try:
                accepted = judge(text, mutant) == verdict
            except RejectedError:
                accepted = False
            except InputError:
                continue
            (path := tmp_path / "mutant").write_text(mutant)
            theirs = btorsim_accepts if verdict == "sat" else cerbtora_accepts
            assert accepted == theirs(model, path), (text, mutant)
            outcomes[accepted] += 1
    assert min(outcomes[True], outcomes[False]) >= 3
