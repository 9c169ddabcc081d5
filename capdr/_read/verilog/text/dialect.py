"""Yosys's formal dialect. Where slang objects to it, the text is respelt within its line."""

import re

from pyslang import DiagCode, Diags, ast

STEP = "$capdr_step"
"""`$global_clock` in a design that declares no global clocking."""

# Each pattern starts where slang's diagnostic points, and its first group is replaced.
_ATTRIBUTES = rb"(?:\(\*.*?\*\)\s*)*"
_RESPELLINGS = {
    Diags.NoGlobalClocking: [(rb"(\$global_clock)", STEP.encode())],
    Diags.NotAllowedInModule: [
        (_ATTRIBUTES + rb"(rand[ \t]+const|const[ \t]+rand)\b", b"(*anyconst*)"),
        (_ATTRIBUTES + rb"(rand)\b", b"(*anyseq*)"),
    ],
    Diags.ExpectedToken: [(rb"(?<=\brestrict)()\s*\(", b" property")],
}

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


def respell(file: str, text: str, errors: list[tuple[DiagCode, int]]) -> str:
    """The text without what the dialect explains of the errors, each given with its offset."""
    data = text.encode()
    edits = {edit for code, offset in errors for edit in _repairs(data, code, offset)}
    if not edits and file.endswith(".v"):
        edits = {edit for _, offset in errors for edit in _escapes(data, offset)}
    return edited(data, edits)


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
