"""Recovers next-state functions from a model that states its steps as a relation.

Models of software often make each next value an input, and compare it with what the program
computes. If the two differ, a constraint fails, or a `valid` flag falls for good and no later step
can be bad. This step solves that comparison for the inputs.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from capdr._reduce.step import Context, Step
from capdr._reduce.words.answers import WordProof
from capdr._reduce.words.programs.relation_solver import RelationSolver
from capdr._reduce.words.recast import Recast, trimmed
from capdr._reduce.words.rewriter import Rewriter
from capdr._tuning import words as tuned
from witness import WordModel
from witness.words.model import cone


@dataclass(frozen=True)
class Assigned(Recast):
    dead: int | None = None
    """Holds once the flag has fallen. There, the problem no longer follows the source."""

    def lift_proof(self, proof: WordProof) -> WordProof:
        proof = super().lift_proof(proof)
        if self.dead is None:
            return proof
        graph = Rewriter(proof.nodes)
        parts = [part for claim in proof.claims for part in graph.parts(claim, "and")]
        claims = [graph.apply("or", self.dead, part) for part in parts]
        return replace(proof, nodes=graph.nodes, claims=claims)


def recover_assignments(model: WordModel, context: Context) -> Assigned | None:
    nodes = model.nodes
    guessed = {
        n for n in model.nexts.values() if nodes[n].op == "input" and nodes[n].sort != (1, 0)
    }
    compared = {arg for node in nodes if node.op == "eq" for arg in node.args} if guessed else set()
    if model.justice or not guessed & compared:
        return None
    graph = Rewriter(nodes)
    settled = {
        s: n for s, n in model.nexts.items() if nodes[n].op == "const" and nodes[n].width == 1
    }
    context.charge(tuned.WORK_PER_BUILT_NODE * len(nodes))
    flag, dead = _flag(model, graph, settled)
    solve = partial(_solved, model, graph, guessed, settled)
    return (None if flag is None else solve(flag, dead)) or solve(None, {})


ASSIGN = Step("assign", recover_assignments, WordModel, routine=True)


def _solved(
    model: WordModel,
    graph: Rewriter,
    guessed: set[int],
    settled: Mapping[int, int],
    flag: int | None,
    dead: Mapping[int, int],
) -> Assigned | None:
    """Solves what keeps the flag up, or without one the constraints."""
    kept = [*model.inits.values()]
    if flag is None:
        condition = graph.all_of(model.constraints)
    else:
        kept += [*model.bads, *model.constraints]
        condition = _by_cases(graph, graph.apply("xor", model.nexts[flag], dead[flag]), settled)
    nexts, unsolved = set(model.nexts.values()), set(cone(model.nodes, kept))
    inputs = [leaf for leaf in model.inputs if leaf not in unsolved]
    solver = RelationSolver(graph, sorted(inputs, key=lambda leaf: leaf not in nexts))
    guard, values = solver.solve(condition)
    if all(solver.meanings.get(values.get(n, n), values.get(n, n)) == n for n in guessed):
        return None
    problem = replace(
        model,
        nodes=graph.nodes,
        nexts=dict(
            zip(model.nexts, solver.substitute([*model.nexts.values()], values), strict=True)
        ),
        bads=solver.substitute(model.bads, values),
    )
    fallen = None
    if flag is None:
        problem = replace(problem, constraints=graph.parts(guard, "and"))
    else:
        problem = replace(
            problem, nexts={**problem.nexts, flag: graph.apply("xor", guard, dead[flag])}
        )
        fallen = graph.all_of([graph.test("eq", *pair) for pair in dead.items()])
    problem = trimmed(problem, [*values.values()])
    return Assigned(model, problem, solver.meanings, values, dead=fallen)


def _flag(
    model: WordModel, graph: Rewriter, settled: Mapping[int, int]
) -> tuple[int | None, dict[int, int]]:
    """A bit with a value that it never leaves after the first step, and in which nothing is bad."""
    false, nodes = graph.constant(1, 0), model.nodes
    bits = [n for n in cone(nodes, model.bads) if n in model.nexts and nodes[n].sort == (1, 0)]
    for flag in [bit for bit in bits if bit not in settled][-tuned.MOST_TRIED_FLAGS :]:
        for value in (false, graph.constant(1, 1)):
            dead = {**settled, flag: value}
            harmless = set(graph.replaced(model.bads, dead)) == {false}
            if harmless and graph.replaced([model.nexts[flag]], dead) == [value]:
                return flag, dead
    return None, {}


def _by_cases(graph: Rewriter, condition: int, settled: Mapping[int, int]) -> int:
    """The first step has a relation of its own."""
    read = set(cone(graph.nodes, [condition]))
    for state in [state for state in settled if state in read][:1]:
        if_set, if_clear = (
            graph.replaced([condition], {state: graph.constant(1, n)}) for n in (1, 0)
        )
        cases = [state, *if_set], [graph.apply("not", state), *if_clear]
        condition = graph.any_of(map(graph.all_of, cases))
    return condition
