"""The stages' parts that `runscripts` trains and tests with. Unlike `capdr`, this is not stable."""

from capdr._certify.lifting import lift_to_base
from capdr._certify.minimize.apply import minimize
from capdr._certify.minimize.budget import Budget
from capdr._kernel import (
    TRAITS,
    Cube,
    Features,
    LemmaIndex,
    LemmaSet,
    ProofState,
    System,
    TwoSteps,
    die_with_parent,
)
from capdr._options import MAX_SEED, Objective, Options, parse_objective
from capdr._ranking.choice import RankerChoice, bundled_for, choose_ranker
from capdr._ranking.fixed import BaselineRanker
from capdr._ranking.ranker import SHARED_WITH_PARENT, CtgFacts, MakeRanker, Ranker
from capdr._ranking.weights import FEATURES, Weights, format_ranker
from capdr._reduce.bits.folding import Folded
from capdr._reduce.counterexample import Counterexample
from capdr._reduce.proof import Proof
from capdr._reduce.stack import Stack
from capdr._reduce.step import Context
from capdr._run.job import Job, Line, run_job
from capdr._run.replay.replayer import replay
from capdr._run.setup import Setup, prepare
from capdr._search.pdr.engine import PAPER, Pdr, PdrSettings
from capdr._search.recipes import RECIPES
from capdr._search.task import Answer, Task
from capdr._system.cgroups import usable_cores
from capdr._system.work import Charge, GaveUpError, Meter, Record, limited

__all__ = [
    "FEATURES",
    "MAX_SEED",
    "PAPER",
    "RECIPES",
    "SHARED_WITH_PARENT",
    "TRAITS",
    "Answer",
    "BaselineRanker",
    "Budget",
    "Charge",
    "Context",
    "Counterexample",
    "CtgFacts",
    "Cube",
    "Features",
    "Folded",
    "GaveUpError",
    "Job",
    "LemmaIndex",
    "LemmaSet",
    "Line",
    "MakeRanker",
    "Meter",
    "Objective",
    "Options",
    "Pdr",
    "PdrSettings",
    "Proof",
    "ProofState",
    "Ranker",
    "RankerChoice",
    "Record",
    "Setup",
    "Stack",
    "System",
    "Task",
    "TwoSteps",
    "Weights",
    "bundled_for",
    "choose_ranker",
    "die_with_parent",
    "format_ranker",
    "lift_to_base",
    "limited",
    "minimize",
    "parse_objective",
    "prepare",
    "replay",
    "run_job",
    "usable_cores",
]
