"""A counterexample as the values of named signals, whatever the kind of its model."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from capdr._read.goals import COVER
from capdr._read.notes import Notes, notes_of
from witness import Trace
from witness.models import Model
from witness.names import justice_names, property_names
from witness.text import printable
from witness.words.trace import WordTrace


class Column(NamedTuple):
    name: str
    bit_range: str
    width: int
    values: Sequence[int | str]
    """For each step a number, or digits if the model lacks some bits."""


class NamedRun(ABC):
    def __init__(self, model: Model, trace: Trace | WordTrace, length: int) -> None:
        self.model = model
        self.length = length
        self.is_lasso = bool(trace.justice)
        self.position = (trace.justice or trace.properties)[0]
        """Of the property that fails."""

    @cached_property
    def notes(self) -> Notes | None:
        return notes_of(self.model)

    @property
    def roots(self) -> Sequence[int]:
        """The literals or nodes of the property that fails."""
        model, position = self.model, self.position
        return model.justice[position] if self.is_lasso else [model.properties[position]]

    def failure(self) -> str:
        if self.is_lasso:
            name = printable(justice_names(self.model)[self.position])
            return f"{name} fails if steps {self.loop_start} to {self.length - 1} repeat for ever"
        name = printable(property_names(self.model)[self.position])
        event = "is reached" if name.startswith(COVER) else "fails"
        return f"{name.removeprefix(COVER)} {event} in step {self.length - 1}"

    @property
    @abstractmethod
    def loop_start(self) -> int | None: ...

    @property
    @abstractmethod
    def has_cycles(self) -> bool:
        """Whether a step is a cycle of a clock."""

    @abstractmethod
    def steps(self) -> list[dict[str, Any]]: ...

    @abstractmethod
    def columns(self, *, after_edge: bool = False) -> list[Column]:
        """As they are at the end of each step, or at its start just after the clock's edge."""

    @abstractmethod
    def failing(self) -> list[int]:
        """For each step, whether the safety property fails in it."""

    @abstractmethod
    def bearing(self, names: Iterable[str]) -> list[str]:
        """Those of the signals that the failing property reads, in any step."""
