"""Reads a concurrent assertion's tree as a property over literals."""

from dataclasses import dataclass
from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.logic.words import equal
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.sva import derived
from capdr._read.verilog.sva.properties import HOLDS, Junction, Match, Property, Until, negate
from capdr._read.verilog.sva.sequences import (
    TICK,
    Boolean,
    Choice,
    FirstMatch,
    Intersection,
    Sequence,
    chain,
    matches_empty,
    repeat,
)
from capdr._read.verilog.text.places import RefusedError, unsupported
from witness.circuit import FALSE, TRUE

_Binary, _Unary = ast.BinaryAssertionOperator, ast.UnaryAssertionOperator
_IMPLICATIONS = (_Binary.OverlappedImplication, _Binary.NonOverlappedImplication)
_FOLLOWED_BY = (_Binary.OverlappedFollowedBy, _Binary.NonOverlappedFollowedBy)
_UNTILS = (_Binary.Until, _Binary.SUntil, _Binary.UntilWith, _Binary.SUntilWith)
_ON_SEQUENCES = (_Binary.And, _Binary.Or, _Binary.Intersect, _Binary.Throughout, _Binary.Within)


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
    with process.sampling(clock):
        formula = reader.property(tree, meant=covering)
        antecedent = None
        if isinstance(tree, ast.BinaryAssertionExpr) and tree.op in _IMPLICATIONS:
            antecedent = None if matches_empty(left := reader.sequence(tree.left)) else left
        return Claim(clock, process.truth(disable) if disable else FALSE, formula, antecedent)


class _Reader:
    def __init__(self, process: Process, statement: ast.Statement, strong: bool) -> None:
        """`strong` is the strength of a sequence that names none."""
        self._process = process
        self._statement = statement
        self._strong = strong
        self.clock: Clock | None = None

    def expanded(self, tree: ast.AssertionExpr) -> ast.AssertionExpr:
        """Without the names and parentheses around it."""
        while isinstance(tree, ast.SimpleAssertionExpr | ast.SequenceWithMatchExpr):
            if tree.repetition or (inner := self._operand(tree)) is None:
                break
            tree = inner
        return tree

    def _operand(
        self, tree: ast.SimpleAssertionExpr | ast.SequenceWithMatchExpr
    ) -> ast.AssertionExpr | None:
        """None for a Boolean."""
        if isinstance(tree, ast.SequenceWithMatchExpr):
            self._refuse_if(bool(tree.matchItems), "a local variable or a match item")
            return tree.expr
        if not isinstance(instance := tree.expr, ast.AssertionInstanceExpression):
            return None
        self._refuse_if(bool(instance.localVars), "a local variable")
        self._refuse_if(instance.isRecursiveProperty, "a recursive property")
        return instance.body

    def leading_clock(self, tree: ast.AssertionExpr) -> Clock | None:
        """That of a named sequence at its start, if the assertion inherits none."""
        match self.expanded(tree):
            case ast.ClockingAssertionExpr(clocking=clocking):
                return None if sampling_clock(self._process) else clock_of(self._process, clocking)
            case ast.BinaryAssertionExpr(left=first) | ast.UnaryAssertionExpr(expr=first):
                return self.leading_clock(first)
            case ast.SequenceConcatExpr(elements=elements):
                return self.leading_clock(elements[0].sequence)
        return None

    def _refuse_if(self, condition: bool, what: str) -> None:
        if condition:
            raise unsupported(self._statement, what)

    def _unclocked(self, tree: ast.AssertionExpr) -> ast.AssertionExpr:
        while isinstance(tree := self.expanded(tree), ast.ClockingAssertionExpr):
            other = clock_of(self._process, tree.clocking) != self.clock
            self._refuse_if(other, "a property with several clocks")
            tree = tree.expr
        return tree

    def _is_sequence(self, tree: ast.AssertionExpr) -> bool:
        match tree := self._unclocked(tree):
            case ast.BinaryAssertionExpr():
                return tree.op in _ON_SEQUENCES and all(
                    map(self._is_sequence, (tree.left, tree.right))
                )
        return tree.kind.name in ("Simple", "SequenceWithMatch", "SequenceConcat", "FirstMatch")

    def sequence(self, tree: ast.AssertionExpr) -> Sequence:
        match tree := self._unclocked(tree):
            case ast.SimpleAssertionExpr() | ast.SequenceWithMatchExpr():
                inner = self._operand(tree)
                body = (
                    self.sequence(inner)
                    if inner
                    else Boolean(self._process.truth(cast(ast.Expression, tree.expr)))
                )
                return self._repeated(body, tree.repetition) if tree.repetition else body
            case ast.SequenceConcatExpr():
                result: Sequence = TICK
                for position, element in enumerate(tree.elements):
                    part, fewest, most = (
                        self.sequence(element.sequence),
                        element.delay.min,
                        element.delay.max,
                    )
                    if position:
                        result = derived.delay(result, fewest, most, part)
                    else:
                        result = chain(repeat(TICK, fewest, most), part)
                return result
            case ast.FirstMatchAssertionExpr():
                self._refuse_if(bool(tree.matchItems), "a local variable or a match item")
                return FirstMatch(self.sequence(tree.seq))
            case ast.BinaryAssertionExpr() if tree.op in _ON_SEQUENCES:
                return self._combined(tree.op, self.sequence(tree.left), self.sequence(tree.right))
        raise RefusedError(self._statement, "a property stands where a sequence must")

    def _repeated(self, body: Sequence, repetition: ast.SequenceRepetition) -> Sequence:
        fewest, most = repetition.range.min, repetition.range.max
        if repetition.kind.name == "Consecutive":
            return repeat(body, fewest, most)
        assert isinstance(body, Boolean)
        build = derived.goto if repetition.kind.name == "GoTo" else derived.nonconsecutive
        return build(body, fewest, most)

    def _combined(
        self, op: ast.BinaryAssertionOperator, left: Sequence, right: Sequence
    ) -> Sequence:
        match op:
            case _Binary.And:
                return derived.both(left, right)
            case _Binary.Or:
                return Choice((left, right))
            case _Binary.Throughout:
                return Intersection(repeat(left, 0, None), right)
            case _Binary.Within:
                return derived.within(left, right)
        return Intersection(left, right)

    def property(self, tree: ast.AssertionExpr, meant: bool = False) -> Property:
        """If the property is `meant`, as in a cover, a vacuous success is none."""
        if self._is_sequence(tree):
            return Match(False, self.sequence(tree), HOLDS, self._strong)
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
