"""What a design's model remembers of its source, for waveforms, testbenches and hints.

It travels as the name of a constant output, so a kept model has it too.
"""

import json
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from capdr._read.goals import NOTES
from witness.models import Model

_FORMAT = 1


@dataclass
class Notes:
    top: str
    parameters: dict[str, str] = field(default_factory=dict)
    defines: dict[str, str] = field(default_factory=dict)
    ports: dict[str, list[Any]] = field(default_factory=dict)
    """Of the top module: the direction, the width, and the unpacked dimensions as text."""
    inputs: list[str] = field(default_factory=list)
    """The signals in its input ports."""
    clocks: dict[str, tuple[int, bool] | None] = field(default_factory=dict)
    """The inputs that make clocks. If a step is a cycle of one: its bit, and whether it rises."""
    resets: list[str] = field(default_factory=list)
    """Expressions that look like the design's resets."""
    has_reset: bool = False
    unset: list[str] = field(default_factory=list)
    """Stored signals that start with any value."""
    free: dict[str, str] = field(default_factory=dict)
    """Signals that take any value, each with the option that made it so, if one did."""
    ties: list[str] = field(default_factory=list)
    """The options that made clocks one."""
    ascending: list[str] = field(default_factory=list)
    """Vectors whose highest bit has the lowest index."""
    single_bits: list[str] = field(default_factory=list)
    """Elements of arrays, whose names look like those of a vector's bits."""
    memories: dict[str, list[tuple[int, int, int]]] = field(default_factory=dict)
    """For each dimension: its lowest index, its size and its bits of the address, the top first."""
    types: dict[str, int] = field(default_factory=dict)
    """The layout of each signal that is a packed struct or an enumeration."""
    layouts: list[list[tuple[str, int, int, int | None]]] = field(default_factory=list)
    """Each field's suffix, lowest bit, width and enumeration."""
    enumerations: list[dict[str, int]] = field(default_factory=list)

    def as_symbol(self) -> str:
        content = {"format": _FORMAT, **{k: v for k, v in asdict(self).items() if v}}
        text = json.dumps(content, separators=(",", ":"))
        return NOTES + text.replace(" ", r"\u0020").replace(";", r"\u003b")


def notes_of(model: Model) -> Notes | None:
    """None unless it was made of a design, by a version that wrote notes as we read them."""
    for name in model.symbols.values():
        if name.startswith(NOTES):
            try:
                content = json.loads(name.removeprefix(NOTES))
                if content.pop("format") == _FORMAT and content.keys() <= _FIELDS:
                    return Notes(**content)
            except (ValueError, TypeError, KeyError, AttributeError):
                break
    return None


_FIELDS = {each.name for each in fields(Notes)}
