"""Reads the sequences of a concurrent assertion's tree, whose Booleans become literals."""

from typing import cast

from pyslang import ast

from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.sva import derived
from capdr._read.verilog.sva.sequences import (
    TICK,
    Boolean,
    Choice,
    FirstMatch,
    Intersection,
    Sequence,
    chain,
    repeat,
)
from capdr._read.verilog.text.places import RefusedError, unsupported

_Binary = ast.BinaryAssertionOperator
_ON_SEQUENCES = (_Binary.And, _Binary.Or, _Binary.Intersect, _Binary.Throughout, _Binary.Within)


class SequenceReader:
    def __init__(self, process: Process, statement: ast.Statement) -> None:
        self._process = process
        self._statement = statement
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
            case _Binary.And | _Binary.Or if isinstance(left, Boolean) and isinstance(
                right, Boolean
            ):
                graph = self._process.graph
                gate = graph.both if op is _Binary.And else graph.either
                return Boolean(gate(left.literal, right.literal))
            case _Binary.And:
                return derived.both(left, right)
            case _Binary.Or:
                return Choice((left, right))
            case _Binary.Throughout:
                return Intersection(repeat(left, 0, None), right)
            case _Binary.Within:
                return derived.within(left, right)
        return Intersection(left, right)
