"""Makes registers, latches, logic and initial values of `always` and `initial` blocks."""

from pyslang import ast

from capdr._read.verilog.logic.netlist import Clock, Write
from capdr._read.verilog.rtl.clocks import clock_of, events_of, is_clock
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.interpreter import Interpreter
from capdr._read.verilog.rtl.process import Context, Kind, Process
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE


def add_initial(hardware: Hardware, context: Context, block: ast.ProceduralBlockSymbol) -> None:
    process, initial = Interpreter(hardware, context, Kind.INITIAL), hardware.netlist.initial
    process.execute(block.body)
    for wire, (condition, value) in process.outcome().items():
        if condition != TRUE:
            earlier = initial[wire] if wire in initial else hardware.graph.wire()
            value = hardware.graph.select(condition, value, earlier)
        initial[wire] = value


def add_always(hardware: Hardware, context: Context, block: ast.ProceduralBlockSymbol) -> None:
    body, events = block.body, []
    if isinstance(body, ast.TimedStatement):
        if not isinstance(body.timing, ast.ImplicitEventControl):
            events = events_of(body.timing)
        body = body.stmt
    if not any(map(is_clock, events)):
        _add_logic(Interpreter(hardware, context, Kind.COMBINATIONAL), block, body, events)
    elif all(map(is_clock, events)):
        _add_registers(hardware, context, block, body, events)
    else:
        raise unsupported(block, "a process that waits for both edges and levels")


def _add_logic(
    process: Process, block: ast.Symbol, body: ast.Statement, events: list[ast.SignalEventControl]
) -> None:
    """Where no path assigns a variable, it holds its value."""
    hardware, graph = process.hardware, process.graph
    if any(event.iffCondition for event in events):
        raise unsupported(block, "iff without an edge")
    watched = [bit for event in events for bit in process.value(event.expr)]
    listed = set(process.inputs)
    process.execute(body)
    outcome, runs = process.outcome(), TRUE
    if events and process.inputs - listed - outcome.keys():
        text = "the sensitivity list is incomplete, so the process may miss a change"
        hardware.places.warn(block.location, text)
        # A simulator runs it only when a listed signal changes, and its hardware always does.
        changes = [graph.differ(bit, graph.latch(bit, FALSE, "listed")) for bit in watched]
        runs = graph.any_of([*changes, hardware.netlist.first_step, graph.wire()])
    hardware.claim_for_process(block, outcome, clocked=False)
    for wire, (condition, value) in outcome.items():
        if (condition := graph.both(condition, runs)) != TRUE:
            value = graph.select(condition, value, hardware.held(wire))
        graph.drivers[wire] = value


def _add_registers(
    hardware: Hardware,
    context: Context,
    block: ast.Symbol,
    body: ast.Statement,
    events: list[ast.SignalEventControl],
) -> None:
    probe = Interpreter(hardware, context, Kind.RESET)
    clocks = [*dict.fromkeys(clock_of(probe, event) for event in events)]
    resets = _resets(probe, body, clocks)
    if len(clocks) != len(resets) + 1:
        raise RefusedError(block, "all edges but one must be resets, which the process tests first")
    [clock] = (each for each in clocks if each not in resets)
    process = Interpreter(hardware, context, Kind.CLOCKED, clock)
    process.execute(body)
    outcome, registers = process.outcome(), hardware.netlist.registers
    hardware.claim_for_process(block, outcome, clocked=True)
    for wire, (condition, value) in outcome.items():
        registers[wire].writes.append(Write(clock, condition, value))
    for active in resets.values():
        process = Interpreter(hardware, context, Kind.RESET, clock)
        process.flow.assign(active & ~1, TRUE, TRUE ^ active & 1)
        process.execute(body)
        edge = hardware.graph.both(active, hardware.graph.latch(active, FALSE, "reset") ^ 1)
        for wire, (condition, value) in process.outcome().items():
            if wire in outcome and value != wire:
                # The process runs at the reset's edge. For a constant, its level says the same.
                lasts = condition == TRUE and value <= TRUE
                acts = active if lasts else hardware.graph.both(edge, condition)
                registers[wire].resets.append((acts, value))


def _resets(probe: Process, body: ast.Statement, clocks: list[Clock]) -> dict[Clock, int]:
    """The edges whose signals the leading chain of `if` and `else if` tests, and their literals."""
    resets: dict[Clock, int] = {}
    statement = _sole_statement(body)
    while len(resets) + 1 < len(clocks) and isinstance(statement, ast.ConditionalStatement):
        probe.inputs.clear()
        probe.truth(statement.conditions[0].expr)
        tested = {c: c.signal for c in clocks if c.signal and c.signal & ~1 in probe.inputs}
        if not tested or any(clock.gate != TRUE for clock in tested):
            break
        resets |= tested
        statement = _sole_statement(statement.ifFalse)
    return resets


def _sole_statement(statement: ast.Statement | None) -> ast.Statement | None:
    """Apart from declarations, prints and assertions, which leave a reset nothing to do."""
    if isinstance(statement, ast.BlockStatement):
        return _sole_statement(statement.body)
    if isinstance(statement, ast.StatementList):
        acting = [each for each in statement.list if _assigns(each)]
        return _sole_statement(acting[0]) if len(acting) == 1 else None
    return statement


def _assigns(statement: ast.Statement) -> bool:
    found: list[ast.Expression] = []

    def note_call(call: ast.CallExpression) -> None:
        if not call.isSystemCall:
            found.append(call)

    def note_step(operation: ast.UnaryExpression) -> None:
        if operation.op.name.endswith("crement"):
            found.append(operation)

    kinds = ast.ExpressionKind
    table = {kinds.Assignment: found.append, kinds.Call: note_call, kinds.UnaryOp: note_step}
    statement.visit(lookup_table=table)
    return bool(found)
