"""Reads a concurrent assertion's tree as a property over literals."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pyslang import ast

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.netlist import Clock, Role
from capdr._read.verilog.rtl.clocks import clock_of, sampling_clock
from capdr._read.verilog.rtl.matching import matches
from capdr._read.verilog.rtl.process import Kind, Process
from capdr._read.verilog.rtl.sequence_reader import SequenceReader, SeveralClocksError
from capdr._read.verilog.sva.properties import (
    HOLDS,
    Abort,
    Junction,
    Match,
    Property,
    Until,
    negate,
)
from capdr._read.verilog.sva.sequences import TICK, Boolean, Sequence, chain, matches_empty, repeat
from capdr._read.verilog.text.places import unsupported
from witness.circuit import FALSE, TRUE

_Binary, _Unary = ast.BinaryAssertionOperator, ast.UnaryAssertionOperator
_IMPLICATIONS = (_Binary.OverlappedImplication, _Binary.NonOverlappedImplication)
_FOLLOWED_BY = (_Binary.OverlappedFollowedBy, _Binary.NonOverlappedFollowedBy)
_UNTILS = (_Binary.Until, _Binary.SUntil, _Binary.UntilWith, _Binary.SUntilWith)


@dataclass(frozen=True)
class Claim:
    clock: Clock | None
    """The leading one."""
    has_several_clocks: bool
    disable: Word
    formula: Property
    antecedent: Sequence | None
    guesses: bool
    """Whether a free constant stands for a local variable."""


def read_claim(process: Process, statement: ast.ConcurrentAssertionStatement, role: Role) -> Claim:
    try:
        return _read_claim(process, statement, role, has_several_clocks=False)
    except SeveralClocksError:
        return _read_claim(process, statement, role, has_several_clocks=True)


def _read_claim(
    process: Process,
    statement: ast.ConcurrentAssertionStatement,
    role: Role,
    has_several_clocks: bool,
) -> Claim:
    reader = _Reader(process, statement, role, has_several_clocks)
    tree, disable, clock = reader.expanded(statement.propertySpec), process.context.disable, None
    while isinstance(tree, ast.ClockingAssertionExpr | ast.DisableIffAssertionExpr):
        if isinstance(tree, ast.DisableIffAssertionExpr):
            disable = tree.condition
        else:
            clock = clock_of(process, tree.clocking)
        tree = reader.expanded(tree.expr)
    clock = clock or reader.leading_clock(tree) or sampling_clock(process)
    with process.sampling(statement, clock):
        disabled = process.truth(disable) if disable else FALSE
        process.sequence_local = reader.locals.read
        formula = reader.property(tree, meant=role is Role.COVERED)
        process.sequence_local = None
    netlist, clock = process.hardware.netlist, next(iter(reader.clocks), clock)
    if process.kind is not Kind.INITIAL and (process.clock or process.flow.condition != TRUE):
        own = process.clock.edges if process.clock else ()
        if clock and not {*clock.edges} <= {*own}:
            raise unsupported(
                statement, "a property on another clock than the process that starts it"
            )
    if disabled > TRUE:
        netlist.disables.setdefault(disabled, process.hardware.places.of(statement))
        disabled = process.graph.any_of(
            [disabled, *(netlist.sample(disabled, c) for c in reader.clocks)]
        )
    is_implication = isinstance(tree, ast.BinaryAssertionExpr) and tree.op in _IMPLICATIONS
    antecedent = reader.antecedents[0] if is_implication else None
    if antecedent is not None and matches_empty(antecedent):
        antecedent = None
    return Claim(clock, has_several_clocks, disabled, formula, antecedent, reader.locals.guesses)


class _Reader(SequenceReader):
    def __init__(
        self, process: Process, statement: ast.Statement, role: Role, has_several_clocks: bool
    ) -> None:
        super().__init__(process, statement, has_several_clocks)
        self._covers = role is Role.COVERED
        """Then a sequence that names no strength is strong."""
        self.locals.may_guess = role is not Role.EXCLUDED
        self.antecedents: list[Sequence] = []

    def property(self, tree: ast.AssertionExpr, meant: bool = False) -> Property:
        """If the property is `meant`, as in a cover, a vacuous success is none."""
        with self._operand_scope(may_guess=True), self._unclocked(tree) as tree:
            if self._is_sequence(tree) or isinstance(tree, ast.StrongWeakAssertionExpr):
                self.locals.may_guess &= self._covers
                return self._as_property(tree)
            match tree:
                case ast.UnaryAssertionExpr():
                    return self._unary(tree)
                case ast.BinaryAssertionExpr():
                    return self._binary(tree, meant)
                case ast.AbortAssertionExpr():
                    return self._abort(tree, meant)
                case ast.ConditionalAssertionExpr():
                    branches = [(self._process.truth(tree.condition), tree.ifExpr)]
                    return self._branches(branches, tree.elseExpr, meant)
                case ast.CaseAssertionExpr():
                    process, value = self._process, self._process.value(tree.expr)
                    tests = (
                        [matches(process, value, process.value(e), None) for e in item.expressions]
                        for item in tree.items
                    )
                    bodies = (item.body for item in tree.items)
                    branches = [*zip(map(process.graph.any_of, tests), bodies, strict=True)]
                    return self._branches(branches, tree.defaultCase, meant)
        raise unsupported(self._statement, "an inner disable iff")

    @contextmanager
    def _operand_scope(self, may_guess: bool) -> Iterator[None]:
        """Neither a clock nor a local variable flows out of a property."""
        variables, process = self.locals, self._process
        outer = process.clock, variables.time, dict(variables.bindings), variables.may_guess
        variables.may_guess &= may_guess
        yield
        process.clock, variables.time, variables.bindings, variables.may_guess = outer

    def _as_property(self, tree: ast.AssertionExpr) -> Property:
        """Sequences joined by `and` are followed one by one, as their product can be huge."""
        if isinstance(tree, ast.StrongWeakAssertionExpr):
            return Match(False, self.sequence(tree.expr), HOLDS, tree.strength.name == "Strong")
        sequences = self._conjuncts(tree)
        if len(sequences) == 1 or any(map(matches_empty, sequences)):
            sequences = [self.sequence(tree)] if len(sequences) > 1 else sequences
        booleans = [each.literal for each in sequences if isinstance(each, Boolean)]
        merged = [Boolean(self._process.graph.all_of(booleans))] * bool(booleans)
        parts = [*merged, *(each for each in sequences if not isinstance(each, Boolean))]
        demands = tuple(Match(False, part, HOLDS, self._covers) for part in parts)
        return demands[0] if len(demands) == 1 else Junction(True, demands)

    def _conjuncts(self, tree: ast.AssertionExpr) -> list[Sequence]:
        with self._operand_scope(may_guess=True), self._unclocked(tree) as tree:
            if isinstance(tree, ast.BinaryAssertionExpr) and tree.op is _Binary.And:
                return [*self._conjuncts(tree.left), *self._conjuncts(tree.right)]
            return [self.sequence(tree)]

    def _branches(
        self,
        branches: list[tuple[Word, ast.AssertionExpr]],
        otherwise: ast.AssertionExpr | None,
        meant: bool,
    ) -> Property:
        graph, untaken, parts = self._process.graph, TRUE, []
        for condition, tree in [*branches, *([(TRUE, otherwise)] if otherwise else [])]:
            taken = self.boolean(graph.both(untaken, condition))
            parts.append(Match(not meant, taken, self.property(tree, meant), meant))
            untaken = graph.both(untaken, condition ^ 1)
        return Junction(not meant, tuple(parts))

    def _abort(self, tree: ast.AbortAssertionExpr, meant: bool) -> Property:
        """Without `sync_`, the condition also counts between ticks."""
        graph, clock = self._process.graph, self._process.clock
        condition = self._process.truth(tree.condition)
        now = later = self.at_tick(condition)
        if not tree.isSync and self._has_several_clocks:
            now = later = graph.either(now, condition)
        elif not tree.isSync and clock:
            calm, successor = self._process.hardware.netlist.register(
                clock, "abort", TRUE, condition
            )
            graph.drivers[successor], later = TRUE, graph.either(condition, calm ^ 1)
        return Abort(tree.action.name == "Accept", now, later, self.property(tree.expr, meant))

    def _unary(self, tree: ast.UnaryAssertionExpr) -> Property:
        self.locals.may_guess, op = False, tree.op
        if op is _Unary.Not:
            return negate(self.property(tree.expr))
        default = (1, 1) if op in (_Unary.NextTime, _Unary.SNextTime) else (0, None)
        fewest, most = (tree.range.min, tree.range.max) if tree.range else default
        tick = self.boolean(TRUE)
        ticks = repeat(tick, fewest + 1, None if most is None else most + 1)
        self.locals.advance(fewest, most)
        operand = self.property(tree.expr)
        if op in (_Unary.Eventually, _Unary.SEventually, _Unary.SNextTime):
            return Match(False, ticks, operand, op is not _Unary.Eventually)
        if op is _Unary.SAlways and most is not None:
            arrives = Match(False, repeat(tick, most + 1, most + 1), HOLDS, True)
            return Junction(True, (Match(True, ticks, operand, False), arrives))
        return Match(True, ticks, operand, False)

    def _binary(self, tree: ast.BinaryAssertionExpr, meant: bool) -> Property:
        op = tree.op
        if op in _IMPLICATIONS or op in _FOLLOWED_BY:
            every = op in _IMPLICATIONS and not meant
            self.locals.may_guess &= every != self._covers
            self.antecedents.append(first := self.sequence(tree.left))
            if op.name.startswith("Non"):
                first = chain(first, TICK)
                self.locals.advance(1, 1)
            return Match(every, first, self.property(tree.right, meant), not every)
        self.locals.may_guess &= op is _Binary.And and not self._covers
        if op in _UNTILS:
            self._refuse_if(self._has_several_clocks, "until in a property with several clocks")
            self.locals.drift()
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
