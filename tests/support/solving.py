"""The solving pipeline inside the test's own process, which is quicker than `verify`."""

from itertools import count

from capdr import Options
from capdr._certificate import make_claim
from capdr._minimize.budget import Budget
from capdr._portfolio.configurations import PDR
from capdr._preprocess.reduction import preprocess
from capdr._problem import Problem
from capdr._ranking.choice import choose_ranking
from capdr._task import Task


def solve(model, configuration=PDR, max_charges=None, **options):
    """The engine's claim, or None once it has reported its work `max_charges` times."""
    charges = count()

    def charge(work):
        if next(charges) == max_charges:
            raise TimeoutError

    settings = Options(**options)
    problem = Problem(model, preprocess(model), settings, choose_ranking(settings.ranker))
    task = Task(problem.reduction.circuit, settings, problem.ranking.make, charge)
    try:
        answer = configuration.run(task)
    except TimeoutError:
        return None
    return make_claim(problem, answer, None if settings.minimize == "none" else Budget())
