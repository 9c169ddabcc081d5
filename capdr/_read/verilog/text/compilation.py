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
    SourceManager,
    TimeScale,
    ast,
)
from pyslang.parsing import PreprocessorOptions
from pyslang.syntax import SyntaxTree

from capdr._read.design import Design
from capdr._read.verilog.text import dialect
from capdr._read.verilog.text.dead_ranges import respell_ranges
from capdr._read.verilog.text.findings import find_errors, instances_in, warn_of_skipped_text
from capdr._read.verilog.text.places import Places
from witness import InputError
from witness.text import Cursor, decode, printable, read_bytes

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Elaborated:
    compilation: ast.Compilation
    top: ast.InstanceSymbol
    places: Places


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
    top = design.top
    while True:
        compilation, places = _compile(design, top, [*names], texts)
        errors = find_errors(compilation)
        instances = compilation.getRoot().topInstances
        if respelt := _respelt(errors, places.manager, texts):
            texts |= respelt
        elif not top and instances:
            top = max(instances, key=lambda each: len(instances_in(each))).name
            _log.warning("checking the module %s; name another with --top", printable(top))
        elif not errors and (respelt := respell_ranges(compilation, texts)):
            texts |= respelt
        else:
            break
    if errors:
        raise places.error(
            errors[0].location, DiagnosticEngine(places.manager).formatMessage(errors[0])
        )
    if not instances:
        raise InputError(f"{printable(next(iter(names)))}: there is no module")
    _require_parameters(design, instances[0], places)
    warn_of_skipped_text(compilation, texts, places)
    return Elaborated(compilation, instances[0], places)


def _spelt(path: str | os.PathLike[str]) -> str:
    """slang takes only UTF-8."""
    return decode(os.fsencode(path))


def _compile(
    design: Design, top: str | None, sources: list[str], texts: dict[str, str]
) -> tuple[ast.Compilation, Places]:
    """All files are one compilation unit, so a macro reaches the files after it."""
    manager = SourceManager()
    manager.setDisableProximatePaths(True)
    buffers = {name: manager.assignText(name, text) for name, text in texts.items()}
    preprocessing = PreprocessorOptions()
    defines = {"FORMAL": "1", "YOSYS": "1", **design.defines}  # As designs for Yosys expect.
    preprocessing.predefines = [f"{name}={text}" for name, text in defines.items()]
    preprocessing.predefineSource = "<--define>"
    preprocessing.additionalIncludePaths = [*map(_spelt, design.include_folders), "."]
    options = ast.CompilationOptions()
    flags = ast.CompilationFlags
    options.flags = (
        flags.DisableInstanceCaching
        | flags.AllowUseBeforeDeclare
        | flags.AllowHierarchicalConst
        | flags.RelaxEnumConversions
        | flags.RelaxStringConversions
        | flags.AllowMergingAnsiPorts
        | flags.AllowUnnamedGenerate
    )
    options.errorLimit = 0
    options.defaultTimeScale = TimeScale()
    options.topModules = {top} if top else set()
    options.paramOverrides = [f"{name}={value}" for name, value in design.parameters.items()]
    bag = Bag([preprocessing, options])
    compilation = ast.Compilation(bag)
    for function in dialect.system_functions(compilation):
        compilation.addSystemSubroutine(function)
    compilation.addSyntaxTree(SyntaxTree.fromBuffers([buffers[n] for n in sources], manager, bag))
    return compilation, Places(manager, sources[0])


def _respelt(
    errors: list[Diagnostic], manager: SourceManager, texts: dict[str, str]
) -> dict[str, str]:
    """New texts that may cure errors. slang has read an included file as if it were UTF-8."""
    by_file: dict[str, list[tuple[DiagCode, int]]] = {}
    for error in errors:
        location = manager.getFullyOriginalLoc(error.location)
        if (file := manager.getRawFileName(location.buffer)) in texts or Path(file).is_file():
            by_file.setdefault(file, []).append((error.code, location.offset))
    respelt = {
        file: dialect.respell(file, texts[file], found) if file in texts else read_text(file)
        for file, found in by_file.items()
    }
    return {file: text for file, text in respelt.items() if text != texts.get(file)}


def _require_parameters(design: Design, top: ast.InstanceSymbol, places: Places) -> None:
    known = {each.name for each in top.body.parameters if not each.isLocalParam}
    for name in sorted(design.parameters.keys() - known):
        raise places.error(top.location, f"the module {top.name} has no parameter {name}")
