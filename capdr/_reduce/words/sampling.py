"""Random runs of a model without arrays, from which steps guess what may always hold."""

from collections.abc import Sequence
from random import Random
from typing import cast

from capdr._reduce.step import Context
from capdr._reduce.words.recast import run_values
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.memory import Frame

Column = Sequence[int]


def sample(model: WordModel, watched: Sequence[int], runs: int, context: Context) -> list[Column]:
    """The values of each watched node, after the first step. Constraints may be broken."""
    random, rows = Random(0), []
    leaves = [(leaf, model.nodes[leaf].width) for leaf in (*model.inputs, *model.states)]
    for run in range(runs):
        # An enable or a reset must stay on in some runs, and off in others.
        bias = {leaf: random.choice((0.1, 0.5, 0.9)) for leaf, _ in leaves}
        most = tuned.BITS_OF_SMALL_SAMPLES if run % 3 == 2 else None
        frames: list[Frame] = [
            {
                leaf: random.getrandbits(min(width, most or width))
                if width > 1
                else int(random.random() < bias[leaf])
                for leaf, width in (leaves[: len(model.inputs)] if step else leaves)
            }
            for step in range(tuned.STEPS_PER_SAMPLED_RUN)
        ]
        rows += [*run_values(model, frames, watched, context)][1:]
    return cast(list[Column], [*zip(*rows, strict=True)])
