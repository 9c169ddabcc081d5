"""Proves equalities and linear relations between words, and makes them constraints of the problem.

A location is a value of the control states, such as a program counter. The search starts with the
claim that no state is reachable. Each initial state or successor that breaks the claim adds a
location, or takes one equation from a location, until the claim is inductive (Karr, 1976, with a
solver for the transfer functions). Beside the states, the model's own products are variables.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from capdr._reduce.step import Context, Step
from capdr._reduce.words.allowance import within
from capdr._reduce.words.programs.affine import Equations
from capdr._reduce.words.recast import Recast
from capdr._reduce.words.rewriter import Rewriter
from capdr._system.work import GaveUpError
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import claims, influence, state_functions

_Location = tuple[int, ...]


def prove_relations(model: WordModel, context: Context) -> Recast | None:
    used = influence(model, claims(model))
    if model.justice or len(used) > tuned.MOST_NODES_FOR_RELATIONS:
        return None
    controls = control_states(model, used)
    if not (variables := _variables(model, used, controls)):
        return None
    charge = within(context.budget, context.charge)
    search = _Search(model, controls, variables, replace(context, charge=charge))
    try:
        facts = search.run()
    except GaveUpError:
        return None
    if set(facts) <= set(model.constraints):
        return None
    problem = replace(model, nodes=search.graph.nodes, constraints=[*model.constraints, *facts])
    return Recast(model, problem, facts=facts)


RELATE = Step("relate", prove_relations, WordModel, first_budget=tuned.RELATION_BUDGET)


def control_states(model: WordModel, used: Sequence[int]) -> list[int]:
    """Single bits, and states that only choose among constants. If there are many, none."""
    nodes, choices = model.nodes, set[int]()
    for position in used:
        op, _, args, _, _ = nodes[position]
        if op == "const" or (op == "ite" and choices.issuperset(args[1:])):
            choices.add(position)
    states = [n for n in used if n in model.nexts]
    controls = [n for n in states if nodes[n].width == 1 or model.nexts[n] in choices]
    return controls if len(controls) <= tuned.MOST_CONTROL_STATES else []


def _variables(model: WordModel, used: Sequence[int], controls: Sequence[int]) -> list[list[int]]:
    """Groups of one width."""
    nodes, groups = model.nodes, defaultdict(list)
    for position in state_functions(model, used):
        op, width, args, _, _ = nodes[position]
        is_product = op == "mul" and all(nodes[arg].op != "const" for arg in args)
        if width > 1 and position not in controls and (op == "state" or is_product):
            groups[width].append(position)
    return [group for group in groups.values() if 1 < len(group) <= tuned.MOST_RELATED_WORDS]


class _Search:
    def __init__(
        self,
        model: WordModel,
        controls: Sequence[int],
        variables: Sequence[Sequence[int]],
        context: Context,
    ) -> None:
        self.graph = Rewriter(model.nodes)
        self._model, self._context = model, context
        self._controls, self._variables = controls, variables
        self._known: dict[_Location, list[Equations]] = {}

    def run(self) -> list[int]:
        """The facts, if any of them relates two words."""
        pending: dict[_Location | None, None] = {None: None}
        while pending:
            source = next(iter(pending))
            if (values := self._escape(source)) is None:
                del pending[source]
            else:
                pending[self._admit(values)] = None
            if len(self._known) > tuned.MOST_LOCATIONS:
                return []
        sums = (x for each in self._known.values() for group in each for x in group.sums.values())
        return self._facts() if any(any(factors[:-1]) for factors in sums) else []

    def _facts(self) -> list[int]:
        graph = self.graph
        places = {location: self._is_at(location) for location in self._known}
        return [graph.any_of(places.values())] + [
            graph.implies(here, graph.test("eq", *pair))
            for location, here in places.items()
            for pair in self._sums(location).items()
        ]

    def _escape(self, source: _Location | None) -> Mapping[int, int] | None:
        """A successor of the location, or without one an initial state, that breaks the claim."""
        from capdr._reduce.words.unrolling import WordUnrolling  # This loads Bitwuzla.

        model, graph = self._model, self.graph
        watched = [*self._controls, *(word for group in self._variables for word in group)]
        broken = graph.apply("not", graph.all_of(self._facts()))
        *later, broken = graph.replaced(
            [*watched, broken], model.inits if source is None else model.nexts
        )
        conditions = [broken]
        if source is not None:
            sums = self._sums(source)
            conditions += [*model.constraints, *(graph.test("eq", *pair) for pair in sums.items())]
            # With the location and its equations put in, little is left for the solver.
            states = {word: value for word, value in sums.items() if word in model.nexts}
            for values in (self._constants(source), states):
                later, conditions = (graph.replaced(each, values) for each in (later, conditions))
        step = WordUnrolling(WordModel(nodes=graph.nodes), self._context)
        step.require([step.holds(0, condition) for condition in conditions])
        if not step.ask([]):
            return None
        return {word: step.number(0, value) for word, value in zip(watched, later, strict=True)}

    def _admit(self, values: Mapping[int, int]) -> _Location:
        location = tuple(values[control] for control in self._controls)
        points = [[values[word] for word in group] for group in self._variables]
        if location in self._known:
            for equations, point in zip(self._known[location], points, strict=True):
                equations.admit(point)
        else:
            widths = (self.graph.nodes[group[0]].width for group in self._variables)
            self._known[location] = [*map(Equations, widths, points)]
        return location

    def _constants(self, location: _Location) -> dict[int, int]:
        graph, pairs = self.graph, zip(self._controls, location, strict=True)
        return {state: graph.constant(graph.nodes[state].width, value) for state, value in pairs}

    def _is_at(self, location: _Location) -> int:
        graph = self.graph
        return graph.all_of([graph.test("eq", *pair) for pair in self._constants(location).items()])

    def _sums(self, location: _Location) -> dict[int, int]:
        return {
            group[place]: self._sum(group, [*map(equations.signed, factors)])
            for group, equations in zip(self._variables, self._known[location], strict=True)
            for place, factors in equations.sums.items()
        }

    def _sum(self, words: Sequence[int], factors: Sequence[int]) -> int:
        graph, width = self.graph, self.graph.nodes[words[0]].width
        total = graph.constant(width, 0)
        terms = [(word, factor) for word, factor in zip(words, factors, strict=False) if factor]
        self._context.charge(tuned.WORK_PER_SUMMAND * (2 + len(terms)))
        for word, factor in sorted(terms, key=lambda term: term[1] < 0):
            multiple = graph.apply("mul", word, graph.constant(width, abs(factor)))
            total = graph.apply("sub" if factor < 0 else "add", total, multiple)
        return graph.apply("add", total, graph.constant(width, factors[-1]))
