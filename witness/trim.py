"""Leaves out of a witness circuit what its proof does not use."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from witness.circuit import Circuit, cone
from witness.part import extract, influence

_BYTES_PER_GATE = 3
_BYTES_PER_LATCH = 6
_BYTES_PER_PAIR = 10
_INPUTS_PER_BYTE = 100  # They take no room in a binary file, but checkers pay for each.


def trim(
    witness: Circuit, model: Circuit, interventions: Sequence[tuple[int, int]] = ()
) -> Circuit:
    """Drops unread gates, and also inputs and latches if that outweighs the mapping it takes.

    Only latches that a property or a constraint reads, directly or through reset functions, need
    a next value. Those that merely feed these next values become inputs. Precondition: signals map
    by position. The interventions become a comment, in the new numbering.
    """
    witness = replace(witness, outputs=[*chain(*interventions)])
    claims = [*witness.bads, *witness.constraints, *witness.outputs]
    claims += chain(*witness.justice, witness.fairness)
    first_latch = witness.input_count + 1
    # With resets in the place of next values, the cone of influence is that of the first step.
    at_reset = influence(replace(witness, nexts=witness.resets), claims)
    latches = [variable for variable in at_reset if first_latch <= variable < witness.first_gate]
    claims += [witness.resets[latch - first_latch] for latch in latches]
    nexts = [witness.nexts[latch - first_latch] for latch in latches]
    leaves, gates = cone(witness, claims + nexts)
    live_leaves, live_gates = cone(witness, [*claims, *witness.nexts, *witness.resets])
    last_input = max((leaf for leaf in live_leaves if leaf < first_latch), default=0)

    saved = _BYTES_PER_GATE * (len(live_gates) - len(gates)) + last_input // _INPUTS_PER_BYTE
    saved += _BYTES_PER_LATCH * (witness.latch_count - len(latches))
    # A mapping would tie the witness to a numbering that Certifaiger cannot read.
    if saved <= _BYTES_PER_PAIR * (len(leaves) + 1) or model.renumbering is not None:
        every_latch = range(first_latch, witness.first_gate)
        return _state_interventions(
            extract(witness, range(1, last_input + 1), every_latch, live_gates)
        )

    inputs = sorted(set(leaves).difference(latches))
    pairs = []
    for position, leaf in enumerate([*inputs, *latches], 1):
        signals, index = (
            (model.inputs, leaf - 1) if leaf < first_latch else (model.latches, leaf - first_latch)
        )
        if index < len(signals):
            pairs.append(f"{2 * position} {signals[index]}")
    comments = [f"MAPPING {len(pairs)}", *pairs, *witness.comments]
    return _state_interventions(
        replace(extract(witness, inputs, latches, gates), comments=comments)
    )


def _state_interventions(witness: Circuit) -> Circuit:
    """They have travelled as outputs. Even none must be stated, as Certifaiger has a default."""
    if not witness.justice:
        return witness
    pairs = [*map("{} {}".format, witness.outputs[::2], witness.outputs[1::2])]
    comments = [f"INTERVENTION {len(pairs)}", *pairs, *witness.comments]
    return replace(witness, outputs=(), comments=comments)
