"""Has slang parse and elaborate a design, and turns its first error into ours."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path

from pyslang import (
    Bag,
    DiagCode,
    Diagnostic,
    DiagnosticEngine,
    Diags,
    SourceManager,
    TimeScale,
    ast,
)
from pyslang.parsing import ParserOptions, PreprocessorOptions
from pyslang.syntax import SyntaxTree

from capdr._read.design import Design
from capdr._read.verilog.text import dialect
from capdr._read.verilog.text.dead_ranges import respell_ranges
from capdr._read.verilog.text.findings import find_errors, require_plain_names, warn_of_yosys
from capdr._read.verilog.text.hierarchy import binders, black_boxes, instances_in, lookup
from capdr._read.verilog.text.places import Places
from witness import InputError
from witness.text import Cursor, decode, printable, read_bytes

_DEEPEST_NESTING = 5000
"""Each `else if` is a level. slang recurses, and many more would overflow its stack."""
_EARLY_USES = (
    Diags.UsedBeforeDeclared,
    Diags.ConstEvalIdUsedInCEBeforeDecl,
    Diags.UndeclaredIdentifier,
)
"""Yosys lets a name be used before its declaration."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Elaborated:
    compilation: ast.Compilation
    top: ast.InstanceSymbol
    places: Places
    request: Design
    black_boxes: dict[ast.InstanceSymbol, str]
    """Each with the option that made it one."""

    def lookup(self, path: str) -> ast.Symbol | None:
        return lookup(self.top, path)


def macros(design: Design) -> dict[str, str]:
    """`FORMAL` and `YOSYS` are what designs for Yosys expect."""
    defines = {"FORMAL": "1", "YOSYS": "1", **design.defines}
    return {name: text for name, text in defines.items() if name not in design.undefines}


def read_text(path: str | os.PathLike[str]) -> str:
    """Whatever its encoding, line ends and compression."""
    return decode(Cursor(read_bytes(path), os.fspath(path)).data)


def elaborate(design: Design) -> Elaborated:
    for folder in design.include_folders:
        if not Path(folder).is_dir():
            raise InputError(f"{printable(os.fspath(folder))}: cannot read: it is not a folder")
    paths = {os.path.realpath(path): path for path in reversed(design.sources)}
    names = {_spelt(path): path for path in design.sources if path in paths.values()}
    texts = {name: read_text(path) for name, path in names.items()}
    tops, lenient = [design.top] if design.top else [], False
    while True:
        compilation, places = _compile(design, tops, [*names], texts, lenient)
        instances = compilation.getRoot().topInstances
        top = next((each for each in instances if [each.name] == tops[:1]), None)
        boxes = black_boxes(compilation, top, design) if top else {}
        errors = find_errors(compilation, boxes, design.black_boxes)
        if respelt := _respelt(errors, compilation, texts):
            texts |= respelt
        elif not tops and instances:
            tops = [max(instances, key=lambda each: len(instances_in(each))).name]
            _log.warning("checking the module %s; name another with --top", printable(tops[0]))
        elif not lenient and any(error.code in _EARLY_USES for error in errors):
            lenient = True
        elif not errors and (respelt := respell_ranges(compilation, texts)):
            texts |= respelt
        elif not errors and top and (more := binders(compilation, top, places)):
            tops += more
        else:
            break
    if errors:
        cause = DiagnosticEngine(places.manager).formatMessage(errors[0])
        raise places.error(errors[0].location, cause + _hint(design, errors[0], compilation))
    if top is None:
        raise InputError(f"{printable(next(iter(names)))}: there is no module")
    _require_names(design, top, compilation, places)
    if lenient:
        require_plain_names(top, places)
    if "YOSYS" in macros(design):
        warn_of_yosys(texts)
    return Elaborated(compilation, top, places, design, boxes)


def _hint(design: Design, error: Diagnostic, compilation: ast.Compilation) -> str:
    if error.code == Diags.UnknownModule:
        return f"; add its file, or --black-box {error.args[0]}"
    manager = compilation.sourceManager
    if "YOSYS" in macros(design) and manager.isMacroLoc(error.location):
        return "; this is in a macro, and if the design tests YOSYS, -U YOSYS may help"
    return ""


