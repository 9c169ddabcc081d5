"""A limit on the work of one part of a job."""

from capdr._system.work import Charge, limited


def within(budget: float, onward: Charge) -> Charge:
    """Passes the work on, and raises ExhaustedError once the budget is spent."""
    spend = limited(budget)

    def charge(work: int) -> None:
        onward(work)
        spend(work)

    return charge
