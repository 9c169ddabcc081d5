"""The forms in which a model can be given."""

from __future__ import annotations

import logging
import os
from functools import partial
from typing import Any, Protocol

from capdr._read.design import Design
from capdr._system.supervisor import Supervisor
from witness import Circuit, WordModel, read_any_model
from witness.models import Model
from witness.text import printable

_log = logging.getLogger(__name__)


class _PyAiger(Protocol):
    @property
    def aig(self) -> Any: ...


Source = Circuit | WordModel | Design | str | os.PathLike[str] | _PyAiger


def load(source: Source, supervisor: Supervisor, *, with_covers: bool = False) -> Model:
    """The imports are local, as a competition run needs none of them.

    Unless a design's covers will be checked, it must have an assertion.
    """
    model: Model
    if isinstance(source, Model):
        model = source
    elif isinstance(source, str | os.PathLike):
        model = supervisor.call("reading", partial(read_any_model, source))
    elif isinstance(source, Design):
        from capdr._read.verilog.elaborate import read_design

        model = read_design(source, supervisor, with_covers)
    else:
        from capdr._read.py_aiger import convert

        model = convert(source)
    warn_of_peculiarities(model)
    return model


def warn_of_peculiarities(model: Model) -> None:
    name = printable(model.name)
    words = isinstance(model, WordModel)
    if model.quirk:
        tools = "btorsim and Cerbtora" if words else "Certifaiger"
        _log.warning("%s cannot read %s: %s", tools, name, model.quirk)
    if isinstance(model, WordModel) and model.beyond_btorsim:
        _log.warning("btorsim may fail on a trace of %s: %s", name, model.beyond_btorsim)
    if model.fairness and not model.justice:
        _log.warning("%s has fairness constraints, which have no bearing on safety", name)
    if not model.properties and not model.justice:
        lack = "no bad node" if words else "neither bad literals nor outputs"
        _log.warning("%s has %s, so it is vacuously safe", name, lack)
