"""The gate section of binary AIGER: two differences per gate, seven bits to a byte."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from operator import length_hint

from witness._circuit import Circuit, gates, literal_array
from witness._input import Cursor

_MAX_SHIFT = 28


def read_gates(cursor: Cursor, first_gate: int, count: int) -> tuple[array[int], array[int]]:
    lefts, rights = literal_array(), literal_array()
    remaining = iter(cursor.data[cursor.position :])
    if count:
        fault = _decode(remaining, 2 * first_gate, count, lefts, rights)
        cursor.skip_binary(len(cursor.data) - length_hint(remaining))
        if fault:
            raise cursor.error(f"gate {len(rights) + 1} of {count} {fault}")
    return lefts, rights


def _decode(
    data: Iterator[int], gate: int, count: int, lefts: array[int], rights: array[int]
) -> str | None:
    """One flat loop, since a call per number would double the time to read a model."""
    end = gate + 2 * count
    left = -1
    delta = shift = 0
    for byte in data:
        if byte > 127:
            delta |= (byte - 128) << shift
            shift += 7
            if shift > _MAX_SHIFT:
                return "has a difference of more than five bytes"
            continue
        if shift:
            byte = delta | byte << shift
            delta = shift = 0
        if left < 0:
            if not 0 < byte <= gate:
                return "points below literal 0" if byte else "is its own operand"
            left = gate - byte
            continue
        if byte > left:
            return "points below literal 0"
        lefts.append(left)
        rights.append(left - byte)
        left = -1
        gate += 2
        if gate == end:
            return None
    return "is cut off by the end of the file"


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
