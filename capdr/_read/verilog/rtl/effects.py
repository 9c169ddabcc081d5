"""Looks through code, and the routines that it calls, for what must not be passed over."""

from pyslang import ast

ALARMS = ("$error", "$fatal")

_Code = ast.Expression | ast.Statement


class _Survey:
    def __init__(self, code: _Code) -> None:
        self.has_assertion = self.has_alarm = self.has_storage = self.assigns = False
        self._routines: list[ast.SubroutineSymbol] = []
        table = {
            ast.ExpressionKind.Assignment: lambda assignment: self._note_target(assignment.left),
            ast.ExpressionKind.Call: self._note_call,
            ast.ExpressionKind.UnaryOp: self._note_operation,
            ast.StatementKind.ImmediateAssertion: self._note_assertion,
            ast.StatementKind.ConcurrentAssertion: self._note_assertion,
            ast.StatementKind.VariableDeclaration: self._note_declaration,
        }
        code.visit(lookup_table=table)
        for routine in self._routines:  # The list grows meanwhile.
            routine.body.visit(lookup_table=table)

    def _note_assertion(self, _: ast.Statement) -> None:
        self.has_assertion = True

    def _note_call(self, call: ast.CallExpression) -> None:
        self.has_alarm |= call.subroutineName in ALARMS
        routine = call.subroutine
        if isinstance(routine, ast.SubroutineSymbol) and routine not in self._routines:
            self._routines.append(routine)

    def _note_declaration(self, declaration: ast.VariableDeclStatement) -> None:
        variable = declaration.symbol
        self.has_storage |= bool(variable.initializer) and variable.lifetime.name == "Static"

    def _note_operation(self, operation: ast.UnaryExpression) -> None:
        if operation.op.name.endswith("crement"):
            self._note_target(operation.operand)

    def _note_target(self, target: ast.Expression) -> None:
        symbol = target.getSymbolReference()
        self.assigns |= not isinstance(symbol, ast.VariableSymbol) or not any(
            symbol.lifetime.name == "Automatic" or symbol is each.returnValVar
            for each in self._routines
        )


def has_checks(code: _Code) -> bool:
    survey = _Survey(code)
    return survey.has_assertion or survey.has_alarm


def has_effects(code: _Code, alarms: bool = True) -> bool:
    """Whether it could check something, or assign more than its routines' scratch space."""
    survey = _Survey(code)
    return survey.has_assertion or survey.assigns or (alarms and survey.has_alarm)


def is_plain(constant: ast.Expression) -> bool:
    """Whether slang's evaluation of it passes over no check and no static variable."""
    survey = _Survey(constant)
    return not (survey.has_assertion or survey.has_alarm or survey.has_storage)
