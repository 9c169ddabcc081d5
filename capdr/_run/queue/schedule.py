"""Picks the table for a run, and fits it to the options."""

import math
from collections.abc import Sequence
from dataclasses import replace

from capdr._options import Options
from capdr._read.goals import NOTES, goals
from capdr._run.queue.tables import words
from capdr._run.queue.tables.liveness import LIVENESS
from capdr._run.queue.tables.row import Row
from capdr._run.queue.tables.safety import SAFETY
from capdr._run.setup import Setup
from capdr._search.recipes import RECIPES
from capdr._tuning.assertions import FIRST_SHARE
from witness import WordModel


def schedule(setup: Setup) -> list[Row]:
    options = setup.options
    if options.engine in RECIPES:
        return [_allowed(Row(1, 1, options.engine), options)]
    table: Sequence[Row] = SAFETY
    if setup.model.justice:
        table = LIVENESS
    elif isinstance(setup.model, WordModel):
        table = words.choose(setup)
    # However many rows have ended or wait for a step, no core is left idle.
    spares = [Row(math.inf, 1, table[0].recipes, patience=0.25)] * setup.cores
    if goals(setup.model, NOTES) and not setup.model.justice:  # It was made of a design.
        table = [*table, Row(1, FIRST_SHARE, "kind-each")]
    return [row for row in (_allowed(each, options) for each in (*table, *spares)) if row.recipes]


def _allowed(row: Row, options: Options) -> Row:
    names = row.recipes.split()
    if options.auxiliary != "none":
        names = ["pdr-xor" if name == "pdr" else name for name in names]
    names = [name for name in names if RECIPES[name].over_latches or not options.invariant]
    pool = row.pool if names[:1] == row.recipes.split()[:1] else None
    return replace(row, recipes=" ".join(names), pool=pool)
