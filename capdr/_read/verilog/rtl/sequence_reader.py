"""Reads the sequences of a concurrent assertion's tree, whose Booleans become literals.

With several clocks the monitor moves in every step, and each Boolean first waits for its own clock.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from pyslang import ast
from pyslang.syntax import SyntaxKind

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.process import Process
from capdr._read.verilog.rtl.sequence_locals import Locals
from capdr._read.verilog.sva import derived
from capdr._read.verilog.sva.sequences import (
    Boolean,
    Choice,
    FirstMatch,
    Fusion,
    Intersection,
    Sequence,
    chain,
    matches_empty,
    repeat,
)
from capdr._read.verilog.text.places import Node, RefusedError, unsupported
from witness.circuit import TRUE

_Binary = ast.BinaryAssertionOperator
_ON_SEQUENCES = (_Binary.And, _Binary.Or, _Binary.Intersect, _Binary.Throughout, _Binary.Within)
_PARENTHESES = (SyntaxKind.ParenthesizedSequenceExpr, SyntaxKind.ParenthesizedPropertyExpr)
_Wrapper = ast.SimpleAssertionExpr | ast.SequenceWithMatchExpr


class SeveralClocksError(Exception):
    """The property must be read again."""


class SequenceReader:
    """The clock that is in force is that of the process, and flows from left to right."""

    def __init__(self, process: Process, statement: Node, has_several_clocks: bool = False) -> None:
        self._process = process
        self._statement = statement
        self._has_several_clocks = has_several_clocks
        self.locals = Locals(process, statement)
        self.clocks: dict[Clock, None] = {}
        """Those that its Booleans have, the leading one first."""

    def expanded(self, tree: ast.AssertionExpr) -> ast.AssertionExpr:
        """Without the names and parentheses around it."""
        while isinstance(tree, _Wrapper) and not (tree.repetition or _items(tree)):
            if (inner := self._operand(tree)) is None:
                break
            tree = inner
        return tree

    def _operand(self, tree: _Wrapper) -> ast.AssertionExpr | None:
        """None for a Boolean."""
        if isinstance(tree, ast.SequenceWithMatchExpr):
            return tree.expr
        if not isinstance(instance := tree.expr, ast.AssertionInstanceExpression):
            return None
        return self.body(instance)

    def body(self, instance: ast.AssertionInstanceExpression) -> ast.AssertionExpr:
        self._refuse_if(instance.isRecursiveProperty, "a recursive property")
        for variable in instance.localVars:
            self._refuse_if(
                variable.syntax.kind.name != "Declarator", "a local variable as an argument"
            )
            self.locals.initialise(variable)
        return instance.body

    def leading_clock(self, tree: ast.AssertionExpr) -> Clock | None:
        """That of a named sequence at its start, if the assertion inherits none."""
        match tree := self.expanded(tree):
            case ast.ClockingAssertionExpr(clocking=clocking):
                return None if sampling_clock(self._process) else clock_of(self._process, clocking)
            case ast.BinaryAssertionExpr(left=first) | ast.SequenceWithMatchExpr(expr=first):
                return self.leading_clock(first)
            case (
                ast.UnaryAssertionExpr() | ast.AbortAssertionExpr() | ast.StrongWeakAssertionExpr()
            ):
                return self.leading_clock(tree.expr)
            case ast.SequenceConcatExpr(elements=elements):
                return self.leading_clock(elements[0].sequence)
        return None

    def _refuse_if(self, condition: bool, what: str) -> None:
        if condition:
            raise unsupported(self._statement, what)

    @contextmanager
    def _unclocked(self, tree: ast.AssertionExpr) -> Iterator[ast.AssertionExpr]:
        """What is under its clocks. They flow on after it, but not out of parentheses or a name."""
        process, after = self._process, None
        while True:
            inner = self.expanded(tree)
            if inner is not tree or (tree.syntax and tree.syntax.kind in _PARENTHESES):
                after = after or process.clock
            if not isinstance(inner, ast.ClockingAssertionExpr):
                break
            clock, tree = clock_of(process, inner.clocking), inner.expr
            if clock != process.clock and not self._has_several_clocks:
                raise SeveralClocksError
            process.clock = clock
            if self._has_several_clocks:
                self.locals.drift()
        yield inner
        process.clock = after or process.clock

    def _is_sequence(self, tree: ast.AssertionExpr) -> bool:
        match tree := self.expanded(tree):
            case ast.ClockingAssertionExpr():
                return self._is_sequence(tree.expr)
            case ast.BinaryAssertionExpr():
                sides = tree.left, tree.right
                return tree.op in _ON_SEQUENCES and all(map(self._is_sequence, sides))
        return tree.kind.name in ("Simple", "SequenceWithMatch", "SequenceConcat", "FirstMatch")

    def at_tick(self, literal: Word) -> Word:
        """As the monitor sees it in a step in which the present clock ticks."""
        clock = self._process.clock
        if not self._has_several_clocks or clock is None:
            return literal
        self.clocks[clock] = None
        return self._process.hardware.netlist.sample(literal, clock)

    def boolean(self, literal: Word) -> Sequence:
        if not self._has_several_clocks:
            return Boolean(literal)
        return chain(
            repeat(Boolean(self.at_tick(TRUE) ^ 1), 0, None), Boolean(self.at_tick(literal))
        )

    def sequence(self, tree: ast.AssertionExpr) -> Sequence:
        """The time of the locals moves from its first tick to its last."""
        with self._unclocked(tree) as tree:
            match tree:
                case ast.SimpleAssertionExpr() | ast.SequenceWithMatchExpr():
                    return (
                        self._repeated(tree, tree.repetition)
                        if tree.repetition
                        else self._once(tree)
                    )
                case ast.SequenceConcatExpr():
                    return self._concatenated(tree)
                case ast.FirstMatchAssertionExpr():
                    # The demand of a guess would make a later match the first.
                    may_guess, self.locals.may_guess = self.locals.may_guess, False
                    body = FirstMatch(self.sequence(tree.seq))
                    self.locals.may_guess = may_guess
                    return self._with_items(body, tree)
                case ast.BinaryAssertionExpr() if tree.op in _ON_SEQUENCES:
                    return self._combined(tree)
        raise RefusedError(self._statement, "a property stands where a sequence must")

    def _once(self, tree: _Wrapper) -> Sequence:
        if (inner := self._operand(tree)) is None:
            return self.boolean(self._process.truth(cast(ast.Expression, tree.expr)))
        clock, body = self._process.clock, self.sequence(inner)
        body, self._process.clock = self._with_items(body, tree), clock
        return body

    def _with_items(self, body: Sequence, tree: ast.AssertionExpr) -> Sequence:
        demand = self._process.graph.all_of(map(self.locals.assign, _items(tree)))
        return body if demand == TRUE else Fusion(body, Boolean(self.at_tick(demand)))

    def _concatenated(self, tree: ast.SequenceConcatExpr) -> Sequence:
        result = None
        for element in tree.elements:
            fewest, most = element.delay.min, element.delay.max
            self.locals.advance(fewest, most)
            tick = self.boolean(TRUE) if most != 0 else Boolean(TRUE)
            part = self.sequence(element.sequence)
            if result is None:
                result = chain(repeat(tick, fewest, most), part)
            else:
                result = derived.delay(result, fewest, most, part, tick)
        assert result is not None
        return result

    def _repeated(self, tree: _Wrapper, repetition: ast.SequenceRepetition) -> Sequence:
        fewest, most, variables = repetition.range.min, repetition.range.max, self.locals
        start, assignments = variables.time, variables.assignments
        variables.drift()
        if repetition.kind.name != "Consecutive":
            inner = self.expanded(self._operand(tree) or tree)
            assert isinstance(inner, ast.SimpleAssertionExpr)
            event = self._process.truth(inner.expr)
            build = derived.goto if repetition.kind.name == "GoTo" else derived.nonconsecutive
            variables.drift()
            return build(self.boolean(event), self.boolean(event ^ 1), fewest, most)
        body = self._once(tree)
        what = "an assignment to a local variable in a repetition"
        self._refuse_if(variables.assignments > assignments, what)
        variables.time = start
        variables.advance(
            fewest - 1, fewest - 1 if fewest == most and isinstance(body, Boolean) else None
        )
        if matches_empty(repeated := repeat(body, fewest, most)):
            variables.drift()
        return repeated

    def _combined(self, tree: ast.BinaryAssertionExpr) -> Sequence:
        process, variables, op = self._process, self.locals, tree.op
        clock, start, before = process.clock, variables.time, variables.bindings
        sides, changes = list[Sequence](), []
        for side in (tree.left, tree.right):
            process.clock, variables.time, variables.bindings = clock, start, dict(before)
            if op is _Binary.Within or (op is _Binary.Throughout and not sides):
                variables.drift()
            sides.append(self.sequence(side))
            changes.append({v: b for v, b in variables.bindings.items() if before.get(v) is not b})
        lost = (
            {*changes[0], *changes[1]}
            if op is _Binary.Or
            else changes[0].keys() & changes[1].keys()
        )
        variables.bindings = {
            v: b for v, b in (before | changes[0] | changes[1]).items() if v not in lost
        }
        process.clock, (left, right) = clock, sides
        if (
            op in (_Binary.And, _Binary.Or)
            and isinstance(left, Boolean)
            and isinstance(right, Boolean)
        ):
            gate = process.graph.both if op is _Binary.And else process.graph.either
            return Boolean(gate(left.literal, right.literal))
        variables.drift()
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


def _items(tree: ast.AssertionExpr) -> list[ast.Expression]:
    return [*getattr(tree, "matchItems", ())]
