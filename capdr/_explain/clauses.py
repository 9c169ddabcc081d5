"""An invariant as Verilog expressions over the latches' names."""

from witness import Circuit
from witness.invariant import parse_invariant
from witness.names import latch_names
from witness.text import Cursor, printable


def named_clauses(model: Circuit, dimacs: bytes) -> list[str]:
    invariant = parse_invariant(Cursor(dimacs, "the invariant"))
    names = dict(enumerate([*map(printable, latch_names(model)), "$initstate"], 1))
    names |= {variable: f"$xor{n}" for n, (variable, _, _) in enumerate(invariant.definitions)}

    def shown(literal: int) -> str:
        return "!" * (literal < 0) + names[abs(literal)]

    lines = [f"{names[y]} = {shown(a)} ^ {shown(b)}" for y, a, b in invariant.definitions]
    for clause in sorted(invariant.clauses, key=len):
        lines.append(" || ".join(map(shown, sorted(clause, key=abs))) or "0")
    return lines or ["1"]
