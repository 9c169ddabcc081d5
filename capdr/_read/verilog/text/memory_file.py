"""The files that `$readmemh` and `$readmemb` load."""

import logging
import re
from collections.abc import Iterator
from pathlib import Path

from capdr._read.verilog.text.compilation import read_text
from witness import InputError
from witness.text import printable

_COMMENT_OR_WORD = re.compile(r"//.*|/\*(?s:.*?)\*/|(@?[^\s/@]+|\S)")
_DIGITS = {1: "01", 4: "0123456789abcdef"}
_ADDRESS = re.compile(r"@[0-9a-f][0-9a-f_]*")

_log = logging.getLogger(__name__)


def read_memory_file(path: Path, digit_bits: int, addresses: range) -> Iterator[tuple[int, str]]:
    """Each word's address and its bits, of 0, 1, x and z, the highest first."""
    text = read_text(path).lower()
    bits = {digit: f"{n:0{digit_bits}b}" for n, digit in enumerate(_DIGITS[digit_bits])}
    bits |= {"x": "x" * digit_bits, "z": "z" * digit_bits, "_": ""}
    if not any(_COMMENT_OR_WORD.findall(text)):
        _log.warning("%s is empty, so it sets no word of the memory", printable(str(path)))
    address = addresses.start
    for match in _COMMENT_OR_WORD.finditer(text):
        if not (word := match[1]):
            continue
        cause = None
        if _ADDRESS.fullmatch(word):
            if (address := int(word[1:].replace("_", ""), 16)) not in addresses:
                cause = f"the address {word[:40]} is outside the memory"
        elif word[0] == "_" or not bits.keys() >= set(word):
            cause = f"'{word[:40]}' is not a number in base {2**digit_bits}"
        elif address in addresses:  # The standard ends the loading where the memory ends.
            yield address, "".join(bits[digit] for digit in word)
            address += addresses.step
        if cause:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(printable(f"{path}:{line}: {cause}"))
