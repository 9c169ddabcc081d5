"""Whether minimising a checked certificate, and checking it again, is worth the time."""

from dataclasses import replace

from capdr._certify.certificate import Certificate
from capdr._certify.minimize.budget import Budget
from capdr._tuning import certificates as tuned
from witness import Circuit


def may_shrink(first: Certificate, base: Circuit, method: str, budget: Budget) -> bool:
    """A method that the user has chosen always runs. The default begins by pruning once more."""
    is_tiny = first.size <= tuned.LITERALS_OF_A_TINY_PROOF
    is_tiny &= base.variable_count > tuned.VARIABLES_OF_A_LARGE_MODEL
    at_stake = tuned.BYTES_SAVED_PER_LITERAL * first.size / max(1, len(first.data))
    is_tiny |= _is_large_word_witness(first) and at_stake < 1 - tuned.BYTES_WORTH_A_COSTLY_CHECK
    return method != "inv-min" or (first.pruning_work < budget.work and not is_tiny)


def smaller(first: Certificate, minimized: Certificate, method: str) -> Certificate:
    """The first stands unless minimising has gained enough to pay for a second check."""
    saves_bytes = len(minimized.data) <= tuned.BYTES_WORTH_A_COSTLY_CHECK * len(first.data)
    halves_literals = 2 * minimized.size <= first.size
    budget, is_worth_it = minimized.minimized, True
    if _is_large_word_witness(first):
        is_worth_it = saves_bytes
    elif method == "inv-min" and budget and budget.spent >= budget.work:
        is_worth_it = saves_bytes or halves_literals  # The checker has the same hard questions.
    if minimized.size < first.size and is_worth_it:
        return minimized
    return replace(first, minimized=budget)


def _is_large_word_witness(certificate: Certificate) -> bool:
    """Such a one is mostly the model's own logic."""
    data = certificate.data
    return data[:1].isdigit() and len(data) > tuned.BYTES_OF_A_LARGE_WORD_WITNESS
