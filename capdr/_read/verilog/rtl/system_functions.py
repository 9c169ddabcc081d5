"""The system functions and tasks that mean something in hardware, and those that only print."""

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.assertions import add_alarm
from capdr._read.verilog.rtl.effects import ALARMS, has_effects
from capdr._read.verilog.rtl.matching import unknown_bits
from capdr._read.verilog.rtl.memories import DIGIT_BITS, load_memory
from capdr._read.verilog.rtl.methods import REDUCTIONS, STEPS, reduce_array, step_enumeration
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.sampled_values import SAMPLED, sampled_value
from capdr._read.verilog.rtl.signals import width_of
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE, TRUE

FREE_VALUES = ("$anyconst", "$anyseq")
_PRINTS = ("$display", "$write", "$strobe", "$monitor", "$fdisplay", "$fwrite", "$fflush", "$dump")
_REPORTS = ("$info", "$warning", "$timeformat", "$printtimescale", *ALARMS)
_ENDS = ("$finish", "$stop")


def system_function(process: Process, call: ast.CallExpression) -> Word:
    graph, name, arguments = process.graph, call.subroutineName, call.arguments
    if is_print(name) or name in _ENDS:
        return _report(process, call)
    if name in DIGIT_BITS:
        return load_memory(process, call)
    if name in FREE_VALUES:
        return free_value(process, call, 1)
    if name in SAMPLED:
        return sampled_value(process, call)
    if name in STEPS:
        return step_enumeration(process, call)
    if name in REDUCTIONS:
        return reduce_array(process, call)
    match name:
        case "$signed" | "$unsigned":
            return process.value(arguments[0])
        case "$initstate":
            return process.hardware.netlist.first_step
        case "$countones":
            return graph.resize(graph.count_ones(_ones(process, arguments[0])), width_of(call))
        case "$countbits":
            return graph.resize(graph.count_ones(_chosen_bits(process, call)), width_of(call))
        case "$onehot" | "$onehot0":
            word = _ones(process, arguments[0])
            some = graph.is_set(word) if name == "$onehot" else TRUE
            return graph.solid(graph.both(some, graph.at_most_one(word)))
        case "$clog2":
            return _clog2(process, process.value(arguments[0]), width_of(call))
        case "$isunknown":
            return graph.is_set(unknown_bits(process, call, process.value(arguments[0])))
    raise unsupported(call, name if name.startswith("$") else f"the method {name}")


def is_print(name: str) -> bool:
    return name.startswith(_PRINTS) or name in _REPORTS


def free_value(process: Process, call: ast.CallExpression, width: int) -> Word:
    wire = process.graph.wire(width)
    if call.subroutineName == "$anyconst":
        process.graph.drivers[wire] = process.hardware.netlist.hold(wire)
    return wire


def _ones(process: Process, expression: ast.Expression) -> Word:
    return process.graph.solid(process.value(expression))


def _chosen_bits(process: Process, call: ast.CallExpression) -> Word:
    """Those that are what one of the other arguments of `$countbits` is."""
    graph, hardware, (subject, *controls) = process.graph, process.hardware, call.arguments
    word = process.value(subject)
    width, unknown, chosen = graph.width(word), hardware.unknown.of(word), graph.like(word, 0)
    for bit in (graph.slice(process.value(control), 0) for control in controls):
        if hardware.unknown.visible(bit) == TRUE:
            floats, asked = hardware.floating.of(word), hardware.floating.visible(bit)
            found = floats if asked else graph.both(unknown_bits(process, call, word), floats ^ 1)
        else:
            found = graph.both(graph.differ(word, graph.spread(bit, width)) ^ 1, unknown ^ 1)
        chosen = graph.either(chosen, found)
    return chosen


def _clog2(process: Process, word: Word, width: int) -> Word:
    graph = process.graph
    result = graph.zero(width)
    for exponent in range(graph.bounds(word)[1].bit_length()):
        exceeds = graph.less(graph.like(word, 1 << exponent), word)
        result = graph.select(exceeds, graph.constant(width, exponent + 1), result)
    return result


def _report(process: Process, call: ast.CallExpression) -> Word:
    name = call.subroutineName
    if not name.startswith(("$strobe", "$monitor", "$dump")):
        for argument in call.arguments:
            _run_effects(process, argument)
    if name in ALARMS and not process.reporting:
        add_alarm(process, call)
    elif name in _ENDS and not process.reporting:
        text = f"{name} is ignored, so what comes after it is checked too"
        process.hardware.places.warn(call.sourceRange.start, text)
    return FALSE


def _run_effects(process: Process, argument: ast.Expression) -> None:
    """Its value is only printed, so it may be one that no hardware has, such as `$time`."""
    if not has_effects(argument):
        return
    if isinstance(argument, ast.CallExpression) and argument.subroutineName == "$sformatf":
        for each in argument.arguments:
            _run_effects(process, each)
    else:
        process.value(argument)
