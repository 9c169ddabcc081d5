"""Writes BTOR2, in a spelling that the reference parser and Cerbtora read."""

from functools import partial
from itertools import chain

from witness.order import dependency_order
from witness.text import printable
from witness.words.model import WordModel, needs_at_start
from witness.words.sorts import element_of, index_widths


def format_words(model: WordModel) -> bytes:
    """Only the inputs, the states named nodes, and what they or a property read.

    An initial value comes before its state, which may change the order of the states.
    """
    lines: list[str] = []
    sorts: dict[tuple[int, int], int] = {}
    ids: dict[int, int] = {}

    def emit(*words: object, key: tuple[str, int] | None = None) -> int:
        symbol = model.symbols.get(key, "") if key else ""
        lines.append(f"{len(lines) + 1} {' '.join(map(str, words))} {printable(symbol)}".rstrip())
        return len(lines)

    def sort(width: int, address: int = 0) -> int:
        if (width, address) not in sorts:
            spelling: tuple[object, ...] = "bitvec", width
            if address:
                index = sort(index_widths((width, address))[0])
                spelling = "array", index, sort(*element_of((width, address)))
            sorts[width, address] = emit("sort", *spelling)
        return sorts[width, address]

    sections = {"output": model.outputs, "constraint": model.constraints, "fair": model.fairness}
    sections["bad"] = model.bads
    # Negative operands halve the lines of an invariant, but Cerbtora takes them only in operators.
    positive = {*chain(*sections.values(), *model.justice, model.inits.values())}
    positive |= {*model.nexts.values(), *(n for kind, n in model.symbols if kind == "n")}
    named = sorted(node for kind, node in model.symbols if kind == "n" and model.nodes[node].args)
    roots = chain(model.inputs, model.states, model.nexts.values(), named, *sections.values())
    for position in dependency_order(chain(roots, *model.justice), partial(needs_at_start, model)):
        op, width, args, value, address = model.nodes[position]
        operands: list[object] = [ids[arg] for arg in args]
        if op == "not" and position not in positive and ids[args[0]] > 0:
            ids[position] = -ids[args[0]]
            continue
        if op in ("const", "udivo"):  # The second is always 0, and unknown to that parser.
            op, operands = ("consth", [f"{value:x}"]) if value else ("zero", [])
        elif op == "slice":
            operands += [value + width - 1, value]
        elif op in ("uext", "sext"):
            operands.append(width - model.nodes[args[0]].width)
        ids[position] = emit(op, sort(width, address), *operands, key=("n", position))
    for op, values in (("init", model.inits), ("next", model.nexts)):
        for state, value in values.items():
            emit(op, sort(*model.nodes[state].sort), ids[state], ids[value])
    for op, nodes in sections.items():
        for position, node in enumerate(nodes):
            emit(op, ids[node], key=(op[0], position))
    for position, group in enumerate(model.justice):
        emit("justice", len(group), *map(ids.__getitem__, group), key=("j", position))
    return "\n".join([*lines, ""]).encode() if lines else b"1 sort bitvec 1\n"
