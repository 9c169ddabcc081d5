"""Splits a model into models of one property each."""

from collections.abc import Iterator
from dataclasses import replace

from capdr._read.goals import goals
from witness import Circuit
from witness.models import Model
from witness.names import justice_names, property_names
from witness.text import Cursor


def each_alone(model: Model, *, is_design: bool) -> Iterator[Model]:
    """A design's outputs are its wires, which stay for the waveform."""
    kept = "ilcno" if is_design else "ilcn"
    symbols = {key: name for key, name in model.symbols.items() if key[0] in kept}
    bare, suffix = replace(model, bads=(), justice=(), sha256=""), "btor2"
    if is_design:
        model = replace(model, outputs=())
    else:
        bare = replace(bare, outputs=())
    if isinstance(bare, Circuit):
        bare, suffix = replace(bare, renumbering=None), "aig"
    for n, name in enumerate(property_names(model)):
        named = {**symbols, ("b", 0): name}
        alone = replace(bare, bads=[model.properties[n]], symbols=named, name=f"b{n}.{suffix}")
        yield _as_written(alone)
    for n, name in enumerate(justice_names(model)):
        named = {**symbols, ("j", 0): name}
        alone = replace(bare, justice=[model.justice[n]], symbols=named, name=f"j{n}.{suffix}")
        yield _as_written(alone)


def each_goal(design: Circuit, mark: str) -> Iterator[Circuit]:
    """In each, reaching one goal is the bad state."""
    symbols = {key: name for key, name in design.symbols.items() if key[0] in "ilco"}
    bare = replace(design, justice=(), fairness=(), sha256="")
    for n, (name, literal) in enumerate(goals(design, mark).items()):
        named = {**symbols, ("b", 0): mark + name}
        yield replace(bare, bads=[literal], symbols=named, name=f"c{n}.aig")


def sole_name(model: Model) -> str:
    return [*property_names(model), *justice_names(model)][0]


def _as_written(model: Model) -> Model:
    """A BTOR2 witness names the ids of the model's file."""
    if isinstance(model, Circuit):
        return model
    from witness.words.reader import parse_words
    from witness.words.writer import format_words

    return parse_words(Cursor(format_words(model), model.name))
