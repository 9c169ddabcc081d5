"""Names of a circuit's signals: from its symbol table, or else by position."""

from witness.circuit import Circuit
from witness.models import Model


def _names(circuit: Model, section: str, count: int) -> list[str]:
    """A name that is taken already gets its position appended."""
    names: dict[str, None] = {}
    for position in range(count):
        name = circuit.symbols.get((section, position), f"{section}{position}")
        while name in names:
            name += f"#{position}"
        names[name] = None
    return list(names)


def input_names(circuit: Circuit) -> list[str]:
    return _names(circuit, "i", circuit.input_count)


def latch_names(circuit: Circuit) -> list[str]:
    return _names(circuit, "l", circuit.latch_count)


def output_names(circuit: Circuit) -> list[str]:
    return _names(circuit, "o", len(circuit.outputs))


def property_names(circuit: Model) -> list[str]:
    return _names(circuit, "b" if circuit.bads else "o", len(circuit.properties))


def justice_names(circuit: Model) -> list[str]:
    return _names(circuit, "j", len(circuit.justice))
