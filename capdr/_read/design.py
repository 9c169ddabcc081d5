"""A Verilog or SystemVerilog design, as the user describes it."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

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

    def __post_init__(self) -> None:
        if isinstance(self.sources, str | os.PathLike) or not self.sources:
            raise ValueError("sources must be a list of files")
        for name in (*filter(None, [self.top]), *self.defines, *self.parameters):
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
