"""The solving pipeline inside the test's own process, which is quicker than `verify`."""

from itertools import count

from capdr import Options
from capdr._certify.certificate import make_certificate
from capdr._certify.lifting import is_minimizable
from capdr._certify.minimize.budget import Budget
from capdr._ranking.choice import choose_ranker
from capdr._reduce.step import Context
from capdr._run.job import Job, Line, run_job
from capdr._run.setup import Setup, prepare
from capdr._search.recipes import RECIPES

UNCOUNTED = Context(lambda work: None)


def setup_of(model, **options):
    settings = Options(**options)
    return Setup(model, prepare(model), settings, choose_ranker(settings.ranker))


def solve(model, recipe="pdr", max_charges=None, **options):
    """The job's certificate, or None once it has reported its work `max_charges` times."""
    setup = setup_of(model, **options)
    if not (found := search(setup, recipe, max_charges)):
        return None
    budget = Budget() if setup.options.minimize != "none" and is_minimizable(*found) else None
    return make_certificate(*found, setup.options, budget)


def search(setup, recipe, max_charges=None):
    """The job's stack and answer. The recipe may be given by name."""
    charges = count()

    def charge(work):
        if next(charges) == max_charges:
            raise TimeoutError

    try:
        return run_job(Job(RECIPES.get(recipe, recipe), setup.options.seed), setup, Line(charge))
    except TimeoutError:
        return None
