"""The linear equations, modulo a power of two, that all of some points satisfy."""

from collections.abc import Sequence
from operator import mul


class Equations:
    """Each gives one variable as a sum of others that have no equation, and of a constant."""

    def __init__(self, width: int, point: Sequence[int]) -> None:
        self._modulus = 1 << width
        self.sums = {n: [0] * len(point) + [value] for n, value in enumerate(point)}
        """For a variable: the factors of all variables, and then the constant."""
        self._low_bits: list[list[int]] = []
        """Sums that are 0 too, but have only even factors. They can correct the others."""

    def admit(self, point: Sequence[int]) -> None:
        """Keeps what holds for this point too."""
        modulus, extended = self._modulus, [*point, 1]
        rows = [*((None, row) for row in self._low_bits), *self.sums.items()]
        broken = [
            (error, own, row)
            for own, row in rows
            if (
                error := (sum(map(mul, row, extended)) - (0 if own is None else point[own]))
                % modulus
            )
        ]
        if not broken:
            return
        # Every other error is a multiple of the one with the fewest factors of two.
        error, own, lost = min(
            broken, key=lambda x: (x[0] & -x[0], x[1] is not None, abs(self.signed(x[0])))
        )
        if own is not None:
            self._low_bits.append(self.sums.pop(own))
            lost[own] = -1
        twos = error & -error
        inverse = pow(error // twos, -1, modulus)
        for other, _, row in broken:
            if row is not lost:
                times = self.signed(other * inverse) // twos
                row[:] = [(a - times * b) % modulus for a, b in zip(row, lost, strict=True)]
        lost[:] = [factor * (modulus // twos) % modulus for factor in lost]

    def signed(self, value: int) -> int:
        half = self._modulus // 2
        return (value + half) % self._modulus - half
