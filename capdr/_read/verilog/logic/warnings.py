"""Warns where a simulator may disagree about clocks and resets, and where a proof says little."""

import logging
import re
from collections.abc import Iterator

from capdr._read.verilog.logic.domains import Domains
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Netlist, Role
from capdr._read.verilog.logic.substitution import Substitution
from witness.circuit import FALSE, TRUE

_RESET_NAME = re.compile(r"(?i)(?:.*_)?[anp]?(?:rst|reset)_?[nb]?i?(?:_.*)?")
_ACTIVE_LOW = re.compile(r"(?i).*(?:(?:rst|reset)_?[nb]i?(?:_.*)?|\bn_?(?:rst|reset).*)")

_log = logging.getLogger(__name__)


def warn_of_clocking(
    netlist: Netlist, domains: Domains, clocks: list[Clock], cycles: dict[Word, Word]
) -> None:
    resets = dict.fromkeys(reset for clock in clocks for reset in domains.of(clock).resets)
    findings = [
        *_checks(netlist, domains, cycles),
        *_disables(netlist, domains),
        *_resets_without_edge(netlist, domains, clocks),
        *_divided_clocks(netlist, domains, [] if cycles else clocks),
        *_held_resets(netlist, domains, [*resets, *_note_resets(netlist, domains, [*resets])]),
    ]
    for place, text in dict.fromkeys(findings):
        _log.warning("%s: %s", place, text)


_Findings = Iterator[tuple[str, str]]


def _checks(netlist: Netlist, domains: Domains, cycles: dict[Word, Word]) -> _Findings:
    for role, label, place, clock, literal, _ in netlist.checks:
        if clock is None or role in (Role.TRIGGERED, Role.OWED):
            continue
        ticks, resets = domains.of(clock)
        if all(signal in (FALSE, TRUE) and not cycles.get(signal) for signal, _ in ticks):
            yield place, f"the clock of {label} never ticks"
        is_run = role is Role.BAD and not clock.sampled
        if is_run and any(reset and domains.during(reset)(literal) for reset in resets):
            yield place, "this is checked at clock edges; a simulator also runs it at the reset's"


def _disables(netlist: Netlist, domains: Domains) -> _Findings:
    for literal, place in netlist.disables.items():
        if domains.registers([domains.resolve(literal)]):
            yield (
                place,
                "disable iff sees registers as before the edge, and in a simulator as after",
            )


def _resets_without_edge(netlist: Netlist, domains: Domains, clocks: list[Clock]) -> _Findings:
    def declared(wire: Word) -> Word | None:
        return netlist.declared.get(wire, netlist.graph.drivers.get(wire))

    at_start = Substitution(netlist.graph, declared)
    for clock in clocks:
        if clock.block and domains.of(clock).resets and not clock.sampled:
            raw = [signal for signal, _ in clock.edges if signal is not None]
            resets = [each for each in raw if domains.resolve(each) in domains.of(clock).resets]
            if TRUE in map(at_start, resets):
                text = "this reset acts from the start; a simulator may wait for an edge"
                yield clock.block.place, text


def _divided_clocks(netlist: Netlist, domains: Domains, clocks: list[Clock]) -> _Findings:
    def tickers(words: list[Word]) -> set[Word | None]:
        wires = domains.registers(words, through_latches=False)
        return {s for wire in wires for c in domains.clocks(wire) for s, _ in domains.of(c).ticks}

    for clock in clocks:
        own = [signal for signal, _ in domains.of(clock).ticks if signal is not None]
        if not clock.block or clock.sampled or not (earlier := tickers(own) - {*own}):
            continue
        if earlier & tickers([*map(domains.resolve, sorted(clock.block.reads))]):
            text = "a register makes this clock, which samples other registers as they were before"
            yield clock.block.place, f"{text}; in a simulator they have changed by then"


def _note_resets(netlist: Netlist, domains: Domains, asynchronous: list[Word]) -> list[Word]:
    """The inputs that look like resets, active high. A hint may suggest them to the user."""
    known, found = {*asynchronous, *map(domains.resolve, netlist.disables)}, []
    for name in netlist.notes.inputs:
        if name not in netlist.names or netlist.names[name].indices:
            continue
        bit = domains.resolve(netlist.names[name].word)
        if bit in known or bit ^ 1 in known or _RESET_NAME.fullmatch(name):
            is_low = bit not in known and (bit ^ 1 in known or bool(_ACTIVE_LOW.fullmatch(name)))
            netlist.notes.resets.append("!" * is_low + name)
            found.append(bit ^ is_low)
    return found


def _held_resets(netlist: Netlist, domains: Domains, resets: list[Word]) -> _Findings:
    assumptions = [check for check in netlist.checks if check.role is Role.EXCLUDED]
    for reset in dict.fromkeys([*resets, *map(domains.resolve, netlist.disables)]):
        for check in assumptions if reset > TRUE else ():
            if domains.during(reset ^ 1)(check.literal) == TRUE != domains.resolve(check.literal):
                yield check.place, f"{check.label} holds the reset for ever, so proofs say little"
