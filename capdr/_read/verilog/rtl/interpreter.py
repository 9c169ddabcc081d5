"""Ties expressions and statements together, as each may contain the other.

Everything that a design executes goes through here, also on constants and as the argument of a
print, so that no assertion and no side effect is lost.
"""

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.rtl.declarations import add_initial_value
from capdr._read.verilog.rtl.expressions import evaluate
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.statements import run
from capdr._read.verilog.rtl.variables import Variable
from witness.circuit import FALSE


class Interpreter(Process):
    def value(self, expression: ast.Expression) -> Word:
        return evaluate(self, expression)

    def execute(self, statement: ast.Statement | None) -> None:
        if statement is not None and self.flow.condition != FALSE:
            run(self, statement)

    def variable(self, symbol: ast.ValueSymbol) -> Variable:
        """Only those of routines and black boxes are not declared yet."""
        if variable := self.locals.get(symbol) or self.hardware.variables.get(symbol):
            return variable
        variable = self.hardware.declare(symbol)
        if symbol.parentScope.isProceduralContext:
            variable.in_routine = True
            add_initial_value(Interpreter(self.hardware, self.context, Kind.INITIAL), variable)
        else:
            variable.is_free = True
        return variable
