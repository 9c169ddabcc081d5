"""A design's goals, and facts about its checks. Each is an output, marked by its name."""

from witness.models import Model

COVER = "$cover "
ANTECEDENT = "$antecedent "
"""What follows is the name of the assertion."""
CLOCKED = "$clocked "
"""A constant, for each assertion, assumption and cover that has a clock."""
GUESSED = "$guessed "
"""A constant, for each assertion whose monitor can overlook a failure on any one run."""
NOTES = "$design="
"""A constant. What follows is described in `notes.py`."""


def is_remark(name: str) -> bool:
    """Whether the output of this name is there for its name alone."""
    return name.startswith((CLOCKED, GUESSED, NOTES))


def goals(model: Model, mark: str) -> dict[str, int]:
    """The literal or node of each goal with the mark, by the rest of its name."""
    named = ((model.symbols.get(("o", n), ""), goal) for n, goal in enumerate(model.outputs))
    return {name.removeprefix(mark): goal for name, goal in named if name.startswith(mark)}
