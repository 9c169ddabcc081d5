"""Which signals a witness shares with its model, by Certifaiger's three rules in their order."""

import re

from certifaiger_compat._rejection import RejectedError
from witness import Circuit
from witness.circuit import TRUE, read_inputs

Pairs = list[tuple[int, int]]

_NUMBER = re.compile(r"\s*(\d{1,10})(?!\d)", re.ASCII)
_PAIR = re.compile(_NUMBER.pattern * 2, re.ASCII)


def shared_signals(model: Circuit, witness: Circuit) -> Pairs:
    """Pairs of a witness literal and the model literal that it stands for."""
    if (pairs := _stated(witness, "MAPPING", "=")) is None:
        inputs = [(each, each) for each in read_inputs(model) if each in witness.inputs]
        return [*inputs, *zip(witness.latches, model.latches, strict=False)]
    return [(_resolve(witness, ours), _resolve(model, theirs)) for ours, theirs in pairs]


def interventions(witness: Circuit) -> Pairs:
    """Pairs of witness literals: the second stands for the first's value in another step."""
    if (pairs := _stated(witness, "INTERVENTION", "<")) is None:
        return [pair for pair in zip(witness.latches, witness.nexts, strict=True) if pair[1] > TRUE]
    return [(_resolve(witness, now), _resolve(witness, later)) for now, later in pairs]


def _stated(witness: Circuit, keyword: str, sign: str) -> Pairs | None:
    pairs = _from_comment(witness, keyword)
    return pairs if pairs is not None else _from_symbols(witness, sign) or None


def _from_comment(witness: Circuit, keyword: str) -> Pairs | None:
    """A line 'KEYWORD n' and n lines of two literals."""
    for start, line in enumerate(witness.comments, 1):
        if line.startswith(f"{keyword} "):
            count = _NUMBER.match(line, len(keyword))
            if not count:
                raise RejectedError("Mapping", f"the {keyword} comment has no count")
            matches = map(_PAIR.match, witness.comments[start : start + int(count[1])])
            pairs = [(int(match[1]), int(match[2])) for match in matches if match]
            if len(pairs) != int(count[1]):
                raise RejectedError("Mapping", f"{keyword} {count[1]} lists {len(pairs)} pairs")
            return pairs
    return None


def _from_symbols(witness: Circuit, sign: str) -> Pairs:
    """Names of inputs and latches in which a literal follows the first such sign."""
    signals = {"i": witness.inputs, "l": witness.latches}
    # `_resolve` takes the file's literals.
    in_file = {ours: theirs for theirs, ours in (witness.renumbering or {}).items()}
    pairs = []
    for (section, position), name in sorted(witness.symbols.items()):
        if section in signals and (match := _NUMBER.match(name.partition(sign)[2])):
            variable = signals[section][position] >> 1
            pairs.append((2 * in_file.get(variable, variable), int(match[1])))
    return pairs


def _resolve(circuit: Circuit, literal: int) -> int:
    variable = literal >> 1
    if circuit.renumbering is not None:
        variable = circuit.renumbering.get(variable, circuit.variable_count)
    if variable >= circuit.variable_count:
        raise RejectedError("Mapping", f"{circuit.name} has no literal {literal}")
    return variable << 1 | literal & 1


def is_one_to_one(model: Circuit, witness: Circuit, pairs: Pairs) -> bool:
    """Then the witness can follow any run of the model, by giving each signal its partner's value.

    A constant, a gate or a repeated signal in a pair would say something about the model, unproved.
    """
    ours = {literal >> 1 for literal, _ in pairs if 0 < literal >> 1 < witness.first_gate}
    theirs = {literal >> 1 for _, literal in pairs if 0 < literal >> 1 < model.first_gate}
    return len(ours) == len(theirs) == len(pairs)
