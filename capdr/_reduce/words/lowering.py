"""Spells BTOR2's operators with the rewriter's few."""

from dataclasses import replace

from capdr._reduce.words.rewriter import Rewriter
from witness.words.model import Node, WordModel, claims, influence

_NEGATED = {"nand": "and", "nor": "or", "xnor": "xor", "iff": "xor", "neq": "eq"}
_NEGATED |= {"ugte": "ult", "ulte": "ugt", "sgte": "slt", "slte": "sgt"}
_MIRRORED = {"ugt": "ult", "sgt": "slt"}
_HARD = ("mul", "udiv", "urem", "sdiv", "srem", "smod")


def rewrite(model: WordModel) -> tuple[WordModel, dict[int, int]]:
    """The same inputs and states, and of the rest only what bears on a verdict.

    It also returns the model's own node for each leaf, product, quotient and remainder.
    """
    graph, nodes = _Lowering(), model.nodes
    leaves = [*model.inputs, *model.states]
    copies = {leaf: graph.leaf(nodes[leaf].op, *nodes[leaf].sort) for leaf in leaves}
    used = influence(model, claims(model))
    for position in used:
        if position not in copies:
            op, width, args, value, address = nodes[position]
            operands = tuple(map(copies.__getitem__, args))
            copies[position] = graph.lower(Node(op, width, operands, value, address))
    copy = copies.__getitem__
    inits, nexts = (
        {copy(state): copy(values[state]) for state in used if state in values}
        for values in (model.inits, model.nexts)
    )
    origins = {
        copy(n): n for n in reversed(used) if nodes[n].op in _HARD and graph.nodes[copy(n)].args
    }
    rewritten = replace(
        WordModel(nodes=graph.nodes, inits=inits, nexts=nexts, name=model.name),
        inputs=range(len(model.inputs)),
        states=range(len(model.inputs), len(leaves)),
        bads=[*map(copy, model.bads)],
        constraints=[*map(copy, model.constraints)],
        fairness=[*map(copy, model.fairness)] if model.justice else (),
        justice=[[*map(copy, group)] for group in model.justice],
    )
    return rewritten, origins | dict(enumerate(leaves))


class _Lowering(Rewriter):
    def lower(self, node: Node) -> int:
        op, width, args = node.op, node.width, node.args
        if op in _NEGATED:
            return self.apply("not", self.lower(node._replace(op=_NEGATED[op])))
        if op in _MIRRORED:
            return self.lower(Node(_MIRRORED[op], 1, args[::-1]))
        if op == "write":
            return self.write(*args)
        if op == "slice":
            return self.slice(args[0], node.value, width)
        if len(args) == 1:
            return self._lower_unary(op, width, *args)
        if op.endswith(("addo", "subo", "mulo", "divo")):
            return self._overflow(op, *args)
        lowered = self._lower_binary(op, *args) if len(args) == 2 else None
        return self.add(node) if lowered is None else lowered

    def _lower_unary(self, op: str, width: int, word: int) -> int:
        match op:
            case "inc" | "dec":
                return self.apply("add", word, self._like(word, 1 if op == "inc" else -1))
            case "neg":
                return self.apply("sub", self._like(word, 0), word)
            case "redand":
                return self.test("eq", word, self._like(word, -1))
            case "redor":
                return self.apply("not", self.test("eq", word, self._like(word, 0)))
            case "uext" | "sext":
                return self._extend(word, width, signed=op == "sext")
        return self.add(Node(op, width, (word,)))

    def _lower_binary(self, op: str, left: int, right: int) -> int | None:
        width = self.nodes[left].width
        match op:
            case "implies":
                return self.implies(left, right)
            case "slt":
                sign = self._like(left, 1 << width - 1)
                return self.test(
                    "ult", self.apply("xor", left, sign), self.apply("xor", right, sign)
                )
            case "rol" | "ror":
                by = self.apply("urem", right, self._like(left, width))
                back = self.apply("sub", self._like(left, width), by)
                up, down = (by, back) if op == "rol" else (back, by)
                return self.apply("or", self.apply("sll", left, up), self.apply("srl", left, down))
            case "sdiv" | "srem" | "smod":
                return self._signed_division(op, left, right)
        return None

    def _signed_division(self, op: str, left: int, right: int) -> int:
        sizes = [self._negate_if(self._sign(word), word) for word in (left, right)]
        unlike = self.apply("xor", self._sign(left), self._sign(right))
        if op == "sdiv":
            return self._negate_if(unlike, self.apply("udiv", *sizes))
        rest = self._negate_if(self._sign(left), self.apply("urem", *sizes))
        if op == "srem":
            return rest
        wraps = self.apply("and", unlike, self._lower_unary("redor", 1, rest))
        return self.apply("ite", wraps, self.apply("add", rest, right), rest)

    def _overflow(self, op: str, left: int, right: int) -> int:
        width, signed, arithmetic = self.nodes[left].width, op[0] == "s", op[1:4]
        if arithmetic == "div":
            lowest = self.test("eq", left, self._like(left, 1 << width - 1))
            minus_one = self.test("eq", right, self._like(left, -1))
            return self.all_of([lowest, minus_one, self.constant(1, signed)])
        wide = 2 * width if arithmetic == "mul" else width + 1
        exact = self.apply(arithmetic, *(self._extend(x, wide, signed) for x in (left, right)))
        cut = self._extend(self.slice(exact, 0, width), wide, signed)
        return self.apply("not", self.test("eq", exact, cut))

    def _like(self, word: int, value: int) -> int:
        return self.constant(self.nodes[word].width, value)

    def _sign(self, word: int) -> int:
        return self.slice(word, self.nodes[word].width - 1)

    def _negate_if(self, condition: int, word: int) -> int:
        return self.apply("ite", condition, self._lower_unary("neg", 0, word), word)

    def _extend(self, word: int, width: int, signed: bool) -> int:
        if not (added := width - self.nodes[word].width):
            return word
        fill = self.constant(added, 0)
        if signed:
            fill = self.apply("ite", self._sign(word), self.constant(added, -1), fill)
        return self.concat(fill, word)
