"""What all processes of a design share: the netlist, and the variables with their drivers."""

import math
from typing import NoReturn

from pyslang import ConstantValue, ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Block, Netlist
from capdr._read.verilog.logic.unknowns import Mask
from capdr._read.verilog.rtl.signals import dimensions_of, element_of, width_of
from capdr._read.verilog.rtl.variables import Lessons, RetryError, Variable
from capdr._read.verilog.text.compilation import Elaborated
from capdr._read.verilog.text.places import Node, location_of

# Smaller arrays are cheap as registers, for which the engines have more to offer.
_MOST_FLAT_BITS = 1 << 10
_MOST_FLAT_BITS_BY_FORM = {"aiger": math.inf, "prefer-aiger": 1 << 17}
_MOST_FLAT_WORDS = 32


class Hardware:
    def __init__(self, design: Elaborated, lessons: Lessons) -> None:
        self.design = design
        self.lessons = lessons
        self.places = design.places
        self.netlist = Netlist(design.top.name)
        self.graph = self.netlist.graph
        self.unknown = Mask(self.netlist, floating=False)
        self.floating = Mask(self.netlist, floating=True)
        self.variables: dict[ast.ValueSymbol, Variable] = {}
        self.repetitions: dict[ast.Symbol, list[ast.Symbol]] = {}
        """The further declarations of a signal, which may bring attributes."""
        self.constants: dict[object, Word] = {}
        """Of literals and parameters without x or z."""
        self.executed: set[ast.Symbol] = set()
        self.blocks: list[tuple[Block, dict[Word, Variable]]] = []
        """The clocked processes, each with the variables that it assigns with `=`."""
        self.read_early: list[tuple[Variable, Word]] = []
        """Wires for what the initialisers of declarations find in other variables."""
        self.outside: dict[Variable, str] = {}
        """The signals that take any value, each with the reason."""
        self.contested: set[Variable] = set()
        self._namesakes: dict[tuple[str, str], dict[object, int]] = {}
        self._said: set[str] = set()

    def name(self, symbol: ast.Symbol) -> str:
        """Its path below the top module."""
        return symbol.hierarchicalPath.removeprefix(f"{self.design.top.hierarchicalPath}.")

    def attributes(self, symbol: ast.Symbol) -> dict[str, ConstantValue]:
        """One that is set to 0 is absent, unless that is an initial value."""
        spellings = symbol, *self.repetitions.get(symbol, ())
        found = (each for s in spellings for each in self.design.compilation.getAttributes(s))
        return {
            each.name: each.value for each in found if each.value.isTrue() or each.name == "init"
        }

    def label(self, identity: object, place: str, name: str) -> str:
        """Tells apart the statements of one name in one line, as from a macro."""
        namesakes = self._namesakes.setdefault((name, place), {})
        number = namesakes.setdefault(identity, len(namesakes) + 1)
        return name if number == 1 else f"{name}#{number}"

    def warn_once(self, node: Node, text: str) -> None:
        """At its first place alone, as a design that does this does it everywhere."""
        if text not in self._said:
            self._said.add(text)
            self.places.warn(location_of(node), text)

    def declare(self, symbol: ast.ValueSymbol, may_be_memory: bool = False) -> Variable:
        dimensions = dimensions_of(symbol.type) if may_be_memory else []
        count = math.prod(map(len, dimensions))
        if (
            count > _MOST_FLAT_WORDS
            and (element := element_of(symbol.type)).isIntegral
            and count * element.bitWidth
            > _MOST_FLAT_BITS_BY_FORM.get(self.design.request.form, _MOST_FLAT_BITS)
            and symbol.location not in self.lessons.flat
        ):
            wire = self.graph.wire(element.bitWidth, sum(map(address_bits, dimensions)))
            variable = Variable(symbol, wire, dimensions=dimensions)
        else:
            variable = Variable(symbol, self.graph.wire(width_of(symbol)))
        self.variables[symbol] = variable
        return variable

    def flatten(self, memory: Variable) -> NoReturn:
        self.lessons.flat.add(memory.symbol.location)
        raise RetryError

    def held(self, variable: Variable, low: int, width: int) -> Word:
        if variable.held is None:
            variable.held = self.netlist.hold(variable.wire)
        return self.graph.slice(variable.held, low, width)


def address_bits(dimension: range) -> int:
    return max(1, (len(dimension) - 1).bit_length())
