"""Which signals a witness shares with its model, by Certifaiger's three rules in their order."""

import logging
import re

from certifaiger_compat._rejection import RejectedError
from witness import Circuit

Pairs = list[tuple[int, int]]

_log = logging.getLogger("capdr.checker")
_NUMBER = re.compile(r"\s*(\d{1,10})(?!\d)", re.ASCII)
_PAIR = re.compile(_NUMBER.pattern * 2, re.ASCII)


def shared_signals(model: Circuit, witness: Circuit) -> Pairs:
    """Pairs of a witness literal and the model literal that it stands for."""
    pairs = _from_comment(witness)
    if pairs is None:
        pairs = _from_symbols(witness)
        if not pairs:
            inputs = zip(witness.inputs, model.inputs, strict=False)
            return [*inputs, *zip(witness.latches, model.latches, strict=False)]
    pairs = [(_resolve(witness, ours), _resolve(model, theirs)) for ours, theirs in pairs]
    if not _is_one_to_one(model, witness, pairs):
        _log.warning(
            "%s does not map inputs and latches one to one; like Certifaiger, the check takes "
            "that mapping on trust, although it may rule out behaviours of the model",
            witness.name,
        )
    return pairs


def _from_comment(witness: Circuit) -> Pairs | None:
    """A line 'MAPPING n' and n lines 'witness-literal model-literal'."""
    for start, line in enumerate(witness.comments, 1):
        if line.startswith("MAPPING "):
            count = _NUMBER.match(line, len("MAPPING "))
            if not count:
                raise RejectedError("Mapping", "the MAPPING comment has no count")
            matches = map(_PAIR.match, witness.comments[start : start + int(count[1])])
            pairs = [(int(match[1]), int(match[2])) for match in matches if match]
            if len(pairs) != int(count[1]):
                raise RejectedError("Mapping", f"MAPPING {count[1]} lists {len(pairs)} pairs")
            return pairs
    return None


def _from_symbols(witness: Circuit) -> Pairs:
    """Names of inputs and latches whose first '=' is followed by a model literal."""
    pairs = []
    for section, signals in (("i", witness.inputs), ("l", witness.latches)):
        for position, signal in enumerate(signals):
            name = witness.symbols.get((section, position), "")
            if match := _NUMBER.match(name.partition("=")[2]):
                pairs.append((signal, int(match[1])))
    return pairs


def _resolve(circuit: Circuit, literal: int) -> int:
    variable = literal >> 1
    if circuit.renumbering is not None:
        variable = circuit.renumbering.get(variable, circuit.variable_count)
    if variable >= circuit.variable_count:
        raise RejectedError("Mapping", f"{circuit.name} has no literal {literal}")
    return variable << 1 | literal & 1


def _is_one_to_one(model: Circuit, witness: Circuit, pairs: Pairs) -> bool:
    ours = {literal >> 1 for literal, _ in pairs if 0 < literal >> 1 < witness.first_gate}
    theirs = {literal >> 1 for _, literal in pairs if 0 < literal >> 1 < model.first_gate}
    return len(ours) == len(theirs) == len(pairs)
