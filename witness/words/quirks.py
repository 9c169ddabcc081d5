"""What we read in a BTOR2 model, and the reference parser or btorsim does not."""

import re
from collections.abc import Sequence

from witness.words.model import Node
from witness.words.sorts import index_widths

_WELL_SPACED_LINE = rb" *(?:[^\s;]\S*(?: [^\s;]\S*)*(?: ;.*)?|;.*)?\n"
_OTHER_LINE = re.compile(rb"^(?!%s| *\Z)" % _WELL_SPACED_LINE, re.MULTILINE)
_SHIFT_BITS_OF_BTORSIM = 32


def stray_space(data: bytes) -> str | None:
    """The reference parser wants single spaces between words, and a newline after the last."""
    if not (stray := _OTHER_LINE.search(data)):
        return None
    line = data.count(b"\n", 0, stray.start()) + 1
    ended = data.find(b"\n", stray.start()) >= 0
    return f"line {line}: {'stray white space' if ended else 'no final newline'}"


def beyond_btorsim(nodes: Sequence[Node], node: Node) -> str | None:
    """Why btorsim refuses to simulate the node, or may get it wrong."""
    if node.op.endswith(("addo", "subo", "mulo", "divo")):
        return "it has no overflow operators"
    if node.address and len(index_widths(node.sort)) > 1:
        return "it has no arrays of arrays"
    if node.op == "sll" and _used_bits(nodes, node.args[1]) > _SHIFT_BITS_OF_BTORSIM:
        return f"it cuts the amount of a left shift to {_SHIFT_BITS_OF_BTORSIM} bits"
    return None


def _used_bits(nodes: Sequence[Node], word: int) -> int:
    """At most."""
    while True:
        op, width, args, value, _ = nodes[word]
        if op == "uext" or (op == "concat" and _is_zero(nodes[args[0]])):
            word = args[-1]
        else:
            return value.bit_length() if op == "const" else width


def _is_zero(node: Node) -> bool:
    return node.op == "const" and not node.value
