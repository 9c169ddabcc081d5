"""`$past` and its kin, and the end of a sequence as a Boolean."""

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.rtl.claims import monitor_ends
from capdr._read.verilog.rtl.clocks import clock_of, global_clocking, sampling_clock
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.text.places import RefusedError

_GLOBAL = "_gclk"
_HISTORIES = ("$past", "$rose", "$fell", "$stable", "$changed")
SAMPLED = ("$sampled", "triggered", *_HISTORIES, *(name + _GLOBAL for name in _HISTORIES))


def sampled_value(process: Process, call: ast.CallExpression) -> Word:
    match call.subroutineName.removesuffix(_GLOBAL):
        case "$sampled":
            with process.sampling(call, process.clock):
                return process.value(call.arguments[0])
        case "$past":
            return _past(process, call)
        case "triggered":
            return monitor_ends(process, call)
    return _change(process, call)


def _optional(call: ast.CallExpression, position: int) -> ast.Expression | None:
    given = call.arguments[position : position + 1]
    return None if not given or isinstance(given[0], ast.EmptyArgumentExpression) else given[0]


def _clock(process: Process, call: ast.CallExpression, position: int) -> Clock:
    if call.subroutineName.endswith(_GLOBAL):
        return clock_of(process, global_clocking(process, call))
    event = _optional(call, position)
    if isinstance(event, ast.ClockingEventExpression):
        return clock_of(process, event.timingControl)
    clock = sampling_clock(process)
    if clock is None:
        raise RefusedError(call, f"{call.subroutineName} has no clock here")
    return clock


def _past(process: Process, call: ast.CallExpression) -> Word:
    clock, ticks, gate = _clock(process, call, 3), _optional(call, 1), _optional(call, 2)
    with process.sampling(call, clock):
        word = process.value(call.arguments[0])
        if gate:
            clock = clock._replace(gate=process.graph.both(clock.gate, process.truth(gate)))
    for _ in range(process.number(ticks) if ticks else 1):
        word = process.hardware.netlist.past(word, clock)
    return word


def _change(process: Process, call: ast.CallExpression) -> Word:
    graph, name, clock = (
        process.graph,
        call.subroutineName.removesuffix(_GLOBAL),
        _clock(process, call, 1),
    )
    with process.sampling(call, clock):
        now = process.value(call.arguments[0])
    if name in ("$rose", "$fell"):
        bit = graph.slice(now, 0)
        falls = name == "$fell"
        return graph.both(bit ^ falls, process.hardware.netlist.past(bit, clock) ^ (not falls))
    return graph.equal(now, process.hardware.netlist.past(now, clock)) ^ (name == "$changed")
