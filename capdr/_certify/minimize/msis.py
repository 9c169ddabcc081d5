"""A minimal safe inductive subset, after Ivrii, Gurfinkel and Belov (FMCAD 2014)."""

from collections.abc import Iterator

from capdr._certify.minimize.feasible import feasible_subset
from capdr._certify.minimize.supports import Supports
from capdr._kernel import Cube, TwoSteps
from capdr._system.work import Charge


def msis(steps: TwoSteps, lemmas: list[Cube], charge: Charge) -> Iterator[list[Cube]]:
    """Necessary lemmas, a feasible subset around them, necessary ones again, and the exact step."""
    necessary = Supports(steps, lemmas, charge).find_necessary()
    yield (lemmas := feasible_subset(steps, sorted(lemmas, key=len), charge, necessary=necessary))
    supports = Supports(steps, lemmas, charge)
    supports.find_necessary()
    yield from supports.delete_all_possible()
