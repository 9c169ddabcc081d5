"""Holds the assertions that slang has elaborated against the processes that we have run.

slang's own walk finds them, so a scope or a process that ours has missed shows here.
"""

from pyslang import ast

from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.text.places import RefusedError


def audit(hardware: Hardware) -> None:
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
