"""Makes registers, latches and logic of `always` blocks."""

from functools import cache

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Block, Clock, Role, Write
from capdr._read.verilog.logic.words import Words
from capdr._read.verilog.rtl.clocks import clock_of, events_of, is_clock
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.interpreter import Interpreter
from capdr._read.verilog.rtl.process import Context, Kind, Process
from capdr._read.verilog.rtl.variables import Drive, Source, Variable
from capdr._read.verilog.text.places import unsupported
from witness.circuit import TRUE

_Bits = dict[Variable, int]
"""A mask for each variable."""


def add_always(hardware: Hardware, context: Context, block: ast.ProceduralBlockSymbol) -> None:
    body, events, is_implicit = block.body, [], False
    process = Interpreter(hardware, context, Kind.COMBINATIONAL)
    if isinstance(body, ast.TimedStatement):
        is_implicit, process.may_wait = isinstance(body.timing, ast.ImplicitEventControl), True
        events = [] if is_implicit else events_of(body.timing)
        if events and all(map(is_clock, events)):
            _add_registers(process, block, body)
            return
        body = body.stmt
    if any(map(is_clock, events)):
        raise unsupported(block, "a process that waits for both edges and levels")
    if any(event.iffCondition for event in events):
        raise unsupported(block, "iff without an edge")
    _add_logic(process, block, body, events, is_implicit)


def _add_registers(process: Process, block: ast.Symbol, body: ast.TimedStatement) -> None:
    hardware, graph, place = process.hardware, process.graph, process.hardware.places.of(block)
    clock = Clock(clock_of(process, body.timing).edges, block=(run := Block(place)), sampled=False)
    process.kind, process.clock = Kind.CLOCKED, clock
    process.execute(body.stmt)
    blocking = {each.wire: each for each, *_ in process.assignments(deferred=False)}
    hardware.blocks.append((run, blocking))
    for variable, low, enable, value in process.outcome():
        variable.drives.append(Drive(Source.CLOCKED, place, low, value, enable, clock))
        run.writes.append(Write(clock, enable, value))
    for memory in dict.fromkeys(memory for memory, _ in process.ports):
        if len(clock.edges) > 1:
            hardware.flatten(memory)
        ports = [port for late in (False, True) for port in process.ports.get((memory, late), ())]
        hardware.netlist.memories.setdefault(memory.wire, []).append(ports)
    run.reads.update(graph.slice(v.wire, *bits) for v, *bits in process.reads if not v.dimensions)


def _add_logic(
    process: Process,
    block: ast.Symbol,
    body: ast.Statement,
    events: list[ast.SignalEventControl],
    is_implicit: bool,
) -> None:
    """Where no path assigns a variable, it holds its value."""
    hardware, graph, place = process.hardware, process.graph, process.hardware.places.of(block)
    watched, listed = [], dict[Variable, int]()
    for event in events:
        watched.append(process.value(event.expr))
        # Only a signal that is listed as such wakes the process at each of its changes.
        if all(graph.nodes[graph.origin(w)[0] >> 1].op == "wire" for w in graph.parts(watched[-1])):
            listed = _union(listed, _read(process))
        process.reads.clear()
    checks, first_check = hardware.netlist.checks, len(hardware.netlist.checks)
    process.execute(body)
    outcome, runs = process.outcome(), TRUE
    assigned = _bits([(variable, low, graph.width(value)) for variable, low, _, value in outcome])
    if events and _exceeds(_read(process), _union(listed, assigned)):
        text = "the sensitivity list is incomplete, so the process may miss a change"
        hardware.places.warn(block.location, text)
        # A simulator runs it only when a listed value changes, and its hardware always does.
        changes = [graph.equal(word, hardware.netlist.hold(word)) ^ 1 for word in watched]
        runs = graph.any_of([*changes, hardware.netlist.first_step, graph.wire()])
        for n, check in enumerate(checks[first_check:], first_check):
            if check.role is Role.EXCLUDED:
                checks[n] = check._replace(literal=graph.both(check.literal, runs))
    if is_implicit and any(not variable.in_routine for variable in assigned):
        _warn_of_implicit_list(process, block, assigned)
    read = _read(process)
    for variable, low, enable, value in outcome:
        width, is_latch = graph.width(value), (enable := graph.both(enable, runs)) != TRUE
        if read.get(variable, 0) >> low & (1 << width) - 1:
            own = graph.slice(variable.wire, low, width)
            kept = holding(graph, value, own, hardware.held(variable, low, width))
            if kept == value:
                text = (
                    f"{variable.symbol.name} is read before it is assigned, and has its new value"
                )
                hardware.places.warn(block.location, f"{text}; in a simulator it may have the old")
            value, is_latch = kept, is_latch or kept != value
        if is_latch and not variable.in_routine:
            value = graph.select(enable, value, hardware.held(variable, low, width))
            value = graph.node("latch", width, (value,))
        variable.drives.append(Drive(Source.LOGIC, place, low, value))


