"""Ranges that parameters reverse in a branch that they also rule out: `if (W > 8) r[W-1:8] = 0`.

slang reports no error there, yet gives up on the whole process. So its ranges are respelt as
`low +: width`, which means the same wherever they were legal.
"""

from typing import cast

from pyslang import SourceManager, ast
from pyslang.syntax import ElementSelectSyntax, RangeSelectSyntax, SyntaxKind

from capdr._read.verilog.text.dialect import Edit, edited

_CONTENTS = {
    ast.SymbolKind.ProceduralBlock: "body",
    ast.SymbolKind.Subroutine: "body",
    ast.SymbolKind.ContinuousAssign: "assignment",
    ast.SymbolKind.Net: "initializer",
}


def respell_ranges(compilation: ast.Compilation, texts: dict[str, str]) -> dict[str, str]:
    """The new texts. Precondition: there is no error, so every reversed range is in dead code."""
    edits: dict[str, set[Edit]] = {}

    def respell(select: ElementSelectSyntax) -> ast.VisitAction:
        if select.selector is None or select.selector.kind is not SyntaxKind.SimpleRangeSelect:
            return ast.VisitAction.Advance
        for file, edit in _indexed(select, compilation.sourceManager, texts):
            edits.setdefault(file, set()).add(edit)
        return ast.VisitAction.Skip

    def examine(symbol: ast.Symbol) -> None:
        content = getattr(symbol, _CONTENTS[symbol.kind])
        if content is not None and content.bad and not symbol.parentScope.isUninstantiated:
            symbol.syntax.visit(lookup_table={SyntaxKind.ElementSelect: respell})

    compilation.getRoot().visit(lookup_table=dict.fromkeys(_CONTENTS, examine))
    return {file: edited(texts[file].encode(), changes) for file, changes in edits.items()}


def _indexed(
    select: ElementSelectSyntax, manager: SourceManager, texts: dict[str, str]
) -> list[tuple[str, Edit]]:
    """Nothing if the range is spread over lines or macros, or stands in an included file."""
    tokens = select.openBracket, cast(RangeSelectSyntax, select.selector).range, select.closeBracket
    places = [manager.getFullyOriginalLoc(token.location) for token in tokens]
    if len({(place.buffer, manager.getLineNumber(place)) for place in places}) > 1:
        return []
    if (file := manager.getRawFileName(places[0].buffer)) not in texts:
        return []
    data, (start, colon, end) = texts[file].encode(), (place.offset for place in places)
    a, b = (b"int'(%s)" % bound for bound in (data[start + 1 : colon], data[colon + 1 : end]))
    low, high = (b"(%s < %s ? %s : %s)" % (a, b, x, y) for x, y in ((a, b), (b, a)))
    return [(file, (start + 1, end, b"%s +: %s - %s + 1" % (low, high, low)))]
