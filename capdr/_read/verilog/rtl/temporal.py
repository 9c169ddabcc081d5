"""Reads a concurrent assertion's tree as a property over literals."""

from dataclasses import dataclass

from pyslang import ast

from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.logic.words import equal
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.sequence_reader import SequenceReader
from capdr._read.verilog.sva.properties import HOLDS, Junction, Match, Property, Until, negate
from capdr._read.verilog.sva.sequences import (
    TICK,
    Boolean,
    Sequence,
    chain,
    matches_empty,
    repeat,
)
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE, TRUE

_Binary, _Unary = ast.BinaryAssertionOperator, ast.UnaryAssertionOperator
_IMPLICATIONS = (_Binary.OverlappedImplication, _Binary.NonOverlappedImplication)
_FOLLOWED_BY = (_Binary.OverlappedFollowedBy, _Binary.NonOverlappedFollowedBy)
_UNTILS = (_Binary.Until, _Binary.SUntil, _Binary.UntilWith, _Binary.SUntilWith)


@dataclass(frozen=True)
class Claim:
    clock: Clock | None
    disable: int
    formula: Property
    antecedent: Sequence | None


def read_claim(
    process: Process, statement: ast.ConcurrentAssertionStatement, covering: bool
) -> Claim:
    reader = _Reader(process, statement, covering)
    tree, disable = reader.expanded(statement.propertySpec), process.context.disable
    while isinstance(tree, ast.ClockingAssertionExpr | ast.DisableIffAssertionExpr):
        if isinstance(tree, ast.DisableIffAssertionExpr):
            disable = tree.condition
        else:
            reader.clock = clock_of(process, tree.clocking)
        tree = reader.expanded(tree.expr)
    reader.clock = clock = reader.clock or reader.leading_clock(tree) or sampling_clock(process)
    always = process.clock is None and process.flow.condition == TRUE
    if clock != process.clock and not always and process.kind is not Kind.INITIAL:
        raise unsupported(statement, "a property on another clock than the process that starts it")
    with process.sampling(statement, clock):
        formula = reader.property(tree, meant=covering)
        antecedent = None
        if isinstance(tree, ast.BinaryAssertionExpr) and tree.op in _IMPLICATIONS:
            antecedent = None if matches_empty(left := reader.sequence(tree.left)) else left
        return Claim(clock, process.truth(disable) if disable else FALSE, formula, antecedent)


class _Reader(SequenceReader):
    def __init__(self, process: Process, statement: ast.Statement, strong: bool) -> None:
        """`strong` is the strength of a sequence that names none."""
        super().__init__(process, statement)
        self._strong = strong

    def property(self, tree: ast.AssertionExpr, meant: bool = False) -> Property:
        """If the property is `meant`, as in a cover, a vacuous success is none."""
        if self._is_sequence(tree):
            return self._as_property(tree)
        match tree := self._unclocked(tree):
            case ast.StrongWeakAssertionExpr():
                return Match(False, self.sequence(tree.expr), HOLDS, tree.strength.name == "Strong")
            case ast.UnaryAssertionExpr():
                return self._unary(tree)
            case ast.BinaryAssertionExpr():
                return self._binary(tree, meant)
            case ast.ConditionalAssertionExpr():
                branches = [(self._process.truth(tree.condition), tree.ifExpr)]
                return self._branches(branches, tree.elseExpr, meant)
            case ast.CaseAssertionExpr():
                graph, value = self._process.graph, self._process.value
                branches = [
                    (
                        graph.any_of(
                            equal(graph, value(tree.expr), value(e)) for e in item.expressions
                        ),
                        item.body,
                    )
                    for item in tree.items
                ]
                return self._branches(branches, tree.defaultCase, meant)
        raise unsupported(self._statement, "accept_on, reject_on or an inner disable iff")

    def _as_property(self, tree: ast.AssertionExpr) -> Property:
        """Sequences joined by `and` are followed one by one, as their product can be huge."""
        if isinstance(tree := self._unclocked(tree), ast.BinaryAssertionExpr):
            sides = tree.left, tree.right
            sequences = [*map(self.sequence, sides)] if tree.op is _Binary.And else []
            is_plain = all(isinstance(each, Boolean) for each in sequences)
            if not is_plain and not any(map(matches_empty, sequences)):
                return Junction(True, tuple(map(self._as_property, sides)))
        return Match(False, self.sequence(tree), HOLDS, self._strong)

    def _branches(
        self,
        branches: list[tuple[int, ast.AssertionExpr]],
        otherwise: ast.AssertionExpr | None,
        meant: bool,
    ) -> Property:
        graph, untaken, parts = self._process.graph, TRUE, []
        for condition, tree in [*branches, *([(TRUE, otherwise)] if otherwise else [])]:
            taken = Boolean(graph.both(untaken, condition))
            parts.append(Match(not meant, taken, self.property(tree, meant), False))
            untaken = graph.both(untaken, condition ^ 1)
        return Junction(not meant, tuple(parts))

    def _unary(self, tree: ast.UnaryAssertionExpr) -> Property:
        operand, op = self.property(tree.expr), tree.op
        if op is _Unary.Not:
            return negate(operand)
        default = (1, 1) if op in (_Unary.NextTime, _Unary.SNextTime) else (0, None)
        fewest, most = (tree.range.min, tree.range.max) if tree.range else default
        ticks = repeat(TICK, fewest + 1, None if most is None else most + 1)
        every = op not in (_Unary.Eventually, _Unary.SEventually)
        return Match(every, ticks, operand, op is _Unary.SEventually)

    def _binary(self, tree: ast.BinaryAssertionExpr, meant: bool) -> Property:
        op = tree.op
        if op in _IMPLICATIONS or op in _FOLLOWED_BY:
            first, every = self.sequence(tree.left), op in _IMPLICATIONS and not meant
            first = chain(first, TICK) if op.name.startswith("Non") else first
            return Match(every, first, self.property(tree.right, meant), not every)
        left, right = self.property(tree.left), self.property(tree.right)
        if op in _UNTILS:
            goal = Junction(True, (left, right)) if op.name.endswith("With") else right
            return Until(False, left, goal, op.name.startswith("S"))
        if op in (_Binary.And, _Binary.Or):
            return Junction(op is _Binary.And, (left, right))
        forward = (
            Junction(True, (left, right))
            if meant and op is _Binary.Implies
            else Junction(False, (negate(left), right))
        )
        if op is _Binary.Implies:
            return forward
        return Junction(True, (forward, Junction(False, (left, negate(right)))))
