"""Yosys's formal dialect. Where slang objects to it, the text is respelt within its line."""

import re

from pyslang import Diagnostic, Diags, SourceManager, ast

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
    Diags.MisplacedTrailingSeparator: [(rb"(,)(?:\s|//.*\n)*\)", b"")],
    Diags.ExpectedToken: [(rb"(?<=\brestrict)()\s*\(", b" property")],
}

Edit = tuple[int, int, bytes]
"""A range of bytes, and what takes its place."""


def system_functions(compilation: ast.Compilation) -> list[ast.SystemSubroutine]:
    names = (STEP, "$initstate", "$anyconst", "$anyseq")
    return [ast.NonConstantFunction(name, compilation.logicType) for name in names]


def respell(diagnostics: list[Diagnostic], manager: SourceManager) -> dict[str, str]:
    """The new text of each file in which the dialect explains a diagnostic."""
    edits: dict[str, set[Edit]] = {}
    texts: dict[str, bytes] = {}
    for diagnostic in diagnostics:
        location = manager.getFullyOriginalLoc(diagnostic.location)
        for pattern, replacement in _RESPELLINGS.get(diagnostic.code, ()):
            if (file := manager.getRawFileName(location.buffer)) not in texts:
                texts[file] = manager.getSourceText(location.buffer).rstrip("\0").encode()
            if match := re.compile(pattern).match(texts[file], location.offset):
                edits.setdefault(file, set()).add((*match.span(1), replacement))
                break
    return {file: _edited(texts[file], changes) for file, changes in edits.items()}


def _edited(text: bytes, edits: set[Edit]) -> str:
    for start, end, replacement in sorted(edits, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text.decode()