def holding(graph: Words, value: Word, own: Word, held: Word) -> Word:
    """A path that gives a variable the value that it has tells a latch to hold, and is no loop."""

    @cache
    def rewritten(word: Word, low: int) -> Word:
        op, width, args, _, _ = graph.nodes[word >> 1]
        if word == graph.slice(own, low, width):
            return graph.slice(held, low, width)
        if op == "ite" and not word & 1:
            return graph.select(args[0], rewritten(args[1], low), rewritten(args[2], low))
        if op != "concat":
            return word
        parts = []
        for part in graph.parts(word):
            parts.append(rewritten(part, low))
            low += graph.width(part)
        return graph.concat(parts)

    return rewritten(value, 0)


def _warn_of_implicit_list(process: Process, block: ast.Symbol, assigned: _Bits) -> None:
    """`@*` waits for the variables that the process itself names, and does not run at the start."""
    named: set[ast.Symbol] = set()
    kinds, warn = ast.ExpressionKind, process.hardware.places.warn
    table = dict.fromkeys(
        [kinds.NamedValue, kinds.HierarchicalValue], lambda e: named.add(e.symbol)
    )
    hidden = [v for (v, _, _), hides in process.reads.items() if hides and not v.in_routine]
    if not hidden and any(variable not in assigned for variable, _, _ in process.reads):
        return
    block.visit(lookup_table=table)
    if missed := [each.symbol.name for each in hidden if each.symbol not in named]:
        text = f"only a routine reads {missed[0]}, so a simulator's @* misses its changes"
        warn(block.location, f"{text}; here it is logic")
    elif not any(_can_wake(process, symbol, assigned) for symbol in named):
        warn(
            block.location, "this @* reads nothing, so a simulator never runs it; here it is logic"
        )


def _can_wake(process: Process, symbol: ast.Symbol, assigned: _Bits) -> bool:
    if isinstance(symbol, ast.ModportPortSymbol):
        return True
    variable = (
        process.hardware.variables.get(symbol) if isinstance(symbol, ast.ValueSymbol) else None
    )
    return variable is not None and variable not in assigned


def _read(process: Process) -> _Bits:
    return _bits([bits for bits in process.reads if not bits[0].in_routine])


def _bits(pieces: list[tuple[Variable, int, int]]) -> _Bits:
    masks: _Bits = {}
    for variable, low, width in pieces:
        masks[variable] = masks.get(variable, 0) | (1 << width) - 1 << low
    return masks


def _union(left: _Bits, right: _Bits) -> _Bits:
    return left | {variable: mask | left.get(variable, 0) for variable, mask in right.items()}


def _exceeds(bits: _Bits, allowed: _Bits) -> bool:
    return any(mask & ~allowed.get(variable, 0) for variable, mask in bits.items())
