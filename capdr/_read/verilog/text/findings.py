"""Which of slang's findings concern the design under the top module, and what slang keeps quiet."""

import logging
import re

from pyslang import Diagnostic, Diags, ast
from pyslang.syntax import SyntaxKind, SyntaxNode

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


def instances_in(symbol: ast.Symbol) -> list[ast.InstanceSymbol]:
    found: list[ast.InstanceSymbol] = []
    symbol.visit(lookup_table={ast.SymbolKind.Instance: found.append})
    return found


def _unused_modules(compilation: ast.Compilation) -> list[SyntaxNode]:
    tops = compilation.getRoot().topInstances
    used = {instance.definition.name for top in tops for instance in instances_in(top)}
    return [each.syntax for each in compilation.getDefinitions() if each.name not in used]


def find_errors(compilation: ast.Compilation) -> list[Diagnostic]:
    """A module that is not used, such as a test bench, only has to parse."""
    expanded = compilation.sourceManager.getFullyExpandedLoc
    ranges = [module.sourceRange for module in _unused_modules(compilation)]
    unused = [(expanded(each.start), expanded(each.end)) for each in ranges]

    def is_elsewhere(finding: Diagnostic) -> bool:
        at = expanded(finding.location)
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


def warn_of_skipped_text(
    compilation: ast.Compilation, texts: dict[str, str], places: Places
) -> None:
    """The standard skips both, but either may hold assertions that the user counts on."""
    for name, text in texts.items():
        if _TEST_FOR_YOSYS.search(text):
            _log.warning("%s tests YOSYS, which is defined as it is in Yosys", printable(name))

    def warn_of_bind(bind: SyntaxNode) -> None:
        places.warn(bind.sourceRange.start, "this bind has no effect: its module has no instance")

    for module in _unused_modules(compilation):
        module.visit(lookup_table={SyntaxKind.BindDirective: warn_of_bind})
