"""A design's counterexample as a SystemVerilog testbench.

Clocks change by blocking assignments and all other inputs by nonblocking ones, so that an edge
samples the values of the step before it.
"""

import re
from collections.abc import Iterator

from capdr._explain.run import Column, NamedRun
from capdr._read.notes import Notes
from witness.text import printable

STEP = 1000
"""Nanoseconds, which leaves room for the design's own delays."""
_SIMPLE = re.compile(r"[A-Za-z_][\w$]*", re.ASCII)


def format_testbench(run: NamedRun, module: str = "capdr_testbench") -> str:
    """Raises ValueError unless the model was made of a design."""
    if run.notes is None:
        raise ValueError("a testbench needs a model that was made of a Verilog design")
    return "\n".join([*_Testbench(run, run.notes).lines(module), ""])


class _Testbench:
    def __init__(self, run: NamedRun, notes: Notes) -> None:
        self._run, self._notes = run, notes
        self._columns = {column.name: column for column in run.columns()}
        self._driven: dict[str, str] = {}
        """For each input and free signal, the variable that drives it."""

    def lines(self, module: str) -> Iterator[str]:
        run, notes = self._run, self._notes
        yield f"// {run.failure()}. A step is {STEP} ns."
        yield f"// Compile this file before the design's, with {module} as the top module."
        for name, text in notes.defines.items():
            yield f"`ifndef {name}\n`define {name} {text}\n`endif"
        yield f"`timescale 1ns / 1ps\nmodule {module};"
        yield from (f"  {line}" for line in self._declarations())
        yield "  initial begin"
        yield from (f"    {line}" for line in (*self._start(), *self._steps()))
        yield "    $finish;\n  end\nendmodule"

    def _declarations(self) -> Iterator[str]:
        notes, connected = self._notes, []
        for port, (direction, *shape) in notes.ports.items():
            name = _escaped(port)
            if direction == "interface":
                yield f"{_escaped(shape[0])} {name}();"
            elif direction in ("in", "ref") and port in self._columns:
                yield f"logic [{shape[0] - 1}:0] {name} = {self._value(port, 0)};"
                self._driven[port] = name
            elif direction in ("in", "ref") and shape[1]:
                yield f"logic [{shape[0] - 1}:0] {name} {shape[1]};"
                elements = (n for n in notes.inputs if n.startswith(f"{port}[") and n.endswith("]"))
                self._driven |= {each: name + each.removeprefix(port) for each in elements}
            else:
                continue
            connected.append(f".{name}({name})")
        for number, signal in enumerate(self._forced()):
            width, self._driven[signal] = self._columns[signal].width, f"capdr_free{number}"
            yield f"logic [{width - 1}:0] capdr_free{number} = {self._value(signal, 0)};"
            yield f"initial force {self._path(signal)} = capdr_free{number};"
        parameters = ", ".join(f".{name}({value})" for name, value in notes.parameters.items())
        overrides = f" #({parameters})" * bool(parameters)
        yield f"{_escaped(notes.top)}{overrides} capdr_dut({', '.join(connected)});"

    def _forced(self) -> list[str]:
        signals = [*self._notes.inputs, *self._notes.free]
        return [name for name in signals if name not in self._driven and name in self._columns]

    def _start(self) -> Iterator[str]:
        """Elements of arrays cannot be forced, and variables of `always_ff` cannot be assigned."""
        for name, variable in self._driven.items():
            if variable.endswith("]"):
                yield f"{variable} = {self._value(name, 0)};"
        unset = {*self._notes.unset}
        for name in self._columns:
            path, memory = self._path(name), re.sub(r"(\[-?\d+\])+$", "", name)
            if name.endswith("]") and (name in unset or memory in unset):
                yield f"{path} = {self._value(name, 0)};"
            elif name in unset:
                yield f"force {path} = {self._value(name, 0)}; release {path};"

        quiet = {*self._notes.clocks, *(reset.removeprefix("!") for reset in self._notes.resets)}
        yield "#0; // An always @* runs only once something has changed."
        for variable in (v for name, v in self._driven.items() if name not in quiet):
            yield f"{variable} = ~{variable}; {variable} = ~{variable};"

    def _steps(self) -> Iterator[str]:
        run, clocks = self._run, self._notes.clocks
        after_edge = {column.name: column for column in run.columns(after_edge=True)}
        for step in range(1, run.length + run.has_cycles):
            yield f"#{STEP // 2 if run.has_cycles and step > 1 else STEP}; // Step {step}"
            for name, variable in self._driven.items():
                values, clock = self._columns[name].values, clocks.get(name)
                if clock:
                    yield f"{variable}[{clock[0]}] = 1'b{clock[1]:d};"
                if step < run.length and values[step] != values[step - 1]:
                    operator = "=" if name in clocks and not clock else "<="
                    yield f"{variable} {operator} {_constant(after_edge[name], step)};"
            if run.has_cycles:
                yield f"#{STEP // 2};"
            for name, clock in clocks.items():
                if clock and name in self._driven:
                    yield f"{self._driven[name]}[{clock[0]}] = 1'b{not clock[1]:d};"
        yield f"#{STEP // 2};"

    def _value(self, name: str, step: int) -> str:
        return _constant(self._columns[name], step)

    def _path(self, name: str) -> str:
        """slang has escaped the parts that need it. Braces let an enumeration take a number."""
        is_outside = (
            "::" in name or self._notes.ports.get(name.split(".")[0], [""])[0] == "interface"
        )
        path = printable(name if is_outside else f"capdr_dut.{name}")
        return f"{{{path}}}" if name in self._notes.types else path


def _constant(column: Column, step: int) -> str:
    return f"{column.width}'h{int(column.values[step]):x}"


def _escaped(name: str) -> str:
    return name if _SIMPLE.fullmatch(name) else f"\\{printable(name)} "
