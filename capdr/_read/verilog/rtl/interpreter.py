"""Ties expressions and statements together, as each may contain the other."""

from pyslang import ast

from capdr._read.verilog.logic.words import Word
from capdr._read.verilog.rtl.audit import assertions_in
from capdr._read.verilog.rtl.expressions import evaluate
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.statements import run
from witness.circuit import FALSE


class Interpreter(Process):
    def value(self, expression: ast.Expression) -> Word:
        return evaluate(self, expression)

    def execute(self, statement: ast.Statement | None) -> None:
        if statement is None:
            return
        if self.flow.condition == FALSE:
            self.skip(statement)
        else:
            run(self, statement)

    def skip(self, statement: ast.Statement | None) -> None:
        if statement and self.kind is not Kind.RESET and statement not in self.hardware.settled:
            self.hardware.settled.update([statement, *assertions_in(statement)])
