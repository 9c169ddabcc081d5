"""Makes a rewritten model into one that has only bit-vectors, and only constant initial values.

Every run of the model is one of the flat model, if each new leaf takes the value of its meaning.
So an invariant of the flat model, with meanings in the place of leaves, is one of the model.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, islice, takewhile
from typing import NamedTuple

from capdr._reduce.words.precision import Path, Precision
from capdr._reduce.words.rewriter import Rewriter
from capdr._tuning import words as tuned
from witness.words.model import LEAVES, Node, WordModel, claims, influence
from witness.words.sorts import Sort


class Cut(NamedTuple):
    """A new input that may differ from its meaning."""

    array: int
    path: Path = ()
    """Where it reads, in the flat model. It is empty for a comparison of whole arrays."""
    addresses: Path = ()
    """The same in the model, if that has such nodes."""


@dataclass(frozen=True)
class Flat:
    model: WordModel
    """Each of its states has a next."""
    meanings: Mapping[int, int]
    """For each new leaf but `first`, the node that it stands for."""
    cuts: Mapping[int, Cut]
    initialised: Container[int]
    """The leaves that have an initial value, be it a constant or a tie."""
    first: int | None
    """A state that is true in the first step alone, if an initial value is not constant."""
    ties: Sequence[int]
    """The constraints that give such values."""
    array_sorts: frozenset[Sort]
    """Of the arrays that bear on a verdict."""


def flatten(model: WordModel, precision: Precision) -> Flat:
    return _Flattener(model, precision).run()


class _Flattener:
    def __init__(self, model: WordModel, precision: Precision) -> None:
        self._model, self._precision = model, precision
        self._graph = Rewriter(model.nodes)
        self._words: dict[int, int] = {}
        self._cells: dict[int, tuple[int, ...]] = {}
        self._reads: dict[tuple[int, Path], int] = {}
        """What each of the other arrays holds at a path."""
        self._guesses: dict[int, dict[Path, int]] = {}
        """The same for a leaf, before reads of equal addresses are made to agree."""
        self._origins: dict[int, int] = {}
        """For an address of the flat model, the model's."""
        self._meanings: dict[int, int] = {}
        self._cuts: dict[int, Cut] = {}

    def run(self) -> Flat:
        model, graph, tracked = self._model, self._graph, self._precision.tracked
        for array, path in tracked:
            cell = self._leaf("state", reduce(graph.read, path, array))
            self._guesses.setdefault(array, {})[path] = cell
        used = influence(model, chain(claims(model), *((array, *path) for array, path in tracked)))
        for position in used:
            self._flatten(position)
        leaves = [position for position in used if model.nodes[position].op in LEAVES]
        inits, nexts = self._values(leaves, model.inits), self._values(leaves, model.nexts)
        for array, path in tracked:
            cell = self._guesses[array][path]
            if array in model.nexts:
                later = tuple(graph.copy(model.nodes, path, dict(nexts)))
                nexts[cell] = self._read(model.nexts[array], later)
            if (init := model.inits.get(array)) is not None:
                is_element = model.nodes[init].sort != model.nodes[array].sort
                inits[cell] = self._read(init, path[is_element:])
        words = [leaf for leaf in leaves if not model.nodes[leaf].address]
        sorts = frozenset(model.nodes[leaf].sort for leaf in leaves if model.nodes[leaf].address)
        flattened, first, ties = self._finish([*words, *self._meanings], inits, nexts)
        return Flat(flattened, self._meanings, self._cuts, set(inits), first, ties, sorts)

    def _finish(
        self, leaves: list[int], inits: dict[int, int], nexts: dict[int, int]
    ) -> tuple[WordModel, int | None, list[int]]:
        model, graph, flat = self._model, self._graph, self._words.__getitem__
        resets = {
            s: init for s, init in inits.items() if s in nexts and graph.value(init) is not None
        }
        first, ties = None, []
        if len(resets) < len(inits):
            leaves.append(first := graph.leaf("state", 1))
            for state in sorted(inits.keys() - resets.keys()):
                ties.append(graph.implies(first, graph.test("eq", state, inits[state])))
            resets[first], nexts[first] = graph.constant(1, 1), graph.constant(1, 0)
        inputs = [leaf for leaf in leaves if leaf not in nexts]
        for leaf in inputs:
            graph.nodes[leaf] = graph.nodes[leaf]._replace(op="input")
        flattened = replace(
            model,
            nodes=graph.nodes,
            inputs=inputs,
            states=[leaf for leaf in leaves if leaf in nexts],
            inits=resets,
            nexts=nexts,
            bads=[*map(flat, model.bads)],
            constraints=[*map(flat, model.constraints), *ties],
            fairness=[*map(flat, model.fairness)],
            justice=[[*map(flat, group)] for group in model.justice],
        )
        return flattened, first, ties

    def _values(self, leaves: list[int], values: Mapping[int, int]) -> dict[int, int]:
        """The inits or nexts of the bit-vector states, and of the cells of whole arrays."""
        flat: dict[int, int] = {}
        for state in filter(values.__contains__, leaves):
            value = values[state]
            if cells := self._cells.get(state):
                words = self._cells.get(value) or [self._words[value]] * len(cells)
                flat.update(zip(cells, words, strict=True))
            elif state in self._words:
                flat[state] = self._words[value]
        return flat

    def _leaf(self, op: str, meaning: int) -> int:
        leaf = self._graph.leaf(op, self._graph.nodes[meaning].width)
        self._meanings[leaf] = meaning
        return leaf

    def _cut(self, cut: Cut, meaning: int) -> int:
        self._cuts[leaf := self._leaf("input", meaning)] = cut
        return leaf

    def _flatten(self, position: int) -> None:
        graph, words = self._graph, self._words
        op, width, args, value, _ = node = graph.nodes[position]
        if op == "read":
            self._origins.setdefault(words[args[1]], args[1])
        if node.address:
            if node.sort in self._precision.whole:
                self._cells[position] = self._expand(position)
        elif op == "read":
            words[position] = self._read(args[0], (words[args[1]],))
        elif op == "eq" and args[0] in self._cells:
            pairs = zip(*map(self._cells.__getitem__, args), strict=True)
            words[position] = graph.all_of([graph.test("eq", *pair) for pair in pairs])
        elif op == "eq" and args[0] not in words:
            words[position] = self._cut(Cut(args[0]), position)
        else:
            operands = tuple(map(words.__getitem__, args))
            same = operands == args
            words[position] = position if same else graph.add(Node(op, width, operands, value))

    def _expand(self, array: int) -> tuple[int, ...]:
        graph = self._graph
        op, _, args, _, address_width = graph.nodes[array]
        if op == "ite":
            pairs = zip(self._cells[args[1]], self._cells[args[2]], strict=True)
            return tuple(a if a == b else self._choose(args[0], a, b) for a, b in pairs)
        indices: Sequence[int] = range(1 << address_width)
        if op in LEAVES:
            addresses = (graph.constant(address_width, index) for index in indices)
            return tuple(self._leaf(op, graph.read(array, address)) for address in addresses)
        cells = list(self._cells[args[0]])
        if (fixed := graph.value(self._words[args[1]])) is not None:
            indices = [fixed]
        for index in indices:
            cells[index] = self._written(args, graph.constant(address_width, index), cells[index])
        return tuple(cells)

    def _choose(self, condition: int, if_true: int, if_false: int) -> int:
        return self._graph.apply("ite", self._words[condition], if_true, if_false)

    def _written(self, write: tuple[int, ...], address: int, old: int) -> int:
        graph = self._graph
        target, word, mask = map(self._words.__getitem__, write[1:])
        return graph.merge(graph.mask_if(graph.test("eq", target, address), mask), word, old)

    def _read(self, array: int, path: Path) -> int:
        graph = self._graph
        if not path:
            return self._words[array]
        if (cells := self._cells.get(array)) is None:
            return self._read_lazily(array, path)
        [address] = path
        if (fixed := graph.value(address)) is not None:
            return cells[fixed]
        for bit in range(graph.nodes[address].width):
            odd = graph.slice(address, bit)
            pairs = zip(cells[1::2], cells[::2], strict=True)
            cells = tuple(graph.apply("ite", odd, *pair) for pair in pairs)
        return cells[0]

    def _read_lazily(self, array: int, path: Path) -> int:
        held, stack = self._reads, [(array, path)]
        while stack:
            if stack[-1] in held:
                stack.pop()
            elif missing := [place for place in self._sources(*stack[-1]) if place not in held]:
                stack += missing
            else:
                place = stack.pop()
                held[place] = self._hold(*place, [held[each] for each in self._sources(*place)])
        return held[array, path]

    def _sources(self, array: int, path: Path) -> list[tuple[int, Path]]:
        """The places in other arrays that the word at this path may come from."""
        op, _, args, _, _ = self._model.nodes[array]
        match op:
            case "write":
                return [(args[0], path), (args[2], path[1:])][: 1 + (len(path) > 1)]
            case "ite":
                return [(args[1], path), (args[2], path)]
            case "read":
                return [(args[0], (self._words[args[1]], *path))]
        return []

    def _hold(self, array: int, path: Path, sources: list[int]) -> int:
        op, _, args, _, _ = self._model.nodes[array]
        match op, sources:
            case "write", [old]:
                return self._written(args, path[0], old)
            case "write", [old, new]:
                is_hit = self._graph.test("eq", self._words[args[1]], path[0])
                return self._graph.apply("ite", is_hit, new, old)
            case "ite", _:
                return self._choose(args[0], *sources)
            case "read", [word]:
                return word
        return self._guess(array, path)

    def _guess(self, array: int, path: Path) -> int:
        graph, guesses = self._graph, self._guesses.setdefault(array, {})
        if path not in guesses:
            addresses = tuple(self._origins[n] for n in path if n in self._origins)
            cut = Cut(array, path, addresses if len(addresses) == len(path) else ())
            guesses[path] = self._cut(cut, reduce(graph.read, path, array))
        word = guesses[path]
        earlier = [*takewhile(path.__ne__, islice(guesses, tuned.MOST_COMPARED_READS))]
        for other in reversed(earlier):
            same = graph.all_of([graph.test("eq", *pair) for pair in zip(other, path, strict=True)])
            word = graph.apply("ite", same, guesses[other], word)
        return word
