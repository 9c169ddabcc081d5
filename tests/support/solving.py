"""The solving pipeline inside the test's own process, which is quicker than `verify`."""

from itertools import count

from capdr import Options
from capdr._certificate import make_claim
from capdr._portfolio.configurations import PDR
from capdr._preprocess.reduction import preprocess


def solve(model, configuration=PDR, max_charges=None, **options):
    """The engine's claim, or None once it has reported its work `max_charges` times."""
    charges = count()

    def charge(work):
        if next(charges) == max_charges:
            raise TimeoutError

    settings = Options(**options)
    reduction = preprocess(model)
    try:
        answer = configuration.run(reduction.circuit, settings, charge)
    except TimeoutError:
        return None
    return make_claim(model, reduction, answer, settings)
