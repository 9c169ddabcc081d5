"""The flat netlist that Yosys writes as JSON. A net is a number, and 0 and 1 are the constants."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from witness import InputError
from witness.text import printable

_PLACE = re.compile(r"([^|]*):\d+\.\d+-([1-9]\d*)\.\d+")
_INSTANCE = re.compile(r"\$flatten((?:\\[^$]*?\.)+)\$")
_FIRST_UNDEFINED_NET = 1 << 40


@dataclass(frozen=True, slots=True)
class Cell:
    name: str
    kind: str
    source: str
    pins: dict[str, list[int]]

    def net(self, pin: str) -> int:
        return self.pins[pin][0]

    @property
    def outputs(self) -> list[int]:
        return self.pins.get("Y") or self.pins.get("Q") or []


class Netlist:
    def __init__(self, data: bytes, unaliased: Callable[[str], str], subject: str) -> None:
        self._unaliased = unaliased
        self._subject = subject
        self._undefined = count(_FIRST_UNDEFINED_NET)
        modules = json.loads(data.decode(errors="replace"))["modules"]
        tops = [name for name, module in modules.items() if "top" in module["attributes"]]
        if not tops:
            raise self.error(None, "there is no module")
        self.module, module = tops[0], modules[tops[0]]
        ports = module["ports"]
        self.inputs = [
            *self._nets([b for p in ports.values() if p["direction"] == "input" for b in p["bits"]])
        ]
        self.cells = [self._cell(name, fields) for name, fields in module["cells"].items()]
        self.wires: dict[str, int] = {}
        """Each named bit, with the name that suits a net best before its other names."""
        self.initial: dict[int, int] = {}

        def preference(name: str) -> tuple[bool, int, bool, int]:
            is_input = name in ports and ports[name]["direction"] == "input"
            return not is_input, name.count("."), name in ports, len(name)

        for name in sorted(module["netnames"], key=preference):
            self._add_wire(name, module["netnames"][name])

    def clocks(self) -> set[tuple[int, str]]:
        """Each net that clocks a flip-flop, with that one's kind."""
        return {(cell.net("C"), cell.kind) for cell in self.cells if cell.kind.startswith("$_DFF_")}

    def has_one_clock(self) -> bool:
        """Whether all flip-flops follow one edge of one input, which nothing else reads."""
        if len(clocks := self.clocks()) != 1:
            return not clocks
        [(clock, _)] = clocks
        data = (nets for cell in self.cells for pin, nets in cell.pins.items() if pin != "C")
        return clock in self.inputs and not any(clock in nets for nets in data)

    def place(self, cell: Cell | None) -> str:
        """The line is the last of the cell's, as older Yosys starts at the token before it."""
        match = _PLACE.match(cell.source) if cell else None
        return f"{self._unaliased(match[1])}:{match[2]}" if match else self._subject

    def describe(self, assertion: Cell) -> str:
        if not assertion.name.startswith("$"):
            return f"{assertion.name} at {self.place(assertion)}"
        instance = _INSTANCE.match(assertion.name)
        prefix = instance[1].replace("\\", "") if instance else ""
        return f"{prefix}assert at {self.place(assertion)}"

    def error(self, cell: Cell | None, cause: str) -> InputError:
        return InputError(printable(f"{self.place(cell)}: {cause}"))

    def _cell(self, name: str, fields: dict[str, Any]) -> Cell:
        pins = {pin: [*self._nets(bits)] for pin, bits in fields["connections"].items()}
        return Cell(name, fields["type"], fields["attributes"].get("src", ""), pins)

    def _nets(self, bits: list[int | str]) -> Iterator[int]:
        """Each x or z becomes a net of its own that nothing drives."""
        return (next(self._undefined) if bit in ("x", "z") else int(bit) for bit in bits)

    def _add_wire(self, name: str, fields: dict[str, Any]) -> None:
        nets = [*self._nets(fields["bits"])]
        for net, value in zip(nets, reversed(fields["attributes"].get("init", "")), strict=False):
            if value in "01":
                self.initial[net] = int(value)
        if fields["hide_name"]:
            return
        indices = range(fields.get("offset", 0), fields.get("offset", 0) + len(nets))
        for index, net in zip(indices[:: -1 if fields.get("upto") else 1], nets, strict=True):
            self.wires[f"{name}[{index}]" if len(nets) > 1 else name] = net
