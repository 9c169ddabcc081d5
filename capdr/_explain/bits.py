"""Shows a run of a circuit. A final [index] in names makes buses."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from capdr._explain.run import Column, NamedRun
from capdr._read.goals import is_remark
from witness import Circuit, Trace
from witness.clocks import clock_inputs
from witness.evaluation import simulate, simulate_loop
from witness.names import input_names, latch_names, output_names, property_names
from witness.part import influence

_BIT_OF_BUS = re.compile(r"(.+)\[(-?[0-9]{1,9})\]")
_MAX_MISSING_BITS = 1024

_Bus = tuple[str, str, Sequence[int | None]]
"""A name, a range, and literals with the highest bit first. A bit that the model lacks is None."""


class CircuitRun(NamedRun):
    def __init__(self, model: Circuit, trace: Trace) -> None:
        super().__init__(model, trace, len(trace.inputs))
        self._circuit, self._trace = model, trace

    @cached_property
    def loop_start(self) -> int | None:
        if not self.is_lasso:
            return None
        return simulate_loop(self._circuit, self._trace.initial_state, self._trace.inputs, [])[1]

    @property
    def has_cycles(self) -> bool:
        return bool(clock_inputs(self._circuit))

    def steps(self) -> list[dict[str, bool]]:
        model = self._circuit
        signals = dict(zip(property_names(model), model.properties, strict=True)) | self._signals
        rows = self._simulate(self._trace.inputs, [*signals.values()])
        return [dict(zip(signals, map(bool, row), strict=True)) for row in rows]

    def columns(self, *, after_edge: bool = False) -> list[Column]:
        lines = self._trace.inputs
        for clock, rising in clock_inputs(self._circuit).items():
            at, level = clock // 2 - 1, "01"[rising == after_edge]
            lines = [line[:at] + level + line[at + 1 :] for line in lines]
        shown = [literal for _, _, bus in self._buses for literal in bus if literal is not None]
        rows = [iter(row) for row in self._simulate(lines, shown)]
        columns = []
        for name, bit_range, bus in self._buses:
            digits = ["".join("x" if bit is None else "01"[next(r)] for bit in bus) for r in rows]
            values = digits if None in bus else [int(each, 2) for each in digits]
            columns.append(Column(name, bit_range, len(bus), values))
        return columns

    def failing(self) -> list[int]:
        return [int(row[0]) for row in self._simulate(self._trace.inputs, self.roots)]

    def bearing(self, names: Iterable[str]) -> list[str]:
        read = {*influence(self._circuit, self.roots)} - {0}
        buses = {name: bus for name, _, bus in self._buses}
        return [name for name in names if any((b or 0) >> 1 in read for b in buses.get(name, ()))]

    def _simulate(self, lines: Sequence[str], literals: Sequence[int]) -> Iterator[Sequence[int]]:
        return simulate(self._circuit, self._trace.initial_state, lines, literals)

    @cached_property
    def _signals(self) -> dict[str, int]:
        """The literal of each input, latch and output. A taken name gets a prime."""
        model, signals = self._circuit, dict[str, int]()
        names = [*input_names(model), *latch_names(model), *output_names(model)]
        for name, literal in zip(
            names, [*model.inputs, *model.latches, *model.outputs], strict=True
        ):
            while not is_remark(name) and signals.setdefault(name, literal) != literal:
                name += "'"
        return signals

    @cached_property
    def _buses(self) -> list[_Bus]:
        """Yosys's own signals and ours, named with $, are left out."""
        notes, buses = self.notes, list[_Bus]()
        ascending, elements = ({*notes.ascending}, {*notes.single_bits}) if notes else ((), ())
        grouped: defaultdict[str, dict[int, int]] = defaultdict(dict)
        for name, literal in self._signals.items():
            match = None if name in elements else _BIT_OF_BUS.fullmatch(name)
            if name.startswith("$"):
                continue
            if match and int(match[2]) not in grouped[match[1]]:
                grouped[match[1]][int(match[2])] = literal
            else:
                buses.append((name, "", [literal]))
        for name, bits in grouped.items():
            order = range(max(bits), min(bits) - 1, -1)[:: -1 if name in ascending else 1]
            if len(order) <= len(bits) + _MAX_MISSING_BITS:
                buses.append((name, f" [{order[0]}:{order[-1]}]", [*map(bits.get, order)]))
            else:
                buses += ((f"{name}[{index}]", "", [literal]) for index, literal in bits.items())
        return buses
