"""What a design hopes to reach. Each goal is an output of its circuit, marked by its name."""

from witness import Circuit

COVER = "$cover "
ANTECEDENT = "$antecedent "
"""What follows is the name of the assertion."""


def goals(circuit: Circuit, mark: str) -> dict[str, int]:
    """The literal of each goal with the mark, by the rest of its name."""
    named = ((circuit.symbols.get(("o", n), ""), lit) for n, lit in enumerate(circuit.outputs))
    return {name.removeprefix(mark): literal for name, literal in named if name.startswith(mark)}
