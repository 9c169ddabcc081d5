"""The solving pipeline inside the test's own process, which is quicker than `verify`."""

from itertools import count

from capdr import Options
from capdr._certify.certificate import is_minimizable, make_certificate
from capdr._certify.minimize.budget import Budget
from capdr._ranking.choice import choose_ranker
from capdr._reduce.reduction import reduce_model
from capdr._run.setup import Setup
from capdr._search.configurations import PDR


def solve(model, configuration=PDR, max_charges=None, **options):
    """The engine's certificate, or None once it has reported its work `max_charges` times."""
    settings = Options(**options)
    setup = Setup(reduce_model(model), settings, choose_ranker(settings.ranker))
    answer = search(setup, configuration, max_charges)
    budget = Budget() if settings.minimize != "none" and is_minimizable(answer) else None
    return answer and make_certificate(setup.reduction, answer, settings, budget)


def search(setup, configuration, max_charges):
    charges = count()

    def charge(work):
        if next(charges) == max_charges:
            raise TimeoutError

    try:
        return configuration.run(setup.task(charge))
    except TimeoutError:
        return None
