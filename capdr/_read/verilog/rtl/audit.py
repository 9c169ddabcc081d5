"""Holds what slang has found against what we have."""

from pyslang import ast

from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.interpreter import Interpreter
from capdr._read.verilog.rtl.process import Kind
from capdr._read.verilog.rtl.scopes import Member
from capdr._read.verilog.rtl.signals import word_of
from capdr._read.verilog.text.places import RefusedError


def audit(hardware: Hardware) -> None:
    """slang's own walk finds the assertions, so a scope or a process that ours has missed shows."""

    def skip_if(condition: bool) -> ast.VisitAction:
        return ast.VisitAction.Skip if condition else ast.VisitAction.Advance

    def refuse(statement: ast.Statement) -> None:
        raise RefusedError(statement, "the circuit would lack this assertion, assumption or cover")

    kinds = ast.SymbolKind
    table: dict[object, object] = {
        ast.StatementKind.ImmediateAssertion: refuse,
        ast.StatementKind.ConcurrentAssertion: refuse,
        kinds.Subroutine: lambda _: ast.VisitAction.Skip,  # It counts where it is called.
        kinds.ProceduralBlock: lambda block: skip_if(block in hardware.executed),
        kinds.GenerateBlock: lambda block: skip_if(block.isUninstantiated),
        kinds.Instance: lambda instance: skip_if(instance in hardware.design.black_boxes),
    }
    hardware.design.top.visit(lookup_table=table)


def audit_parameters(hardware: Hardware, found: list[Member]) -> None:
    """slang's evaluator loses the sign of a packed value that a pattern fills.

    So if the design has such a pattern, its parameters are evaluated a second time.
    """
    patterns: list[ast.Expression] = []
    kinds = [kind for kind in ast.ExpressionKind if kind.name.endswith("AssignmentPattern")]
    hardware.design.compilation.getRoot().visit(lookup_table=dict.fromkeys(kinds, patterns.append))
    if not any(each.type.isIntegral and each.type.isSigned for each in patterns):
        return
    for context, symbol in found:
        if (
            isinstance(symbol, ast.ParameterSymbol)
            and symbol.initializer
            and symbol.type.isIntegral
        ):
            process, checks = Interpreter(hardware, context, Kind.INITIAL), hardware.netlist.checks
            count, ours = len(checks), process.value(symbol.initializer)
            del checks[count:]
            theirs = word_of(hardware.graph, symbol, symbol.value)
            if theirs in hardware.graph.values and ours != theirs:
                cause = "slang loses the sign of an assignment pattern here; use a concatenation"
                raise RefusedError(symbol, cause)
