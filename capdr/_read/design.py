"""A Verilog or SystemVerilog design, as the user describes it."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

_IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")
_CONSTANT = re.compile(
    r"""-?[0-9][0-9_]*|[0-9]*'s?[bodh][0-9a-f_]+|"[^"\\\x00-\x1f]*\"""", re.IGNORECASE
)


@dataclass(frozen=True)
class Design:
    """Raises ValueError for a name or value that Verilog does not allow."""

    sources: Sequence[str | os.PathLike[str]]
    _: KW_ONLY
    top: str | None = None
    """The top module; by default the one with the most instances below it."""
    include_folders: Sequence[str | os.PathLike[str]] = ()
    defines: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, str | int] = field(default_factory=dict)
    """Of the top module: numbers, or Verilog constants such as `8'hff` and `"text"`."""
    undefines: Sequence[str] = ()
    """Macros that are not defined after all, such as `YOSYS`."""
    reset: str | None = None
    """An expression in the top module that holds at first. Assertions count after those cycles."""
    reset_cycles: int = 1
    black_boxes: Sequence[str] = ()
    """Modules, which may be missing, whose outputs are free. `*` names all marked `blackbox`."""
    cuts: Sequence[str] = ()
    """Paths of signals that are free whatever drives them, and of instances to be black boxes."""
    same_clocks: Sequence[Sequence[str]] = ()
    """Groups of signals, in which the others follow the first."""
    clocking: Literal["auto", "single", "multiple"] = "auto"
    """With `single` every clock ticks in every step, and with `multiple` a step is any moment."""
    form: Literal["auto", "aiger", "prefer-aiger", "btor2"] = "auto"
    """Whether the model is a Circuit or a WordModel; by default the latter for a large memory."""

    def __post_init__(self) -> None:
        if isinstance(self.sources, str | os.PathLike) or not self.sources:
            raise ValueError("sources must be a list of files")
        lists = self.undefines, self.black_boxes, self.cuts, self.same_clocks, *self.same_clocks
        if any(isinstance(names, str) for names in lists):
            raise ValueError("undefines, black_boxes, cuts and groups of clocks must be lists")
        modules = [name for name in (self.top, *self.black_boxes) if name and name != "*"]
        for name in (*modules, *self.defines, *self.undefines, *self.parameters):
            if not _IDENTIFIER.fullmatch(name):
                raise ValueError(f"{name!r} is not a Verilog identifier")
        for name, text in self.defines.items():
            if not text.isprintable() or text.endswith("\\"):
                raise ValueError(f"the value of the define {name} must be one line")
        for name, value in self.parameters.items():
            if not _CONSTANT.fullmatch(str(value)):
                raise ValueError(f"the parameter {name} needs a constant, not {value!r}")
        if self.parameters and not self.top:
            raise ValueError("parameters need the name of the top module")
        if self.reset is not None and not (self.reset.strip() and self.reset.isprintable()):
            raise ValueError("the reset must be an expression on one line")
        if self.reset_cycles < 1 or (self.reset_cycles != 1 and self.reset is None):
            raise ValueError("reset cycles need a reset, and must be at least 1")
        if any(len({*group}) != len(group) or len(group) < 2 for group in self.same_clocks):
            raise ValueError("a group of clocks needs two or more different names")
        if self.clocking not in ("auto", "single", "multiple"):
            raise ValueError(f"clocking must be auto, single or multiple, not {self.clocking!r}")
        if self.form not in ("auto", "aiger", "prefer-aiger", "btor2"):
            raise ValueError(f"form must be auto, aiger, prefer-aiger or btor2, not {self.form!r}")
