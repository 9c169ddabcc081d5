"""The stages' parts that `runscripts` trains and tests with. Unlike `capdr`, this is not stable."""

from capdr._certify.clause_proofs import literal_count, restore
from capdr._certify.minimize.apply import minimize, minimize_whole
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
from capdr._ranking.choice import BUNDLED, RankerChoice, choose_ranker
from capdr._ranking.fixed import BaselineRanker
from capdr._ranking.ranker import SHARED_WITH_PARENT, CtgFacts, MakeRanker, Ranker
from capdr._ranking.weights import FEATURES, Weights, format_ranker
from capdr._reduce.reduction import reduce_model
from capdr._reduce.steady import views
from capdr._run.replay.replayer import replay
from capdr._run.setup import Setup
from capdr._search.answer import Answer, ClauseProof, Counterexample
from capdr._search.configurations import CONFIGURATIONS
from capdr._search.pdr.engine import Pdr, PdrSettings
from capdr._search.task import Record
from capdr._system.cgroups import usable_cores
from capdr._system.work import Charge, GaveUpError, Meter, limited

__all__ = [
    "BUNDLED",
    "CONFIGURATIONS",
    "FEATURES",
    "MAX_SEED",
    "SHARED_WITH_PARENT",
    "TRAITS",
    "Answer",
    "BaselineRanker",
    "Budget",
    "Charge",
    "ClauseProof",
    "Counterexample",
    "CtgFacts",
    "Cube",
    "Features",
    "GaveUpError",
    "LemmaIndex",
    "LemmaSet",
    "MakeRanker",
    "Meter",
    "Objective",
    "Options",
    "Pdr",
    "PdrSettings",
    "ProofState",
    "Ranker",
    "RankerChoice",
    "Record",
    "Setup",
    "System",
    "TwoSteps",
    "Weights",
    "choose_ranker",
    "die_with_parent",
    "format_ranker",
    "limited",
    "literal_count",
    "minimize",
    "minimize_whole",
    "parse_objective",
    "reduce_model",
    "replay",
    "restore",
    "usable_cores",
    "views",
]
