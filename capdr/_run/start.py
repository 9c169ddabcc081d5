"""How every kind of run begins: with a supervisor, and a model with the chosen properties."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from capdr._options import Options
from capdr._read.design import Design
from capdr._read.selection import Property, select
from capdr._read.source import Source, load
from capdr._run.setup import refuse_invariant
from capdr._system.supervisor import Supervisor
from witness import InputError, WordModel
from witness.models import Model
from witness.text import printable


class Elaborated(NamedTuple):
    """A design that has been read already, under limits that go on."""

    model: Model
    supervisor: Supervisor


def is_design(source: Source | Elaborated) -> bool:
    return isinstance(source, Design | Elaborated)


def supervisor_of(source: Source | Elaborated, options: Options) -> Supervisor:
    if isinstance(source, Elaborated):
        return source.supervisor
    return Supervisor(options.time_limit, options.memory_limit)


def load_selected(
    source: Source | Elaborated, options: Options, supervisor: Supervisor, *, with_covers: bool
) -> tuple[Model, list[Property]]:
    if isinstance(source, Elaborated):
        model = source.model
    else:
        if isinstance(source, Design) and source.form != "btor2" and options.invariant:
            source = replace(source, form="aiger")
        model = load(source, supervisor, with_covers=with_covers)
    whole, (model, chosen) = model, select(model, options.properties, options.skip, options.assume)
    if isinstance(model, WordModel) and is_design(source) and model is not whole:
        from capdr._read.btor2_text import as_written  # A kept model must have the witness's ids.

        model = supervisor.call("reading", partial(as_written, model, model.name, exactly=True))
    wanted = [each for each in chosen if with_covers or each.kind != "cover"]
    if model is not whole and not wanted:
        cause = "the patterns leave only covers, which --each-property checks"
        raise InputError(f"{printable(model.name)}: {cause}")
    refuse_invariant(model, options)
    return model, wanted
