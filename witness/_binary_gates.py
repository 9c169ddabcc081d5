"""The gate section of binary AIGER: two differences per gate, seven bits to a byte."""

import re
import struct
from collections.abc import Sequence
from operator import sub

from witness.circuit import Circuit, gates, literal_array
from witness.text import Cursor, InputError

_GATES_PER_BATCH = 1 << 14
_NUMBER = rb"(?:[\x80-\xff]{0,4}[\x00-\x7f])"
_SLOT = 8
_SET_HIGH_BIT = bytes(byte | 0x80 for byte in range(256))
_TAB_IF_LAST = b"\t" * 128 + b"\0" * 128
_PAYLOAD = bytes(128) + bytes(range(128))


def read_gates(cursor: Cursor, first_gate: int, count: int) -> tuple[Sequence[int], Sequence[int]]:
    lefts, rights = literal_array(), literal_array()
    while (done := len(lefts)) < count:
        size, first = min(count - done, _GATES_PER_BATCH), 2 * (first_gate + done)
        end = _skip_numbers(cursor, 2 * size)
        deltas = _decode(cursor.data[cursor.position : end])
        new_lefts = list(map(sub, range(first, first + 2 * size, 2), deltas[0::2]))
        new_rights = list(map(sub, new_lefts, deltas[1::2]))
        if len(new_rights) < size or 0 in deltas[0::2] or min(new_rights) < 0:
            raise _first_fault(cursor, deltas, new_rights, done, count)
        lefts.fromlist(new_lefts)
        rights.fromlist(new_rights)
        cursor.skip_binary(end)
    return lefts, rights


def _skip_numbers(cursor: Cursor, most: int) -> int:
    """The position after as many whole numbers as follow, up to `most`."""
    match = re.compile(b"%s{0,%d}" % (_NUMBER, most)).match(cursor.data, cursor.position)
    return match.end() if match else cursor.position


def _decode(numbers: bytes) -> Sequence[int]:
    """Works on all numbers at once, which is several times quicker than a loop over bytes."""
    # A tab after each number's last byte expands into padding, so each number fills one slot. The
    # high bits keep the numbers' own bytes apart from that white space.
    marked = bytearray(2 * len(numbers))
    marked[0::2] = numbers.translate(_SET_HIGH_BIT)
    marked[1::2] = numbers.translate(_TAB_IF_LAST)
    slots = marked.translate(None, b"\0").expandtabs(_SLOT).translate(_PAYLOAD)
    # Within every slot, byte n moves down by n bits, which closes the gaps between 7-bit groups.
    count = len(slots) // _SLOT
    spread = int.from_bytes(slots, "little")
    lowest_groups = int.from_bytes(b"\x7f".ljust(_SLOT, b"\0") * count, "little")
    packed = sum((spread & lowest_groups << 8 * n) >> n for n in range(5))
    return struct.unpack(f"<{count}Q", packed.to_bytes(len(slots), "little"))


def _first_fault(
    cursor: Cursor, deltas: Sequence[int], rights: Sequence[int], done: int, count: int
) -> InputError:
    rest = cursor.data[_skip_numbers(cursor, len(deltas)) :]
    index = len(rights)
    cause = "is cut off by the end of the file" if len(rest) < 5 else "has a number over five bytes"
    for position, right in enumerate(rights):
        if right < 0 or deltas[2 * position] == 0:
            index, cause = position, "points below literal 0" if right < 0 else "is its own operand"
            break
    cursor.skip_binary(_skip_numbers(cursor, 2 * index))
    return cursor.error(f"gate {done + index + 1} of {count} {cause}")


def format_gates(circuit: Circuit) -> bytes:
    data = bytearray()
    for variable, left, right in gates(circuit):
        if left < right:
            left, right = right, left
        for delta in (2 * variable - left, left - right):
            while delta > 127:
                data.append(delta & 127 | 128)
                delta >>= 7
            data.append(delta)
    return bytes(data)
