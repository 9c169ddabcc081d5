"""The clock that an event control names."""

from pyslang import ast

from capdr._read.verilog.logic.netlist import GLOBAL_CLOCK, Clock
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.text.dialect import STEP
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import TRUE

_EDGES = {ast.EdgeKind.PosEdge: 0, ast.EdgeKind.NegEdge: 1}


def events_of(timing: ast.TimingControl) -> list[ast.SignalEventControl]:
    match timing:
        case ast.EventListControl():
            return [event for each in timing.events for event in events_of(each)]
        case ast.SignalEventControl(expr=ast.ArbitrarySymbolExpression(symbol=block)):
            if isinstance(block, ast.ClockingBlockSymbol):
                return events_of(block.event)
        case ast.SignalEventControl():
            return [timing]
    raise unsupported(timing, "a delay" if "Delay" in timing.kind.name else "this event control")


def is_clock(event: ast.SignalEventControl) -> bool:
    """As opposed to an entry in the sensitivity list of combinational logic."""
    return event.edge.name != "None_" or isinstance(event.expr, ast.CallExpression)


def clock_of(process: Process, timing: ast.TimingControl) -> Clock:
    event, *others = events_of(timing)
    source = event.expr
    if others:
        raise unsupported(timing, "a clock of several events")
    if isinstance(source, ast.CallExpression) and source.subroutineName == "$global_clock":
        return clock_of(process, _global_clocking(process, source))
    with process.sampling(timing, None):
        gate = process.truth(event.iffCondition) if event.iffCondition else TRUE
        if _is_step(process, source):
            return Clock(GLOBAL_CLOCK.signal, gate)
        if event.edge not in _EDGES:
            raise unsupported(event, "a clock without posedge or negedge")
        return Clock(process.value(source)[0] ^ _EDGES[event.edge], gate)


def sampling_clock(process: Process) -> Clock | None:
    """For assertions and sampled values that name none."""
    default = process.context.clocking
    return process.clock or (clock_of(process, default) if default else None)


def _is_step(process: Process, source: ast.Expression) -> bool:
    if isinstance(source, ast.ValueExpressionBase):
        return "gclk" in process.hardware.attributes(source.symbol)
    return isinstance(source, ast.CallExpression) and source.subroutineName == STEP


def _global_clocking(process: Process, call: ast.Expression) -> ast.TimingControl:
    if process.context.global_clocking is None:
        raise RefusedError(call, "no module above this one declares a global clocking")
    return process.context.global_clocking
