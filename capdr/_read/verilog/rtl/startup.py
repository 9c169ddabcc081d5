"""Time 0, staged as in the standard: declarations, then blocking, then nonblocking assignments.

Initial blocks run in any order, so each race between them has a choice of its own. Only a block
that assigns nothing is taken to come last, as it states what holds when the hardware starts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from math import prod
from typing import NamedTuple

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Port
from capdr._read.verilog.rtl.flow import Flow
from capdr._read.verilog.rtl.hardware import Hardware
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.variables import RetryError, Source, Variable
from witness.circuit import FALSE, TRUE

_MOST_BITS_OF_A_FLAT_ROM = 1 << 20


class _Assignment(NamedTuple):
    process: Process
    deferred: bool
    low: int
    enable: Word
    value: Word


class Startup:
    def __init__(self, hardware: Hardware) -> None:
        self._hardware = hardware
        self._graph = hardware.graph
        self._blocks: dict[Process, str] = {}
        self._assignments: defaultdict[Variable, list[_Assignment]] = defaultdict(list)
        self._ports: defaultdict[Variable, list[list[Port]]] = defaultdict(list)

    def add_block(self, process: Process, place: str) -> None:
        """After it has run."""
        self._blocks[process] = place
        for late in (False, True):
            for variable, *piece in process.assignments(late):
                self._assignments[variable].append(_Assignment(process, late, *piece))
        for memory in dict.fromkeys(memory for memory, _ in process.ports):
            stages = (process.ports.get((memory, late), ()) for late in (False, True))
            self._ports[memory].append([port for stage in stages for port in stage])

    def settle(self) -> None:
        """Gives each read its value, now that all writers are known."""
        hardware, raced = self._hardware, set()
        for process in self._blocks:
            read = (variable for variable, _, _ in process.reads if variable not in process.found)
            raced |= {v.symbol.location for v in read if self._rivals(process, v) or _is_logic(v)}
        if raced - hardware.lessons.raced:
            hardware.lessons.raced.update(raced)
            raise RetryError
        for process in self._blocks:
            for variable, wire in process.found.items():
                self._graph.drivers[wire] = self._found(process, variable)
                hardware.netlist.places[wire] = (
                    self._blocks[process],
                    hardware.name(variable.symbol),
                )
        for variable, wire in hardware.read_early:
            self._graph.drivers[wire] = self._before(variable)

    def value(self, variable: Variable) -> Word | None:
        """What it starts with."""
        if variable.dimensions:
            return self._memory(variable)
        if variable.declared is None or variable not in self._assignments:
            return variable.declared
        return self._overlay(variable.declared, self._assignments[variable], may_miss=False)

    def _rivals(self, process: Process, variable: Variable) -> list[_Assignment]:
        others = [a for a in self._assignments.get(variable, ()) if a.process is not process]
        return [each for each in others if not (each.deferred and _assigns(process))]

    def _before(self, variable: Variable) -> Word:
        """Bits that nothing sets are the signal itself, so that an assumption can bind them."""
        graph, declared = self._graph, variable.declared
        if declared is None or variable.is_free:
            return variable.wire
        assigned = 0
        for each in self._assignments.get(variable, ()):
            assigned |= (1 << graph.width(each.value)) - 1 << each.low
        if _is_logic(variable) and not assigned:
            return variable.wire
        unset = graph.both(
            self._hardware.unknown.visible(declared), graph.like(declared, ~assigned)
        )
        return graph.merge(unset, variable.wire, declared)

    def _found(self, process: Process, variable: Variable) -> Word:
        if _is_logic(variable) and variable.wire not in process.written:
            return variable.wire
        rivals = self._rivals(process, variable)
        if rivals and _assigns(process) and not variable.in_routine:
            text = f"another initial block assigns {variable.symbol.name}, and either may run first"
            self._hardware.places.warn_at(self._blocks[process], text)
        return self._overlay(self._before(variable), rivals, may_miss=_assigns(process))

    def _overlay(self, word: Word, assignments: Iterable[_Assignment], may_miss: bool) -> Word:
        graph, flow = self._graph, Flow(self._graph)
        key = graph.wire(graph.width(word))
        flow.assign(key, 0, word)
        for late in (False, True):
            taken = graph.wire(graph.width(word))  # The key of the bits that this stage has set.
            for _, deferred, low, enable, value in assignments:
                if deferred != late:
                    continue
                for start, size, rival in [*flow.pieces(taken, low, graph.width(value))]:
                    loses = TRUE if may_miss else rival[0] if rival else FALSE
                    wins = graph.both(enable, (loses and graph.both(loses, graph.wire())) ^ 1)
                    flow.assign(key, start, graph.slice(value, start - low, size), wins)
                flow.assign(taken, low, value, enable)
        return graph.concat([value for wire, _, _, value in flow.assigned() if wire == key])

    def _memory(self, memory: Variable) -> Word | None:
        """A constant for all words, or an array. Anything but plain constants needs registers."""
        graph, hardware, netlist = self._graph, self._hardware, self._hardware.netlist
        default, words = memory.declared, dict[Word, Word]()
        _, width, _, _, address = graph.nodes[memory.wire >> 1]
        for ports in self._ports[memory]:
            own: dict[Word, Word] = {}
            for _, enable, where, _, value in ports:
                is_plain = enable == TRUE and value in graph.values and graph.width(value) == width
                if (
                    not is_plain
                    or where in words
                    or (where is None and len(self._ports[memory]) > 1)
                ):
                    hardware.flatten(memory)
                if where is None:
                    default, own = value, {}
                elif where in graph.values:
                    own[where] = value
                else:
                    hardware.flatten(memory)
            words |= own
        count = prod(map(len, memory.dimensions))
        if len(words) == count:
            [(default, _)] = Counter(words.values()).most_common(1)
        if not (words := {where: value for where, value in words.items() if value != default}):
            return default
        if memory.wire not in netlist.memories and count * width <= _MOST_BITS_OF_A_FLAT_ROM:
            hardware.flatten(memory)
        array = netlist.filled(default, width, address)
        for where, value in words.items():
            array = graph.write(array, where, value)
        return array


def _assigns(process: Process) -> bool:
    """Apart from its loop counters and the variables of its routines."""
    return bool(process.ports) or any(
        not variable.in_routine and variable not in process.counted
        for variable in process.written.values()
    )


def _is_logic(variable: Variable) -> bool:
    return not variable.in_routine and (
        variable.is_input or any(drive.source is not Source.CLOCKED for drive in variable.drives)
    )
