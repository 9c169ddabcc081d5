"""Lists the members of all scopes, each with the defaults that its scope gives it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from pyslang import ast, syntax
from pyslang.syntax import SyntaxKind, SyntaxNode

from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.process import Context
from capdr._read.verilog.text.places import unsupported

Member = tuple[Context, ast.Symbol]


def members(hardware: Hardware) -> Iterator[Member]:
    """Those of packages come first, and an instance comes before what is in it."""
    top = hardware.design.top
    for unit in hardware.design.compilation.getRoot().compilationUnits:
        yield from _inside(hardware, Context(top, ""), unit)
    for port in top.body.portList:
        for instance in interfaces_of(port) if isinstance(port, ast.InterfacePortSymbol) else ():
            yield from _inside(hardware, Context(instance, f"{instance.name}."), instance.body)
    yield from _inside(hardware, Context(top, ""), top.body)


def interfaces_of(port: ast.InterfacePortSymbol) -> list[ast.InstanceSymbol]:
    pending, found = [port.connection[0]], []
    while pending:
        if isinstance(symbol := pending.pop(), ast.InstanceArraySymbol):
            pending += symbol.elements
        elif isinstance(symbol, ast.InstanceSymbol):
            found.append(symbol)
    return found


def bind_expression(names: ast.Scope, expression: syntax.ExpressionSyntax) -> ast.Expression:
    """Binding an argument is the one way that pyslang offers from syntax to an expression."""
    binder = ast.SystemSubroutine("$bind", ast.SubroutineKind.Function)
    return binder.bindArgument(0, ast.ASTContext(names, ast.LookupLocation.max), expression, [])


def _inside(hardware: Hardware, context: Context, scope: ast.Symbol) -> Iterator[Member]:
    symbols = [*cast(ast.Scope, scope)]
    if symbols and not isinstance(scope, ast.StatementBlockSymbol):
        context = _with_defaults(context, scope, symbols)
    for symbol in symbols:
        yield context, symbol
        inner = replace(context, symbol=symbol)
        match symbol:
            case ast.InstanceSymbol() if symbol in hardware.design.black_boxes:
                pass
            case ast.InstanceSymbol() | ast.CheckerInstanceSymbol():
                _require_own_defaults(context, symbol)
                prefix = f"{hardware.name(symbol)}."
                inner = Context(symbol, prefix, global_clocking=context.global_clocking)
                yield from _inside(hardware, inner, symbol.body)
            case ast.GenerateBlockSymbol() if not symbol.isUninstantiated:
                yield from _inside(
                    hardware, replace(inner, prefix=f"{hardware.name(symbol)}."), symbol
                )
            case (
                ast.InstanceArraySymbol()
                | ast.GenerateBlockArraySymbol()
                | ast.StatementBlockSymbol()
                | ast.PackageSymbol()
            ):
                yield from _inside(hardware, inner, symbol)


def _require_own_defaults(
    context: Context, instance: ast.InstanceSymbol | ast.CheckerInstanceSymbol
) -> None:
    body = instance.body
    definition = body.definition if isinstance(body, ast.InstanceBodySymbol) else body.checker
    nested = definition.syntax.parent.kind is not SyntaxKind.CompilationUnit
    if nested and (context.clocking or context.disable):
        raise unsupported(
            instance, "a nested module or checker under a default clocking or disable"
        )


def _with_defaults(context: Context, scope: ast.Symbol, symbols: list[ast.Symbol]) -> Context:
    """slang checks the defaults, but does not apply them."""
    names = symbols[0].parentScope
    for symbol in symbols:
        if isinstance(symbol, ast.ClockingBlockSymbol):
            keyword = cast(syntax.ClockingDeclarationSyntax, symbol.syntax).globalOrDefault
            if keyword and keyword.valueText == "default":
                context = replace(context, clocking=symbol.event)
            elif keyword:
                context = replace(context, global_clocking=symbol.event)
    if isinstance(scope, ast.GenerateBlockArraySymbol | ast.InstanceArraySymbol):
        return context
    for item in _items(scope.syntax):
        if isinstance(item, syntax.DefaultClockingReferenceSyntax):
            block = cast(ast.ClockingBlockSymbol, names.lookupName(item.name.valueText))
            context = replace(context, clocking=block.event)
        elif isinstance(item, syntax.DefaultDisableDeclarationSyntax):
            context = replace(context, disable=bind_expression(names, item.expr))
    return context


def _items(declaration: SyntaxNode | None) -> Iterator[SyntaxNode]:
    for item in getattr(declaration, "members", ()):
        yield from _items(item) if item.kind is SyntaxKind.GenerateRegion else [item]