def _spelt(path: str | os.PathLike[str]) -> str:
    """slang takes only UTF-8."""
    return decode(os.fsencode(path))


def _compile(
    design: Design, tops: list[str], sources: list[str], texts: dict[str, str], lenient: bool
) -> tuple[ast.Compilation, Places]:
    """All files are one compilation unit, so a macro reaches the files after it."""
    manager = SourceManager()
    manager.setDisableProximatePaths(True)
    buffers = {name: manager.assignText(name, text) for name, text in texts.items()}
    preprocessing = PreprocessorOptions()
    preprocessing.predefines = [f"{name}={text}" for name, text in macros(design).items()]
    preprocessing.predefineSource = "<--define>"
    preprocessing.additionalIncludePaths = [*map(_spelt, design.include_folders), "."]
    options = ast.CompilationOptions()
    flags = ast.CompilationFlags
    options.flags = (
        flags.DisableInstanceCaching
        | flags.AllowTopLevelIfacePorts
        | flags.AllowHierarchicalConst
        | flags.RelaxEnumConversions
        | flags.RelaxStringConversions
        | flags.AllowMergingAnsiPorts
        | flags.AllowUnnamedGenerate
    )
    if lenient:
        options.flags |= flags.AllowUseBeforeDeclare
    options.errorLimit = 0
    options.defaultTimeScale = TimeScale()
    options.topModules = {*tops}
    options.paramOverrides = [f"{name}={value}" for name, value in design.parameters.items()]
    parsing = ParserOptions()
    parsing.maxRecursionDepth = _DEEPEST_NESTING
    bag = Bag([preprocessing, parsing, options])
    compilation = ast.Compilation(bag)
    for function in dialect.system_functions(compilation):
        compilation.addSystemSubroutine(function)
    compilation.addSyntaxTree(SyntaxTree.fromBuffers([buffers[n] for n in sources], manager, bag))
    return compilation, Places(manager, sources[0])


def _respelt(
    errors: list[Diagnostic], compilation: ast.Compilation, texts: dict[str, str]
) -> dict[str, str]:
    """New texts that may cure errors. slang has read an included file as if it were UTF-8."""
    manager, by_file = compilation.sourceManager, dict[str, list[tuple[DiagCode, int]]]()
    edits: dict[str, set[dialect.Edit]] = {}
    for error in errors:
        location = manager.getFullyOriginalLoc(error.location)
        if (file := manager.getRawFileName(location.buffer)) in texts or Path(file).is_file():
            by_file.setdefault(file, []).append((error.code, location.offset))
    for location, length, text in dialect.token_repairs(compilation, errors):
        if (file := manager.getRawFileName(location.buffer)) in texts or Path(file).is_file():
            by_file.setdefault(file, [])
            edits.setdefault(file, set()).add((location.offset, location.offset + length, text))
    respelt = {
        file: dialect.respell(file, texts[file], found, edits.get(file, set()))
        if file in texts
        else read_text(file)
        for file, found in by_file.items()
    }
    return {file: text for file, text in respelt.items() if text != texts.get(file)}


def _require_names(
    design: Design, top: ast.InstanceSymbol, compilation: ast.Compilation, places: Places
) -> None:
    known = {each.name for each in top.body.parameters if not each.isLocalParam}
    for name in sorted(design.parameters.keys() - known):
        raise places.error(top.location, f"the module {top.name} has no parameter {name}")
    modules = {"*", *(each.name for each in compilation.getDefinitions())}
    if unknown := {*design.black_boxes} - modules:
        missing = ast.SymbolKind.UninstantiatedDef
        top.visit(lookup_table={missing: lambda each: unknown.discard(each.definitionName)})
    for name in sorted(unknown | {top.name} & {*design.black_boxes}):
        raise places.error(top.location, f"--black-box: there is no module {name} below {top.name}")
