import random
from dataclasses import replace

from circuits import enumerated_verdict, random_circuit
from solving import solve

from capdr._search.bounded.assertions import ASSERTIONS
from capdr._system.work import GaveUpError
from certifaiger_compat import check_certificate


def test_induction_on_each_assertion_agrees_with_enumeration():
    verdicts = []
    for seed in range(60):
        model = random_circuit(seed)
        extra = random.Random(seed).randrange(2 * model.variable_count)
        model = replace(model, bads=[*model.properties, *[extra] * (seed % 2)])
        try:
            certificate = solve(model, ASSERTIONS)
        except GaveUpError:
            continue
        verdicts.append(check_certificate(model, certificate.data, strict=True))
        assert verdicts[-1] == enumerated_verdict(model)
    assert min(verdicts.count("sat"), verdicts.count("unsat")) >= 10
