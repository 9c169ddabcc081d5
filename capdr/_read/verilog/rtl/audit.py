"""Holds the assertions that slang has elaborated against those in the netlist.

slang's own walk finds them, so a scope or a process that ours has missed shows here.
"""

from pyslang import ast

from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.text.places import RefusedError


def assertions_in(node: ast.Symbol | ast.Statement) -> list[ast.Statement]:
    """Without those in subroutines, which count where they are called."""
    found: list[ast.Statement] = []

    def skip_if_unused(block: ast.GenerateBlockSymbol) -> ast.VisitAction:
        return ast.VisitAction.Skip if block.isUninstantiated else ast.VisitAction.Advance

    table: dict[object, object] = {
        ast.StatementKind.ImmediateAssertion: found.append,
        ast.StatementKind.ConcurrentAssertion: found.append,
        ast.SymbolKind.Subroutine: lambda _: ast.VisitAction.Skip,
        ast.SymbolKind.GenerateBlock: skip_if_unused,
    }
    node.visit(lookup_table=table)
    return found


def audit(hardware: Hardware) -> None:
    elaborated = assertions_in(hardware.design.top)
    if lost := [statement for statement in elaborated if statement not in hardware.settled]:
        counts = f"{len(lost)} of the design's {len(elaborated)} assertions, assumptions and covers"
        raise RefusedError(lost[0], f"the circuit would lack {counts}, this one first")
