"""Which instances make up the design: black boxes, and the binds of unused modules."""

import re
from collections.abc import Container

from pyslang import ast
from pyslang.syntax import BindDirectiveSyntax, SyntaxKind

from capdr._read.design import Design
from capdr._read.verilog.text.places import Places

_PATH = re.compile(r"[A-Za-z_][\w$]*(?:\[\d+\])*(?:\.[A-Za-z_][\w$]*(?:\[\d+\])*)*", re.ASCII)
# Beside binds, a module of binds may hold only what has no behaviour.
_DECLARATIONS = (
    SyntaxKind.BindDirective,
    SyntaxKind.EmptyMember,
    SyntaxKind.PackageImportDeclaration,
    SyntaxKind.ParameterDeclarationStatement,
    SyntaxKind.TimeUnitsDeclaration,
    SyntaxKind.TypedefDeclaration,
)


def instances_in(symbol: ast.Symbol, boxes: Container[ast.Symbol] = ()) -> list[ast.InstanceSymbol]:
    """Without the black boxes and what is in them."""
    found: list[ast.InstanceSymbol] = []

    def note(instance: ast.InstanceSymbol) -> ast.VisitAction:
        if instance in boxes:
            return ast.VisitAction.Skip
        found.append(instance)
        return ast.VisitAction.Advance

    symbol.visit(lookup_table={ast.SymbolKind.Instance: note})
    return found


def unused_modules(
    compilation: ast.Compilation, boxes: Container[ast.Symbol] = ()
) -> list[ast.Symbol]:
    tops = compilation.getRoot().topInstances
    used = {instance.definition.name for top in tops for instance in instances_in(top, boxes)}
    ports = (port for top in tops for port in top.body.portList)
    used |= {
        p.interfaceDef.name
        for p in ports
        if isinstance(p, ast.InterfacePortSymbol) and p.interfaceDef
    }
    return [each for each in compilation.getDefinitions() if each.name not in used]


def lookup(top: ast.InstanceSymbol, path: str) -> ast.Symbol | None:
    """The path may start with the top module's name. slang would pass over a select or a field."""
    symbol = top.body.lookupName(path) if _PATH.fullmatch(path) else None
    is_whole = symbol and f".{symbol.hierarchicalPath}".endswith(f".{path.rpartition('.')[2]}")
    return symbol if is_whole else None


def black_boxes(
    compilation: ast.Compilation, top: ast.InstanceSymbol, design: Design
) -> dict[ast.InstanceSymbol, str]:
    found = {}
    for instance in instances_in(top)[1:] if design.black_boxes else ():
        marks = {each.name for each in compilation.getAttributes(instance.definition)}
        name = instance.definition.name
        if name in design.black_boxes or ("*" in design.black_boxes and "blackbox" in marks):
            found[instance] = f"--black-box {name}"
    for path in design.cuts:
        if isinstance(symbol := lookup(top, path), ast.InstanceSymbol) and symbol is not top:
            found[symbol] = f"--cut {path}"
    return found


def binders(compilation: ast.Compilation, top: ast.InstanceSymbol, places: Places) -> list[str]:
    """The modules that a simulator would take as further top modules, for their binds."""
    used, found = {instance.definition.name for instance in instances_in(top)}, []
    for module in unused_modules(compilation):
        binds: list[BindDirectiveSyntax] = []
        module.syntax.visit(lookup_table={SyntaxKind.BindDirective: binds.append})
        ours = [bind for bind in binds if bind.target.getFirstToken().valueText in used]
        if ours and all(
            member.kind in _DECLARATIONS for member in getattr(module.syntax, "members", ())
        ):
            found.append(module.name)
        elif ours:
            cause = (
                f"the module {module.name} has no instance, and more than binds; move this one out"
            )
            raise places.error(ours[0].sourceRange.start, cause)
        elif binds:
            places.warn(
                binds[0].sourceRange.start, "this bind has no effect: its target is not in use"
            )
    return found
