"""A recipe is a stack of steps and an engine. These are the steps that most recipes begin with.

A step that does not apply is left out, so one recipe serves every kind of model.
"""

from dataclasses import dataclass

from capdr._reduce.bits.first_cycle import FIRST_CYCLE
from capdr._reduce.bits.reduction import REDUCE
from capdr._reduce.live.counting import COUNT_HITS
from capdr._reduce.live.saving import SAVE_FOR_BUGS, SAVE_FOR_PROOFS
from capdr._reduce.live.stabilisers import STABILISE
from capdr._reduce.step import Step
from capdr._reduce.words.arrays import FLATTEN
from capdr._reduce.words.blasting import BLAST
from capdr._reduce.words.programs.assignments import ASSIGN
from capdr._reduce.words.rewriting import REWRITE
from capdr._search.task import Engine


@dataclass(frozen=True)
class Recipe:
    name: str
    steps: tuple[Step, ...]
    engine: Engine
    over_latches: bool = False
    """Whether its proofs are clauses over latches, which can be written as DIMACS."""
    unrolls: bool = False
    """Whether it takes ever more memory, and so gets a quota."""
    backend: str | None = None
    """In place of the user's choice."""


TO_BITS = REWRITE, ASSIGN, FLATTEN, BLAST, FIRST_CYCLE, REDUCE
"""These make the problem that all jobs of a run share."""
FOR_BUGS = *TO_BITS, SAVE_FOR_BUGS
FOR_PROOFS = *TO_BITS, STABILISE, SAVE_FOR_PROOFS
COUNTED = *TO_BITS, STABILISE, COUNT_HITS  # Unlike saving, it takes proofs with their own latches.
