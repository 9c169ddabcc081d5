"""Which group of properties is asked about next, and with how much work.

Properties that hold are often far easier to prove together, while one hard property must not hold
up the rest. So all start as one group, which is split whenever its work runs out. What then stays
open gets rounds of growing work, alone and all together.
"""

import heapq
import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from capdr._read.selection import Property
from capdr._tuning import assertions as tuned


@dataclass(frozen=True)
class Group:
    properties: Sequence[Property]
    round: int = 0
    is_whole: bool = field(default=False, kw_only=True)
    """Whether it has all open properties of its kind."""

    has_failed: bool = field(default=False, kw_only=True)
    """Whether it has lost a member, or comes from a group that has."""

    @property
    def work(self) -> float:
        """In later rounds, the whole group gets as much as its members do alone."""
        size = len(self.properties)
        alone: float = tuned.FIRST_WORK_OF_GROUP * tuned.GROWTH_PER_ROUND**self.round
        return alone * (size if self.round else math.sqrt(size))


class Agenda:
    def __init__(self, properties: Sequence[Property], settled: Container[Property]) -> None:
        self._settled = settled
        self._heap: list[tuple[int, int, Group]] = []
        self._numbers = count()
        for kind in ("safety", "cover"):
            self.add(Group([each for each in properties if each.kind == kind], is_whole=True))
        for each in (each for each in properties if each.kind == "liveness"):
            self.add(Group([each]))

    def __len__(self) -> int:
        self._heap = sorted(entry for entry in self._heap if self._open_part(entry[2]))
        return len(self._heap)

    def add(self, group: Group) -> None:
        heapq.heappush(self._heap, (group.round, next(self._numbers), group))

    def take(self) -> Group | None:
        while self._heap:
            if group := self._open_part(heapq.heappop(self._heap)[2]):
                return group
        return None

    def go_on(self, group: Group) -> None:
        """A member has failed. Where failures are many, smaller groups find them far sooner."""
        if group.has_failed and not group.round and (rest := self._open_part(group)):
            self._split(rest)
        else:
            self.add(replace(group, has_failed=True))

    def postpone(self, group: Group) -> None:
        """Its work has run out."""
        if len(group.properties) == 1:
            self.add(Group(group.properties, group.round + 1))
        else:
            self._split(group)

    def _split(self, group: Group) -> None:
        """After the first round, its members have turns of their own already."""
        members = group.properties
        size = math.ceil(len(members) / tuned.PIECES)
        for start in () if group.round else range(0, len(members), size):
            self.add(Group(members[start : start + size], has_failed=group.has_failed))
        if group.is_whole:
            self.add(replace(group, round=group.round + 1))

    def _open_part(self, group: Group) -> Group | None:
        members = [each for each in group.properties if each not in self._settled]
        has_own_turns = group.is_whole and group.round > 0 and len(members) == 1
        return replace(group, properties=members) if members and not has_own_turns else None
