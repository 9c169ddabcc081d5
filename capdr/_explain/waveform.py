"""A circuit's counterexample as VCD. A final [index] in names makes buses."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from capdr._explain.steps import describe_failure, loop_start, named_signals, signal_values
from capdr._explain.vcd_file import FAILURE, VcdFile
from witness import Circuit, Trace
from witness.clocks import clock_inputs

_BIT_OF_BUS = re.compile(r"(.+)\[(-?[0-9]{1,9})\]")
_MAX_MISSING_BITS = 1024

Bus = Sequence[int | None]
"""Literals, the highest bit first. A bit that the model lacks is None."""


def format_waveform(model: Circuit, trace: Trace) -> str:
    file = VcdFile(model.name, describe_failure(model, trace), loop_start(model, trace))
    buses = [*_buses(named_signals(model))]
    if not trace.justice:
        buses.append((FAILURE, "", [model.properties[trace.properties[0]]]))
    variables = [(file.add(name, bits, len(bus)), bus) for name, bits, bus in buses]
    clocks = clock_inputs(model)
    shown = [literal for _, bus in variables for literal in bus if literal is not None]
    for step, values in enumerate(signal_values(model, trace, shown)):
        for half in range(2 if clocks else 1):
            for clock, rising in clocks.items():
                values[clock] = rising ^ half
            changes = [
                (variable, "".join("x" if bit is None else "01"[values[bit]] for bit in bus))
                for variable, bus in variables
            ]
            file.write(step, changes, late=bool(half))
    return file.close(len(trace.inputs))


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
