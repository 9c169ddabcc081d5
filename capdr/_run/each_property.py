"""Decides each property on its own."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from capdr._options import Options
from capdr._ranking.choice import RankerChoice, choose_ranker
from capdr._read.source import Source, load
from capdr._reduce.reduction import Reduction, reduce_model
from capdr._run.portfolio.race import Race
from capdr._run.result import Result, unknown
from capdr._run.setup import Setup, refuse_invariant
from capdr._run.verify import conclude
from capdr._search.answer import ClauseProof
from capdr._system.signals import StoppedError
from capdr._system.supervisor import Supervisor
from witness import Circuit
from witness.circuit import Clause
from witness.models import Model
from witness.names import justice_names, property_names
from witness.text import Cursor

_FIRST_WORK_LIMIT = 30_000_000
_GROWTH = 3


def verify_each(model: Source, options: Options | None = None) -> list[Result]:
    """Like `verify`, with one result for each property, bad literals before justice properties.

    Each result's `model` has that property alone, and its certificate refers to that circuit. The
    limits cover all properties together. Raises TimeoutError if the run ends before the model is
    read, as the properties are not known then.
    """
    options = options or Options()
    if options.replay_log is not None:
        raise ValueError("a replay log covers one run, so it cannot go with each property")
    ranker = choose_ranker(options.ranker)
    rounds = None
    try:
        with Supervisor(options.time_limit, options.memory_limit) as supervisor:
            rounds = _Rounds(supervisor, load(model, supervisor), options, ranker)
            rounds.run()
    except (StoppedError, MemoryError) as error:
        reason = str(error) or "out of memory"
        if rounds is None:
            raise TimeoutError(reason) from None
        rounds.abandon(reason)
    return [rounds.results[position] for position in sorted(rounds.results)]


def _each_alone(model: Model) -> Iterator[Model]:
    symbols = {key: name for key, name in model.symbols.items() if key[0] in "ilcn"}
    bare, suffix = replace(model, bads=(), outputs=(), justice=(), sha256=""), "btor2"
    if isinstance(bare, Circuit):
        bare, suffix = replace(bare, renumbering=None), "aig"
    for n, name in enumerate(property_names(model)):
        named = {**symbols, ("b", 0): name}
        alone = replace(bare, bads=[model.properties[n]], symbols=named, name=f"b{n}.{suffix}")
        yield _as_written(alone)
    for n, name in enumerate(justice_names(model)):
        named = {**symbols, ("j", 0): name}
        alone = replace(bare, justice=[model.justice[n]], symbols=named, name=f"j{n}.{suffix}")
        yield _as_written(alone)


def _as_written(model: Model) -> Model:
    """A BTOR2 witness names the ids of the model's file."""
    if isinstance(model, Circuit):
        return model
    from witness.words.reader import parse_words
    from witness.words.writer import format_words

    return parse_words(Cursor(format_words(model), model.name))


class _Rounds:
    """Each round gives every open property the same work, and more than the round before."""

    def __init__(
        self, supervisor: Supervisor, model: Model, options: Options, ranker: RankerChoice
    ) -> None:
        refuse_invariant(model, options)
        self._supervisor = supervisor
        self._options = options
        self._ranker = ranker
        self._open = dict(enumerate(_each_alone(model)))
        self._invariants: list[list[Clause]] = []
        self.results: dict[int, Result] = {}

    def run(self) -> None:
        work_limit = _FIRST_WORK_LIMIT
        while self._open:
            for position in list(self._open):
                self._attempt(position, work_limit if len(self._open) > 1 else math.inf)
            work_limit *= _GROWTH

    def abandon(self, reason: str) -> None:
        result = unknown(reason, self._options, self._ranker.name, self._supervisor.elapsed())
        for position, model in self._open.items():
            self.results.setdefault(position, replace(result, model=model))

    def _attempt(self, position: int, work_limit: float) -> None:
        model, supervisor = self._open[position], self._supervisor
        reduction = supervisor.call("preprocessing", partial(self._reduce, model))
        setup = Setup(reduction, self._options, self._ranker)
        race = Race(supervisor, setup, work_limit=work_limit)
        try:
            race.run()
        finally:
            if race.win:
                self.results[position] = conclude(race, setup, None, supervisor.elapsed())
        if race.win:
            if not reduction.words:  # Each property's words are blasted to other latches.
                self._remember(race.win.certificate.proof, reduction.base)
        elif race.exhausted:
            return
        else:
            self.results[position] = conclude(race, setup, None, supervisor.elapsed())
        del self._open[position]

    def _remember(self, proof: ClauseProof | None, base: Circuit) -> None:
        latches = base.latches
        if proof and all(literal & ~1 in latches for literal in chain(*proof.clauses)):
            self._invariants.append(list(proof.clauses))

    def _reduce(self, model: Model) -> Reduction:
        """Invariants of other parts of the circuit would only make the cone larger."""
        plain = reduce_model(model)
        cone = {literal >> 1 for literal in plain.restore(plain.circuit.latches)}
        related = [
            invariant
            for invariant in self._invariants
            if any(literal >> 1 in cone for literal in chain(*invariant))
        ]
        return reduce_model(model, [*dict.fromkeys(chain(*related))]) if related else plain
