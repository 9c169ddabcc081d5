"""Yosys's formal dialect. Where slang objects to it, the text is respelt within its line."""

import re
from collections.abc import Iterator

from pyslang import DiagCode, Diagnostic, Diags, SourceLocation, ast
from pyslang.parsing import Token
from pyslang.syntax import BindDirectiveSyntax, IdentifierNameSyntax, SyntaxKind, SyntaxNode

STEP = "$capdr_step"
"""`$global_clock` in a design that declares no global clocking."""

# Each pattern starts where slang's diagnostic points, and its first group is replaced.
_RESPELLINGS = {
    Diags.NoGlobalClocking: [(rb"(\$global_clock)", STEP.encode())],
    Diags.ExpectedToken: [(rb"(?<=\brestrict)()\s*\(", b" property")],
}

_RANDOM_MEMBERS = (SyntaxKind.CheckerDataDeclaration, SyntaxKind.ClassPropertyDeclaration)

# Yosys knows none of these keywords, so plain Verilog may have them as names.
_NEWER_KEYWORDS = (
    "alias before bins class context cross dist expect extends extern global local matches new "
    "null program protected pure ref soft solve super tagged this type virtual wildcard"
)
_NEWER_KEYWORD = re.compile(
    rb'"(?:\\.|[^"\\\n])*"|(?<![\w$`\\])(%s)(?![\w$])' % _NEWER_KEYWORDS.replace(" ", "|").encode()
)
_COMMENT = re.compile(rb"//.*|/\*(?s:.*?)\*/")

Edit = tuple[int, int, bytes]
"""A range of bytes, and what takes its place."""


def system_functions(compilation: ast.Compilation) -> list[ast.SystemSubroutine]:
    names = (STEP, "$initstate", "$anyconst", "$anyseq")
    return [ast.NonConstantFunction(name, compilation.logicType) for name in names]


def respell(file: str, text: str, errors: list[tuple[DiagCode, int]], known: set[Edit]) -> str:
    """The text without what the dialect explains of the errors, each given with its offset."""
    data = text.encode()
    edits = known | {edit for code, offset in errors for edit in _repairs(data, code, offset)}
    if not edits and file.endswith(".v"):
        edits = {edit for _, offset in errors for edit in _escapes(data, offset)}
    return edited(data, edits)


def token_repairs(
    compilation: ast.Compilation, errors: list[Diagnostic]
) -> Iterator[tuple[SourceLocation, int, bytes]]:
    """Where a token is spelt, which may be in a macro, its length, and what takes its place."""
    original, [tree] = compilation.sourceManager.getFullyOriginalLoc, compilation.getSyntaxTrees()
    misplaced = {error.location for error in errors if error.code == Diags.NotAllowedInModule}
    undeclared = {error.location for error in errors if error.code == Diags.UndeclaredIdentifier}
    members: list[SyntaxNode] = []
    binds: list[BindDirectiveSyntax] = []
    names: list[IdentifierNameSyntax] = []
    if misplaced or undeclared:
        table = dict.fromkeys(_RANDOM_MEMBERS, members.append)
        tree.root.visit(lookup_table={**table, SyntaxKind.BindDirective: binds.append})
    for member in (each for each in members if each.sourceRange.start in misplaced):
        parts: list[object] = []
        member.visit(parts.append)
        tokens = {part.rawText: part for part in parts if isinstance(part, Token)}
        if "rand" in tokens:
            attribute = b"(*anyconst*)" if "const" in tokens else b"(*anyseq*)"
            yield original(tokens["rand"].location), len("rand"), attribute
            if "const" in tokens:
                yield original(tokens["const"].location), len("const"), b""
    # slang looks for the names of a bind only in its target, and not in the compilation unit.
    for bind in binds:
        bind.visit(lookup_table={SyntaxKind.IdentifierName: names.append})
    for token in (
        name.identifier
        for name in names
        if name.identifier.location in undeclared and name.parent.kind is not SyntaxKind.ScopedName
    ):
        found = compilation.getRoot().compilationUnits[0].lookupName(token.valueText)
        if found:
            package, is_imported, _ = found.lexicalPath.partition("::")
            yield original(token.location), 0, f"{package if is_imported else '$unit'}::".encode()


def edited(data: bytes, edits: set[Edit]) -> str:
    for start, end, replacement in sorted(edits, reverse=True):
        data = data[:start] + replacement + data[end:]
    return data.decode()


def _repairs(data: bytes, code: DiagCode, offset: int) -> list[Edit]:
    if code == Diags.AssignToNet:
        return _as_variable(data, offset)
    for pattern, replacement in _RESPELLINGS.get(code, ()):
        if match := re.compile(pattern).match(data, offset):
            return [(*match.span(1), replacement)]
    return []


def _as_variable(data: bytes, offset: int) -> list[Edit]:
    """Redeclares a net that a process assigns. That changes nothing else, if it has no `=`."""
    blanked = _COMMENT.sub(lambda comment: b" " * len(comment[0]), data[:offset])
    name = re.escape(re.split(rb"[^\w$]", data[offset : offset + 1024])[0])
    others = rb"(?:(?!\b(?:input|output|inout|wire|reg|logic)\b)[^;=])*"
    keyword, end = rb"(?<=\boutput)(?!\s+wire\b)|\bwire\b", rb";|\b(?:input|output|inout)\b"
    declaration = rb"(?:%s)(?=%s\b%s\b%s(?:%s))" % (keyword, others, name, others, end)
    found = [*re.finditer(declaration, blanked)]
    return [(*match.span(), b" logic ") for match in found[-1:]]


def _escapes(data: bytes, offset: int) -> set[Edit]:
    """Makes a name of the keyword next to the offset, wherever it stands."""
    found = [match for match in _NEWER_KEYWORD.finditer(data) if match[1]]
    near = {
        m[1]
        for m in found
        if not data[min(offset, m.end()) : max(offset, m.start())].strip(m[1] + b" \t\n")
    }
    return {(*match.span(), b"\\%s " % match[1]) for match in found if match[1] in near}
