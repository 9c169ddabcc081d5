"""The system functions and tasks that mean something in hardware, and those that only print."""

from pyslang import ast

from capdr._read.verilog.logic import words
from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.memories import DIGIT_BITS, load_memory
from capdr._read.verilog.rtl.methods import REDUCTIONS, STEPS, reduce_array, step_enumeration
from capdr._read.verilog.rtl.operators import warn_of_two_states
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.signals import width_of
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

FREE_VALUES = ("$anyconst", "$anyseq")
_PRINTS = ("$display", "$write", "$strobe", "$monitor", "$fdisplay", "$fwrite", "$fflush", "$dump")
_REPORTS = ("$info", "$warning", "$timeformat", "$printtimescale")
_ALARMS = ("$error", "$fatal", "$finish", "$stop")
_CHANGES = ("$rose", "$fell", "$stable", "$changed")


def system_function(process: Process, call: ast.CallExpression) -> Word:
    graph, name, arguments = process.graph, call.subroutineName, call.arguments
    if name.startswith(_PRINTS) or name in _REPORTS:
        return []
    if name in _ALARMS:
        return _alarm(process, call)
    if name in DIGIT_BITS:
        return load_memory(process, call)
    if name in FREE_VALUES:
        return free_value(process, call, 1)
    if name in _CHANGES:
        return [_change(process, call)]
    if name in STEPS:
        return step_enumeration(process, call)
    if name in REDUCTIONS:
        return reduce_array(process, call)
    match name:
        case "$signed" | "$unsigned":
            return process.value(arguments[0])
        case "$past":
            return _past(process, call)
        case "$sampled":
            with process.sampling(call, process.clock):
                return process.value(arguments[0])
        case "$initstate":
            return [process.hardware.netlist.first_step]
        case "$countones":
            return words.resize(
                words.count_ones(graph, process.value(arguments[0])), width_of(call)
            )
        case "$onehot" | "$onehot0":
            word = process.value(arguments[0])
            some = graph.any_of(word) if name == "$onehot" else TRUE
            return [graph.both(some, words.at_most_one(graph, word))]
        case "$clog2":
            return _clog2(process, process.value(arguments[0]), width_of(call))
        case "$isunknown" if process.constant(call) is None:
            warn_of_two_states(process, call)
            return [FALSE]
    raise unsupported(call, name if name.startswith("$") else f"the method {name}")


def free_value(process: Process, call: ast.CallExpression, width: int) -> Word:
    wires = process.graph.wires(width)
    if call.subroutineName == "$anyconst":
        process.hardware.connect(call, [(wire, process.hardware.held(wire)) for wire in wires])
    return wires


def _clog2(process: Process, word: Word, width: int) -> Word:
    graph, result = process.graph, [FALSE] * width
    for exponent in range(len(word)):
        exceeds = words.less(graph, words.from_number(1 << exponent, len(word)), word)
        result = words.select(graph, exceeds, words.from_number(exponent + 1, width), result)
    return result


def _alarm(process: Process, call: ast.CallExpression) -> Word:
    """Outside an action block it looks like a check, and is none."""
    name = call.subroutineName
    if not process.reporting:
        if process.kind is Kind.INITIAL and process.flow.condition == TRUE and name != "$finish":
            raise RefusedError(call, f"the design calls {name} as it starts")
        text = f"{name} is ignored; only assertions are checked"
        process.hardware.places.warn(call.sourceRange.start, text)
    return []


def _optional(call: ast.CallExpression, position: int) -> ast.Expression | None:
    given = call.arguments[position : position + 1]
    return None if not given or isinstance(given[0], ast.EmptyArgumentExpression) else given[0]


def _clock(process: Process, call: ast.CallExpression, position: int) -> Clock:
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
            clock = Clock(clock.signal, process.graph.both(clock.gate, process.truth(gate)))
    for _ in range(process.number(ticks) if ticks else 1):
        word = [process.hardware.netlist.past(bit, clock) for bit in word]
    return word


def _change(process: Process, call: ast.CallExpression) -> int:
    graph, name, clock = process.graph, call.subroutineName, _clock(process, call, 1)
    with process.sampling(call, clock):
        now = process.value(call.arguments[0])
    if name in ("$rose", "$fell"):
        falls = name == "$fell"
        return graph.both(
            now[0] ^ falls, process.hardware.netlist.past(now[0], clock) ^ (not falls)
        )
    before = [process.hardware.netlist.past(bit, clock) for bit in now]
    return words.equal(graph, now, before) ^ (name == "$changed")
