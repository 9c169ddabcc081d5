"""A counterexample as VCD. Dots in names make the hierarchy, and a final [index] makes buses."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from vcd import VCDWriter

from capdr._explain.steps import describe_failure, loop_start, named_signals, signal_values
from witness import Circuit, Trace
from witness.clocks import clock_inputs

_NANOSECONDS_PER_STEP = 10
_BIT_OF_BUS = re.compile(r"(.+)\[(-?[0-9]{1,9})\]")
_MAX_MISSING_BITS = 1024
_FAILURE = "capdr_failure"
_LOOP = "capdr_loop"

Bus = Sequence[int | None]
"""Literals, the highest bit first. A bit that the model lacks is None."""


def format_waveform(model: Circuit, trace: Trace) -> str:
    text = io.StringIO()
    comment = describe_failure(model, trace).replace("$", "_")
    writer = VCDWriter(text, timescale="1 ns", date="", comment=comment)
    top = _identifier(PurePath(model.name).stem)
    buses = [*_buses(named_signals(model))]
    if trace.justice:
        start, loop = loop_start(model, trace), writer.register_var([top], _LOOP, "wire", 1)
    else:
        buses.append((_FAILURE, "", [model.properties[trace.properties[0]]]))
    variables = []
    taken: set[tuple[str, ...]] = {(_LOOP,)}
    for name, bits, bus in buses:
        *scope, leaf = map(_identifier, name.split("."))
        while (*scope, leaf) in taken:
            leaf += "_"
        taken.add((*scope, leaf))
        variables.append((writer.register_var([top, *scope], leaf + bits, "wire", len(bus)), bus))
    clocks = clock_inputs(model)
    shown = [literal for _, bus in variables for literal in bus if literal is not None]
    for step, values in enumerate(signal_values(model, trace, shown)):
        if trace.justice:
            writer.change(loop, _NANOSECONDS_PER_STEP * step, step >= start)
        for half in range(2 if clocks else 1):
            for clock, rising in clocks.items():
                values[clock] = rising ^ half
            time = _NANOSECONDS_PER_STEP * (2 * step + half) // 2
            for variable, bus in variables:
                digits = ("x" if literal is None else "01"[values[literal]] for literal in bus)
                writer.change(variable, time, "".join(digits))
    writer.close(_NANOSECONDS_PER_STEP * len(trace.inputs))
    return text.getvalue()


def _identifier(name: str) -> str:
    """VCD has no quoting, and viewers take brackets for a range of bits."""
    return re.sub(r"[^!-#%-~]", "_", name).replace("[", "(").replace("]", ")") or "_"


def _buses(signals: dict[str, int]) -> Iterator[tuple[str, str, Bus]]:
    """Each one's name, range and literals. Yosys's own signals, named with $, are left out."""
    grouped: defaultdict[str, dict[int, int]] = defaultdict(dict)
    for name, literal in signals.items():
        if name.startswith("$"):
            continue
        if (match := _BIT_OF_BUS.fullmatch(name)) and int(match[2]) not in grouped[match[1]]:
            grouped[match[1]][int(match[2])] = literal
        else:
            yield name, "", [literal]
    for name, bits in grouped.items():
        high, low = max(bits), min(bits)
        if high - low < len(bits) + _MAX_MISSING_BITS:
            yield name, f" [{high}:{low}]", [*map(bits.get, range(high, low - 1, -1))]
        else:
            yield from ((f"{name}[{index}]", "", [literal]) for index, literal in bits.items())
