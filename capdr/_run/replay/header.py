"""The first and the last line of a log."""

import base64
import hashlib
import json
import math
from collections.abc import Sequence
from typing import Any

import pysat

from capdr._certify.certificate import Certificate
from capdr._certify.lifting import base_depth
from capdr._run.setup import Setup
from capdr._version import __version__
from witness import Circuit
from witness.circuit import fair_groups, literal_array

LOG_FORMAT = 3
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
        *(circuit.properties, circuit.constraints, *fair_groups(circuit)),
    )
    for section in sections:
        digest.update(literal_array([len(section)]) + literal_array(section))
    return digest.hexdigest()


def header(setup: Setup) -> dict[str, Any]:
    """All but what concerns the job."""
    model, stack = setup.model, setup.stack
    circuit = circuit_hash(stack.problem_at(base_depth(stack) - 1))
    return {
        "capdr-replay": LOG_FORMAT,
        "versions": {"capdr": __version__, "python-sat": pysat.__version__},
        "model": {"name": model.name, "sha256": model.sha256, "circuit": circuit},
        "preprocessed": circuit_hash(stack.problem),
        "options": {name: getattr(setup.options, name) for name in LOGGED_OPTIONS},
        "objective": setup.options.objective,
        "ranker": setup.ranker.name,
        "weights": setup.ranker.weights,
    }


def footer(certificate: Certificate, work: int) -> dict[str, Any]:
    budget = certificate.minimized
    return {
        "verdict": certificate.verdict,
        "certificate": hashlib.sha256(certificate.data).hexdigest(),
        "bytes": base64.b64encode(certificate.data).decode(),
        "work": work,
        "minimized": budget is not None,
        "seed": budget.seed if budget else 0,
        "halt": None if budget is None or budget.halt == math.inf else budget.halt,
    }
