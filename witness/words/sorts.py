"""BTOR2's operators, and the sorts that each takes and gives."""

from collections.abc import Callable, Sequence

Sort = tuple[int, int]
"""A width, and for an array an address: the width of its index.

An array of arrays has several indices. Their widths are the address's digits, the outermost lowest.
"""

BIT: Sort = (1, 0)
_BITS_PER_INDEX = 32


def array_of(element: Sort, index_width: int) -> Sort:
    return element[0], element[1] << _BITS_PER_INDEX | index_width


def element_of(array: Sort) -> Sort:
    return array[0], array[1] >> _BITS_PER_INDEX


def index_widths(sort: Sort) -> list[int]:
    """The outermost first. A bit-vector has none."""
    shifts = range(0, sort[1].bit_length(), _BITS_PER_INDEX)
    return [sort[1] >> shift & (1 << _BITS_PER_INDEX) - 1 for shift in shifts]


_Rule = Callable[..., Sort | None]


def _word(first: Sort, *others: Sort) -> Sort | None:
    return first if not first[1] and all(other == first for other in others) else None


def _test(*sorts: Sort) -> Sort | None:
    return _word(*sorts) and BIT


def _read(array: Sort, index: Sort) -> Sort | None:
    return element_of(array) if index_widths(array)[:1] == [index[0]] and not index[1] else None


_RULES: list[tuple[str, int, _Rule]] = [
    ("not inc dec neg", 1, _word),
    ("redand redor redxor", 1, _test),
    ("and nand nor or xnor xor rol ror sll sra srl add mul sub", 2, _word),
    ("sdiv udiv smod srem urem", 2, _word),
    ("sgt sgte slt slte ugt ugte ult ulte", 2, _test),
    ("saddo uaddo sdivo udivo smulo umulo ssubo usubo", 2, _test),
    ("iff implies", 2, lambda left, right: _word(BIT, left, right)),
    ("eq neq", 2, lambda left, right: BIT if left == right else None),
    ("concat", 2, lambda high, low: _word(high) and _word(low) and (high[0] + low[0], 0)),
    ("read", 2, _read),
    ("ite", 3, lambda test, first, second: first if (test, first) == (BIT, second) else None),
    ("write", 3, lambda array, index, word: array if _read(array, index) == word else None),
]
OPERATORS = {name: (arity, rule) for names, arity, rule in _RULES for name in names.split()}
"""Each one's number of operands, and its result's sort, which is None if they do not fit."""


def describe(sorts: Sequence[Sort]) -> str:
    return ", ".join(
        f"array of {sort[0]} bits with {' and '.join(map(str, index_widths(sort)))} address bits"
        if sort[1]
        else f"width {sort[0]}"
        for sort in sorts
    )
