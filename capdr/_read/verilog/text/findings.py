"""Which of slang's findings concern the design under the top module, and what slang keeps quiet."""

import logging
import re
from collections.abc import Container
from typing import cast

from pyslang import Diagnostic, Diags, ast
from pyslang.syntax import IdentifierNameSyntax, SyntaxKind

from capdr._read.verilog.text.hierarchy import unused_modules
from capdr._read.verilog.text.places import Places
from witness.text import printable

# After these warnings, slang goes on without some of the user's text.
_LOSSES = (
    Diags.DuplicateDefinition,
    Diags.ProtectedEnvelope,
    Diags.UnknownSystemName,
    Diags.ParameterDoesNotExist,
    Diags.RangeSelectReversed,
)
# slang takes the type from the target of the bind, which is what its users mean.
_HARMLESS = (Diags.BindTypeParamNotFound,)
_TEST_FOR_YOSYS = re.compile(
    r"`(?:ifn?def|elsif)\s+YOSYS\b(?![\s\w]*`default_nettype\s+\w+\s+`endif)"
)

_log = logging.getLogger(__name__)


def find_errors(
    compilation: ast.Compilation, boxes: Container[ast.Symbol], missing: Container[str]
) -> list[Diagnostic]:
    """A module that is not used, such as a test bench or a black box, only has to parse."""
    expanded = compilation.sourceManager.getFullyExpandedLoc
    ranges = [module.syntax.sourceRange for module in unused_modules(compilation, boxes)]
    unused = [(expanded(each.start), expanded(each.end)) for each in ranges]

    def is_elsewhere(finding: Diagnostic) -> bool:
        at = expanded(finding.location)
        if finding.code == Diags.UnknownModule and finding.args[0] in missing:
            return True
        return finding.code != Diags.DuplicateDefinition and any(
            start.buffer == at.buffer == end.buffer and start.offset <= at.offset < end.offset
            for start, end in unused
        )

    def errors(findings: list[Diagnostic]) -> list[Diagnostic]:
        serious = (each for each in findings if each.isError() or each.code in _LOSSES)
        return [each for each in serious if each.code not in _HARMLESS]

    semantic = errors([*compilation.getSemanticDiagnostics()])
    return errors([*compilation.getParseDiagnostics()]) + [
        e for e in semantic if not is_elsewhere(e)
    ]


def warn_of_yosys(texts: dict[str, str]) -> None:
    """The other branch may hold assertions that the user counts on."""
    for name, text in texts.items():
        if _TEST_FOR_YOSYS.search(text):
            _log.warning("%s tests YOSYS, which is defined unless -U YOSYS", printable(name))
            return


def require_plain_names(top: ast.InstanceSymbol, places: Places) -> None:
    """Once early uses are allowed, slang prefers a later declaration to one in an outer scope."""
    expanded = places.manager.getFullyExpandedLoc

    def examine(scope: ast.Symbol) -> None:
        if not (members := [*cast(ast.Scope, scope)]) or scope.syntax is None:
            return
        unit = members[0].parentScope.compilationUnit
        outer = [unit if isinstance(scope, ast.InstanceBodySymbol) else scope.parentScope]
        outer += (each.package for each in members if isinstance(each, ast.WildcardImportSymbol))
        hiding = {
            each.name: expanded(each.location)
            for each in members
            if each.kind.name in ("Parameter", "Variable", "Net", "TypeAlias") and each.name
            if any(other and other.lookupName(each.name) for other in outer)
            if not getattr(each, "isFromGenvar", False)
        }

        def require_later(name: IdentifierNameSyntax) -> None:
            used, declared = (
                expanded(name.identifier.location),
                hiding.get(name.identifier.valueText),
            )
            if declared and declared.buffer == used.buffer and used.offset < declared.offset:
                cause = "is declared both outside and further down; move that declaration up"
                raise places.error(used, f"'{name.identifier.valueText}' {cause}")

        if hiding:
            kinds = SyntaxKind.IdentifierName, SyntaxKind.IdentifierSelectName
            scope.syntax.visit(lookup_table=dict.fromkeys(kinds, require_later))

    kinds = ast.SymbolKind
    table = dict.fromkeys([kinds.GenerateBlock, kinds.StatementBlock, kinds.Subroutine], examine)
    top.visit(lookup_table={**table, kinds.Instance: lambda instance: examine(instance.body)})
