"""The clock that an event control names, and delays, which count as shorter than a cycle."""

from pyslang import ast

from capdr._read.verilog.logic.netlist import Clock, Edge
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.text.dialect import STEP
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import TRUE

_SIGNS = {ast.EdgeKind.PosEdge: [0], ast.EdgeKind.NegEdge: [1]}


def events_of(timing: ast.TimingControl) -> list[ast.SignalEventControl]:
    match timing:
        case ast.EventListControl():
            return [event for each in timing.events for event in events_of(each)]
        case ast.SignalEventControl(expr=ast.ArbitrarySymbolExpression(symbol=block)):
            if isinstance(block, ast.ClockingBlockSymbol):
                return events_of(block.event)
        case ast.SignalEventControl():
            return [timing]
    what = (
        "a process that only a delay paces" if "Delay" in timing.kind.name else "this event control"
    )
    raise unsupported(timing, what)


def is_clock(event: ast.SignalEventControl) -> bool:
    """As opposed to an entry in the sensitivity list of combinational logic."""
    return event.edge.name != "None_" or _name(event.expr) in ("$global_clock", STEP)


def clock_of(process: Process, timing: ast.TimingControl) -> Clock:
    edges: list[Edge] = []
    for event in events_of(timing):
        source = event.expr
        if _name(source) == "$global_clock":
            edges += clock_of(process, global_clocking(process, source)).edges
            continue
        with process.sampling(timing, None, apart=False):
            gate = process.truth(event.iffCondition) if event.iffCondition else TRUE
            if _is_step(process, source):
                edges.append(Edge(None, gate))
                continue
            word = process.value(source)
        if event.edge.name == "None_" and process.graph.width(word) > 1:
            raise unsupported(event, "a clock of several bits without posedge or negedge")
        bit = process.graph.slice(word, 0)
        edges += (Edge(bit ^ sign, gate) for sign in _SIGNS.get(event.edge, [0, 1]))
    return Clock(tuple(dict.fromkeys(edges)))


def sampling_clock(process: Process) -> Clock | None:
    """For assertions and sampled values that name none."""
    if process.clock:
        return process.clock._replace(sampled=True)
    default = process.context.clocking
    return clock_of(process, default) if default else None


def ignore_delay(process: Process, timing: ast.TimingControl, waits: bool = False) -> None:
    """If the process `waits` for it, what follows sees other values in a simulator."""
    if not isinstance(timing, ast.DelayControl | ast.Delay3Control):
        raise unsupported(timing, "an event control inside a process")
    if waits and not process.may_wait:
        raise unsupported(timing, "a process that only a delay paces")
    if waits or process.kind is Kind.INITIAL:
        process.delay = timing
    process.hardware.warn_once(timing, "delays are ignored here and below, as in synthesis")


def _name(source: ast.Expression) -> str:
    return source.subroutineName if isinstance(source, ast.CallExpression) else ""


def _is_step(process: Process, source: ast.Expression) -> bool:
    if isinstance(source, ast.ValueExpressionBase):
        return "gclk" in process.hardware.attributes(source.symbol)
    return _name(source) == STEP


def global_clocking(process: Process, call: ast.Expression) -> ast.TimingControl:
    if process.context.global_clocking is None:
        raise RefusedError(call, "no module above this one declares a global clocking")
    return process.context.global_clocking
