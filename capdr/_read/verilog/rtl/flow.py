"""Runs all paths through a process at once, and keeps what they have assigned.

There is one store, and a log of its changes. A branch is undone from the log, and where paths meet
again only what the log names is merged. So the work grows with the number of assignments.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from capdr._read.verilog.logic.graph import Word
from capdr._read.verilog.logic.words import Words
from witness.circuit import FALSE, TRUE

Entry = tuple[Word, Word] | None
"""On which paths some bits are assigned and with what value, or None if on none."""
Piece = tuple[Word, int, int]
"""The wire of a variable, a lowest bit and a width."""
Arm = tuple[Callable[[], Word], Callable[[], object]]
"""A test, and what to do if it is the first that holds."""


@dataclass(slots=True)
class Meeting:
    """A point at which paths meet."""

    target: object
    mark: int
    condition: Word
    jumps: int
    arrivals: list[tuple[Word, Word]] = field(default_factory=list)
    """What tells each from the later ones, and its own condition."""
    changes: list[tuple[int, Piece, Entry, Entry]] = field(default_factory=list)
    """Before which arrival a piece changed, from what and to what."""


class Flow:
    def __init__(self, graph: Words) -> None:
        self._graph = graph
        self.condition = TRUE
        """When execution gets here."""
        self.exits: list[Meeting] = []
        self._cuts: dict[Word, list[int]] = {}
        """Where the pieces of each variable start, and where the last one ends."""
        self._store: dict[tuple[Word, int], Entry] = {}
        self._log: list[tuple[Piece, Entry]] = []
        self.jumps = 0
        """How many have not arrived yet."""

    def pieces(self, wire: Word, low: int, width: int) -> Iterator[tuple[int, int, Entry]]:
        """The lowest bit, width and entry of each piece among these bits."""
        if (cuts := self._cuts.get(wire)) is None:
            yield low, width, None
            return
        position, high = bisect_right(cuts, low) - 1, low + width
        while low < high:
            start, end = cuts[position], min(high, cuts[position + 1])
            yield low, end - low, self._part(self._store.get((wire, start)), low - start, end - low)
            position, low = position + 1, end

    def assigned(self) -> Iterator[tuple[Word, int, Word, Word]]:
        """The wire, lowest bit, condition and value of each piece that some path assigns."""
        for wire, cuts in self._cuts.items():
            yield from ((wire, low, *e) for low in cuts if (e := self._store.get((wire, low))))

    def assign(self, wire: Word, low: int, value: Word, condition: Word = TRUE) -> None:
        graph, width = self._graph, self._graph.width(value)
        if condition == FALSE:
            return
        self._cut(wire, low)
        self._cut(wire, low + width)
        for start, size, old in [*self.pieces(wire, low, width)]:
            new = TRUE, graph.slice(value, start - low, size)
            self._set((wire, start, size), self._merged(condition, new, old))

    def forget(self, wire: Word) -> None:
        """Its variable has ended."""
        self._cuts.pop(wire, None)

    def branch(self, arms: Iterable[Arm]) -> None:
        """An arm that no path takes is not run, so loops and recursion end."""
        graph, meeting = self._graph, None
        for test, action in arms:
            holds = test()
            taken, rest = (graph.both(self.condition, holds ^ sign) for sign in (0, 1))
            if taken == FALSE:
                continue
            if rest == FALSE:
                action()
                break
            meeting = meeting or self._meeting(None)
            self.condition, mark = taken, len(self._log)
            action()
            self._arrive(meeting, holds, self.condition)
            for piece, old in self._changes(mark).items():
                self._set(piece, old)
            self.condition = rest
        if meeting:
            self._meet(meeting)

    def enter(self, target: object) -> None:
        """Paths that jump to the target go on at the matching `leave`."""
        self.exits.append(self._meeting(target))

    def leave(self) -> None:
        if (meeting := self.exits.pop()).arrivals:
            self.jumps -= len(meeting.arrivals)
            self._meet(meeting)

    def jump(self, target: object, condition: Word = TRUE) -> None:
        """To the innermost such exit."""
        if (leaving := self._graph.both(self.condition, condition)) != FALSE:
            meeting = next(each for each in reversed(self.exits) if each.target is target)
            self._arrive(meeting, leaving, leaving)
            self.jumps += 1
            self.condition = self._graph.both(self.condition, condition ^ 1)

    def _meeting(self, target: object) -> Meeting:
        return Meeting(target, len(self._log), self.condition, self.jumps)

    def _arrive(self, meeting: Meeting, selector: Word, condition: Word) -> None:
        number = len(meeting.arrivals)
        for piece, old in self._changes(meeting.mark).items():
            meeting.changes.append((number, piece, old, self._store.get(piece[:2])))
        meeting.mark = len(self._log)
        if condition != FALSE:
            meeting.arrivals.append((selector, condition))

    def _meet(self, meeting: Meeting) -> None:
        """The present paths arrive last. A piece gets one choice for each value that it had."""
        self._arrive(meeting, TRUE, self.condition)
        graph, arrivals = self._graph, meeting.arrivals
        histories: dict[Piece, dict[int, Entry]] = {}
        for number, whole, old, new in meeting.changes:
            for piece, offset in self._now(whole):
                history = histories.setdefault(piece, {0: self._part(old, offset, piece[2])})
                if number < len(arrivals):
                    history[number] = self._part(new, offset, piece[2])
        earlier = [FALSE]
        for selector, _ in arrivals[:-1] if histories else ():
            earlier.append(graph.either(earlier[-1], selector))
        for piece, history in histories.items():
            end, merged = history.popitem()
            for start, entry in reversed(history.items()):
                selector = arrivals[start][0] if end == start + 1 else earlier[end]
                end, merged = start, self._merged(selector, entry, merged)
            self._set(piece, merged)
        if self.jumps == meeting.jumps:
            self.condition = meeting.condition
        else:
            self.condition = graph.any_of(condition for _, condition in arrivals)

    def _changes(self, mark: int) -> dict[Piece, Entry]:
        """What the pieces that were set since then held before."""
        olds: dict[Piece, Entry] = {}
        for whole, old in self._log[mark:]:
            for piece, offset in self._now(whole):
                if piece not in olds:
                    olds[piece] = self._part(old, offset, piece[2])
        return olds

    def _now(self, piece: Piece) -> list[tuple[Piece, int]]:
        """The pieces that it has been cut into since, each with its offset."""
        wire, low, width = piece
        if (cuts := self._cuts.get(wire)) is None:
            return []
        first = bisect_left(cuts, low)
        if cuts[first + 1] == low + width:
            return [(piece, 0)]
        positions = range(first, bisect_left(cuts, low + width))
        return [((wire, cuts[n], cuts[n + 1] - cuts[n]), cuts[n] - low) for n in positions]

    def _cut(self, wire: Word, at: int) -> None:
        cuts = self._cuts.setdefault(wire, [0, self._graph.width(wire)])
        if cuts[position := bisect_left(cuts, at)] != at:
            low, high = cuts[position - 1], cuts[position]
            entry = self._store.get((wire, low))
            self._store[wire, low] = self._part(entry, 0, at - low)
            self._store[wire, at] = self._part(entry, at - low, high - at)
            cuts.insert(position, at)

    def _set(self, piece: Piece, entry: Entry) -> None:
        if (old := self._store.get(piece[:2])) != entry:
            self._log.append((piece, old))
            self._store[piece[:2]] = entry

    def _part(self, entry: Entry, low: int, width: int) -> Entry:
        return entry and (entry[0], self._graph.slice(entry[1], low, width))

    def _merged(self, selector: Word, chosen: Entry, other: Entry) -> Entry:
        if selector == TRUE or chosen == other:
            return chosen
        graph = self._graph
        if chosen and other:
            enable = graph.choose(selector, chosen[0], other[0])
            return enable, graph.select(selector, chosen[1], other[1])
        entry = chosen or other
        return entry and (graph.both(selector ^ (chosen is None), entry[0]), entry[1])
