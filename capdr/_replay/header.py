"""The first and the last line of a log."""

import hashlib
import json
import math
from collections.abc import Sequence
from typing import Any

import pysat

from capdr._certificate import Claim
from capdr._problem import Problem
from capdr._version import __version__
from witness import Circuit
from witness._circuit import literal_array

LOG_FORMAT = 2
LOGGED_OPTIONS = (
    "seed",
    "backend",
    "max_depth",
    "minimize",
    "auxiliary",
    "ascii_witness",
    "invariant",
)

encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def circuit_hash(circuit: Circuit) -> str:
    """Of the logic alone, whatever its file's format, names and comments."""
    digest = hashlib.sha256()
    sections: Sequence[Sequence[int]] = (
        [circuit.input_count],
        *(circuit.nexts, circuit.resets, circuit.lefts, circuit.rights),
        *(circuit.properties, circuit.constraints),
    )
    for section in sections:
        digest.update(literal_array([len(section)]) + literal_array(section))
    return digest.hexdigest()


def header(problem: Problem) -> dict[str, Any]:
    """All but the engine's name."""
    model = problem.model
    return {
        "capdr-replay": LOG_FORMAT,
        "versions": {"capdr": __version__, "python-sat": pysat.__version__},
        "model": {"name": model.name, "sha256": model.sha256, "circuit": circuit_hash(model)},
        "preprocessed": circuit_hash(problem.reduction.circuit),
        "options": {name: getattr(problem.options, name) for name in LOGGED_OPTIONS},
        "ranker": problem.ranking.name,
        "weights": problem.ranking.weights,
    }


def footer(claim: Claim) -> dict[str, Any]:
    budget = claim.minimized
    return {
        "verdict": claim.verdict,
        "certificate": hashlib.sha256(claim.certificate).hexdigest(),
        "minimized": budget is not None,
        "halt": None if budget is None or budget.halt == math.inf else budget.halt,
    }
