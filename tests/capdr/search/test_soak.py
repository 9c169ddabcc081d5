"""Random models through every configuration. docs/certificates.md has the long form."""

import os
from collections import Counter

import pytest
from circuits import enumerated_verdict, random_model
from solving import search, solve
from tools import HAS_REFERENCE_TOOLS, aigsim_accepts, certifaiger_accepts, save

from capdr import Options, read_model
from capdr._certify.certificate import make_certificate
from capdr._certify.minimize.budget import Budget
from capdr._ranking.choice import choose_ranker
from capdr._reduce.reduction import reduce_model
from capdr._run.setup import Setup
from capdr._search.configurations import CONFIGURATIONS
from certifaiger_compat import check_certificate

pytestmark = pytest.mark.slow

CIRCUITS = int(os.environ.get("CAPDR_CIRCUITS", "500"))
BATCH = 250
ON_BITS = {name: each for name, each in CONFIGURATIONS.items() if not name.startswith("word-")}
CHARGES = {"simulation": 1, "bmc-kissat": 14, "bmc-10": 30}  # Engines other than PDR may never end.


def certificates(model, seed, ranker, answered):
    options = Options(jobs=1, seed=seed, ascii_witness=seed % 3 == 0)
    setup, answers = Setup(reduce_model(model), options, ranker), []
    for name, configuration in ON_BITS.items():
        if answer := search(
            setup, configuration, None if name.startswith("pdr") else CHARGES.get(name, 20)
        ):
            answered[name] += 1
            answers += [answer] * (answer not in answers)
    made = [
        make_certificate(setup.reduction, answer, options, Budget() if seed % 5 else None)
        for answer in answers
    ]
    return {(certificate.verdict, certificate.data) for certificate in made}


def test_a_proof_that_folds_to_a_constant_keeps_the_resets_that_it_rests_on():
    model = random_model(1362)
    assert check_certificate(model, solve(model).data) == "unsat"


@pytest.mark.parametrize("first", range(0, CIRCUITS, BATCH))
def test_every_answer_is_right_and_accepted(first, tmp_path, caplog):
    assert HAS_REFERENCE_TOOLS or "CAPDR_CIRCUITS" not in os.environ, "needs the reference tools"
    ranker, answered, file = choose_ranker("learned"), Counter(), tmp_path / "certificate"
    for seed in range(first, min(first + BATCH, CIRCUITS)):
        circuit = random_model(seed)
        expected = enumerated_verdict(circuit)
        model = read_model(path := save(circuit, tmp_path / ("m.aag", "m.aig")[seed % 2]))
        for verdict, data in certificates(model, seed, ranker, answered):
            assert verdict == check_certificate(model, data) == expected, seed
            if HAS_REFERENCE_TOOLS:
                file.write_bytes(data)
                accepts = aigsim_accepts if verdict == "sat" else certifaiger_accepts
                assert accepts(path, file), seed
    assert answered.keys() == ON_BITS.keys()
    assert not caplog.text
