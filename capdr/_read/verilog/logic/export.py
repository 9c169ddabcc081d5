"""Makes a netlist into a word-level model. Every named signal becomes an output, for waveforms."""

from collections.abc import Iterable
from dataclasses import dataclass

from capdr._read.goals import ANTECEDENT, CLOCKED, COVER, GUESSED
from capdr._read.verilog.logic.clocking import Timing, apply_clocks
from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Netlist, Role
from capdr._read.verilog.logic.substitution import LoopError, Substitution, cone
from witness import InputError, WordModel
from witness.circuit import FALSE
from witness.text import printable
from witness.words.graph import Graph
from witness.words.model import Node


@dataclass(frozen=True)
class Exported:
    model: WordModel
    indices: dict[str, range | None]
    """For each output that is a signal, the numbers of its bits."""
    clock: tuple[int, bool] | None
    """The node of which a step is a cycle, and whether it rises."""


def export(netlist: Netlist, clocking: str) -> Exported:
    try:
        return _export(netlist, apply_clocks(netlist, clocking))
    except LoopError as loop:
        named = [netlist.places[word] for word in loop.words if word in netlist.places]
        place, name = min(named, key=lambda each: len(each[1]), default=(netlist.notes.top, "this"))
        raise InputError(printable(f"{place}: {name} is part of a combinational loop")) from None


def _sections(netlist: Netlist, timing: Timing) -> dict[Role, dict[str, Word]]:
    """Each role's literals by name, in the order of their lines.

    An assertion in a loop or a function makes several checks, which count as one. Only those on
    infinite runs must stay apart.
    """

    def line(place: str) -> tuple[str, int]:
        file, _, number = place.rpartition(":")
        return (file, int(number)) if number.isdecimal() else (place, 0)

    sections: dict[Role, dict[str, Word]] = {role: {} for role in Role}
    for check in sorted(timing.checks, key=lambda check: (line(check.place), check.label)):
        section, name = sections[check.role], f"{check.label} at {check.place}"
        while check.role in (Role.JUSTICE, Role.FAIRNESS) and name in section:
            name += "'"
        section[name] = netlist.graph.either(section.get(name, FALSE), check.literal)
    return sections


def _export(netlist: Netlist, timing: Timing) -> Exported:
    graph, sections = netlist.graph, _sections(netlist, timing)
    resolve = Substitution(graph, graph.drivers.get, assumed=timing.assumed, keeps_latches=False)
    shown = {name: signal.word for name, signal in netlist.names.items()}
    _note_clocks(netlist, timing, resolve)
    shown |= {COVER + name: literal for name, literal in sections[Role.COVERED].items()}
    shown |= {ANTECEDENT + name: literal for name, literal in sections[Role.TRIGGERED].items()}
    marks = [f"{CLOCKED}{c.label} at {c.place}" for c in timing.checks if c.clock]
    marks += [GUESSED + name for name in sorted(netlist.guessed)]
    shown |= dict.fromkeys([*marks, netlist.notes.as_symbol()], FALSE)
    roots = [*netlist.inputs, *shown.values(), timing.clock or FALSE]
    roots += (literal for section in sections.values() for literal in section.values())

    def behind(word: Word) -> Iterable[Word] | None:
        if word in netlist.contested:
            raise InputError(
                printable("{}: {} has more than one driver".format(*netlist.contested[word]))
            )
        if state := graph.states.get(word):
            return map(resolve, (state.successor, state.initial or FALSE))
        return None

    used = sorted(cone(graph, [*netlist.inputs, *map(resolve, roots)], behind))
    copy = _Copy(netlist, used)

    def final(words: Iterable[Word]) -> list[int]:
        return [copy.position(resolve(word)) for word in words]

    states = {copy.position(word): graph.states[word] for word in used if word in graph.states}
    outputs = final(shown.values())
    names = {
        node: name for node, name in reversed([*zip(outputs, shown, strict=True)]) if name[0] != "$"
    }
    inputs = [n for n, node in enumerate(copy.graph.nodes) if node.op == "input"]
    labels = dict.fromkeys(inputs, "$undefined") | {n: f"${s.label}" for n, s in states.items()}
    symbols = {("n", node): printable(names.get(node, label)) for node, label in labels.items()}
    titles = {"o": shown, "b": sections[Role.BAD], "c": sections[Role.EXCLUDED]}
    for letter, section in (titles | {"j": sections[Role.JUSTICE]}).items():
        symbols |= {(letter, n): printable(name) for n, name in enumerate(section)}
    initials = {n: state.initial for n, state in states.items() if state.initial is not None}
    clock = timing.clock and (final([timing.clock & ~1])[0], not timing.clock & 1)
    model = WordModel(
        nodes=copy.graph.nodes,
        inputs=inputs,
        states=[*states],
        inits=dict(zip(initials, final(initials.values()), strict=True)),
        nexts=dict(zip(states, final(s.successor for s in states.values()), strict=True)),
        outputs=outputs,
        bads=final(sections[Role.BAD].values()),
        constraints=final(literal ^ 1 for literal in sections[Role.EXCLUDED].values()),
        fairness=final(sections[Role.FAIRNESS].values()),
        justice=[[node] for node in final(sections[Role.JUSTICE].values())],
        symbols=symbols,
    )
    indices = {printable(name): signal.indices for name, signal in netlist.names.items()}
    return Exported(model, indices, clock or None)


def _note_clocks(netlist: Netlist, timing: Timing, resolve: Substitution) -> None:
    """Which inputs a testbench must drive as clocks."""
    graph, notes = netlist.graph, netlist.notes
    bits = timing.causes if timing.clock is None else {timing.clock & ~1}
    for name in filter(netlist.names.__contains__, notes.inputs):
        word = resolve(netlist.names[name].word)
        for whole, low in map(graph.origin, bits):
            if whole == word and timing.clock is None:
                notes.clocks[name] = None
            elif whole == word:
                notes.clocks[name] = low, not (timing.clock or 0) & 1


class _Copy:
    """The used nodes in BTOR2's terms."""

    def __init__(self, netlist: Netlist, used: list[Word]) -> None:
        self._source = source = netlist.graph
        self.graph = graph = Graph()
        self._positions: dict[Word, int] = {}
        for word in used:
            op, width, args, low, address = source.nodes[word >> 1]
            if op == "const":
                continue
            if not args:
                position = graph.leaf("state" if op == "state" else "input", width, address)
            elif op == "concat":
                position = self._concat([*map(self.position, args)])
            else:
                position = graph.add(Node(op, width, tuple(map(self.position, args)), low, address))
            self._positions[word] = position

    def position(self, word: Word) -> int:
        source, graph = self._source, self.graph
        if word in source.values:
            return graph.constant(source.width(word), source.values[word])
        if not word & 1:
            return self._positions[word]
        op, _, args, _, _ = source.nodes[word >> 1]
        if op == "and" and all(arg & 1 or arg in source.values for arg in args):
            return graph.apply("or", *(self.position(arg ^ 1) for arg in args))
        return graph.apply("not", self._positions[word ^ 1])

    def _concat(self, parts: list[int]) -> int:
        """As a balanced tree, whose nodes together have few bits."""
        if len(parts) == 1:
            return parts[0]
        low, high = self._concat(parts[: len(parts) // 2]), self._concat(parts[len(parts) // 2 :])
        width = self.graph.nodes[low].width + self.graph.nodes[high].width
        return self.graph.add(Node("concat", width, (high, low)))
