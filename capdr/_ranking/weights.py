"""The weights of a linear ranker, and their JSON file."""

import hashlib
import json
from collections.abc import Mapping
from itertools import chain
from typing import Any

from capdr._kernel import (
    CTG_FEATURES,
    DECLINE_FEATURES,
    EFFORT_FEATURES,
    OBLIGATION_FEATURES,
    PUSH_FEATURES,
    SUBCUBE_FEATURES,
    TRAITS,
)
from witness import InputError
from witness.json_text import parse_json
from witness.text import printable

RANKER_FORMAT = 3
_READABLE_FORMATS = (1, 2, 3)  # Each only adds names.
FEATURES = {
    "cp1": SUBCUBE_FEATURES,
    "cp2": OBLIGATION_FEATURES,
    "cp3": PUSH_FEATURES,
    "ctg": CTG_FEATURES,
    "effort": EFFORT_FEATURES,
    "decline": DECLINE_FEATURES,
}
_MAX_WEIGHT = 1e9  # Keeps every score finite, and so in a total order.

Weights = Mapping[str, Mapping[str, float]]
"""By choice point and feature. A feature that is left out weighs 0."""


def crossed_names(point: str) -> list[list[str]]:
    """The point's features, and then their products with each trait."""
    names = FEATURES[point]
    return [names, *([f"{name}*{trait}" for name in names] for trait in TRAITS)]


def rows(weights: Weights, point: str) -> list[list[float]]:
    given = weights.get(point, {})
    return [[given.get(name, 0.0) for name in names] for names in crossed_names(point)]


def weights_hash(weights: Weights) -> str:
    plain = {point: {name: float(w) for name, w in each.items()} for point, each in weights.items()}
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()


def format_ranker(weights: Weights, training: Mapping[str, object]) -> str:
    content = {"format": RANKER_FORMAT, "sha256": weights_hash(weights), "weights": weights}
    return json.dumps({**content, "training": training}, indent=1) + "\n"


def parse_ranker(data: bytes, name: str) -> Weights:
    """The hash may be left out, so that weights can be written by hand."""
    content = parse_json(data, name)
    name = printable(name)
    if not isinstance(content, dict) or "format" not in content:
        raise InputError(f"{name}: top level: not a ranker, which has 'format' and 'weights'")
    if content["format"] not in _READABLE_FORMATS:
        found = content["format"]
        raise InputError(f"{name}: format: is {found!r}; this CAPDR reads formats 1 to 3")
    weights = checked_weights(content.get("weights"), name)
    if content.get("sha256", actual := weights_hash(weights)) != actual:
        raise InputError(f"{name}: sha256: does not match the weights, whose hash is {actual}")
    return weights


def checked_weights(weights: Any, name: str) -> Weights:
    if not isinstance(weights, dict):
        raise InputError(f"{name}: weights: expected an object with {', '.join(FEATURES)}")
    for point, features in weights.items():
        place = f"{name}: weights.{printable(point)}"
        if point not in FEATURES or not isinstance(features, dict):
            raise InputError(f"{place}: expected an object under one of {', '.join(FEATURES)}")
        known = {*chain(*crossed_names(point))}
        for feature, weight in features.items():
            if feature not in known:
                raise InputError(f"{place}: there is no feature {feature!r}")
            if type(weight) not in (int, float) or not abs(weight) <= _MAX_WEIGHT:
                raise InputError(f"{place}.{feature}: expected a number within ±{_MAX_WEIGHT:g}")
    return weights
