"""The system functions and tasks that mean something in hardware, and those that only print."""

from pathlib import Path

from pyslang import ast

from capdr._read.verilog.logic import words
from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.operators import warn_of_two_states
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.selections import fixed_wires
from capdr._read.verilog.rtl.signals import indices, width_of
from capdr._read.verilog.text.memory_file import read_memory_file
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

FREE_VALUES = ("$anyconst", "$anyseq")
_PRINTS = ("$display", "$write", "$strobe", "$monitor", "$fdisplay", "$fwrite", "$fflush", "$dump")
_REPORTS = ("$info", "$warning", "$timeformat", "$printtimescale")
_ALARMS = ("$error", "$fatal", "$finish", "$stop")
_CHANGES = ("$rose", "$fell", "$stable", "$changed")
_DIGIT_BITS = {"$readmemb": 1, "$readmemh": 4}


def system_function(process: Process, call: ast.CallExpression) -> Word:
    graph, name, arguments = process.graph, call.subroutineName, call.arguments
    if name.startswith(_PRINTS) or name in _REPORTS:
        return []
    if name in _ALARMS:
        return _alarm(process, call)
    if name in _DIGIT_BITS:
        return _load_memory(process, call)
    if name in FREE_VALUES:
        return free_value(process, call, 1)
    if name in _CHANGES:
        return [_change(process, call)]
    match name:
        case "$signed" | "$unsigned":
            return process.value(arguments[0])
        case "$past":
            return _past(process, call)
        case "$sampled":
            with process.sampling(process.clock):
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
    raise unsupported(call, name)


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
    with process.sampling(clock):
        word = process.value(call.arguments[0])
        if gate:
            clock = Clock(clock.signal, process.graph.both(clock.gate, process.truth(gate)))
    for _ in range(process.number(ticks) if ticks else 1):
        word = [process.hardware.past(bit, clock) for bit in word]
    return word


def _change(process: Process, call: ast.CallExpression) -> int:
    graph, name, clock = process.graph, call.subroutineName, _clock(process, call, 1)
    with process.sampling(clock):
        now = process.value(call.arguments[0])
    if name in ("$rose", "$fell"):
        falls = name == "$fell"
        return graph.both(now[0] ^ falls, process.hardware.past(now[0], clock) ^ (not falls))
    before = [process.hardware.past(bit, clock) for bit in now]
    return words.equal(graph, now, before) ^ (name == "$changed")


def _load_memory(process: Process, call: ast.CallExpression) -> Word:
    name, (file, memory, *limits) = call.subroutineName, call.arguments
    array, text = memory.left, process.constant(file)
    if process.kind is not Kind.INITIAL or text is None:
        raise unsupported(call, f"{name} outside an initial block, or without a constant name,")
    if not array.type.arrayElementType.isIntegral:
        raise unsupported(call, f"{name} into an array of several dimensions")
    wires, order = fixed_wires(process, array), indices(array.type)[::-1]
    size, bounds = len(wires) // len(order), [*map(process.number, limits)]
    first, last = [*bounds, *(min(order), max(order))[len(bounds) :]]
    if first not in order or last not in order:
        raise RefusedError(call, f"the range of {name} is outside the memory")
    step = 1 if first <= last else -1
    path = _find(process, call, str(text.convertToStr().value))
    for address, digits in read_memory_file(
        path, _DIGIT_BITS[name], range(first, last + step, step)
    ):
        padded = digits.ljust(size, digits[-1] if digits[-1] in "xz" else "0")[:size]
        start = order.index(address) * size
        for wire, bit in zip(
            wires[start : start + size], process.hardware.signals.word(padded), strict=True
        ):
            process.flow.assign(wire, TRUE, bit)
    return []


def _find(process: Process, call: ast.CallExpression, name: str) -> Path:
    """In the working directory, or else beside the source."""
    source = Path(process.hardware.places.at(call.sourceRange.start))
    for path in (Path(name), source.parent / name):
        if path.is_file():
            return path
    raise RefusedError(call, f"cannot find the file '{name}'")
