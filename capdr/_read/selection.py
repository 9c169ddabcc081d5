"""Names a model's properties, and picks some of them by patterns."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from capdr._read.editing import edit, entries, sections
from capdr._read.goals import COVER, GUESSED, goals
from witness import InputError
from witness.models import Model
from witness.names import justice_names, property_names
from witness.text import printable

_LETTERS = {"safety": "b", "liveness": "j", "cover": "c"}


class Property(NamedTuple):
    """Something that a model claims, or hopes to reach."""

    kind: Literal["safety", "liveness", "cover"]
    """`safety`, `liveness` or `cover`."""
    position: int
    """Among those of its kind, from 0."""
    name: str
    """In a design, `LABEL at FILE:LINE`."""

    @property
    def key(self) -> str:
        """A short name such as `b3`, `j0` or `c1`, which its files have too."""
        return f"{_LETTERS[self.kind]}{self.position}"


def properties_of(model: Model) -> list[Property]:
    covers = goals(model, COVER)
    # A design's outputs are its wires, and never the bad literals of an old AIGER file.
    safety = property_names(model) if model.bads or not covers else []
    return [
        *(Property("safety", n, name) for n, name in enumerate(safety)),
        *(Property("liveness", n, name) for n, name in enumerate(justice_names(model))),
        *(Property("cover", n, name) for n, name in enumerate(covers)),
    ]


def select(
    model: Model, only: Sequence[str], skip: Sequence[str], assume: Sequence[str]
) -> tuple[Model, list[Property]]:
    """The model for the chosen properties, and those. Raises InputError for an idle pattern.

    The others give way to one that cannot fail. So positions stay, and a trace fits either model.
    """
    everything = properties_of(model)
    if not (only or skip or assume):
        return model, everything
    skipped = _matching(model, everything, skip)
    assertions = [each for each in everything if each.kind != "cover"]
    assumed = sorted(_matching(model, assertions, assume) - skipped)
    wanted = _matching(model, everything, only) if only else set(everything)
    chosen = wanted - skipped - set(assumed)
    if not chosen:
        raise _error(model, "the patterns leave no property to check")
    for each in assumed:
        if each.kind == "liveness" or each.name in goals(model, GUESSED):
            raise _error(model, f"{each.name} cannot be negated; write it as an assumption")
    editor, bads = edit(model), model.properties
    safety = [
        (each.name, bads[each.position] if each in chosen else editor.false)
        for each in everything
        if each.kind == "safety"
    ]
    liveness = [
        (each.name, model.justice[each.position] if each in chosen else [editor.false])
        for each in everything
        if each.kind == "liveness"
    ]
    constraints = entries(model, "constraints")
    constraints += [(each.name, editor.negate(bads[each.position])) for each in assumed]
    if not any(each.kind == "liveness" for each in chosen):
        safety, liveness = safety or [("", editor.false)], []
    fields = sections(model, bads=safety, justice=liveness, constraints=constraints)
    fairness = model.fairness if liveness else ()
    return editor.finish(**fields, fairness=fairness), [p for p in everything if p in chosen]


def _matching(model: Model, candidates: list[Property], patterns: Iterable[str]) -> set[Property]:
    found: set[Property] = set()
    for pattern in patterns:
        # Brackets are no wildcards, since the names of generate blocks have them.
        wildcards = re.sub(r"(\\\*)+", ".*", re.escape(pattern)).replace(r"\?", ".")
        expression = re.compile(wildcards, re.DOTALL)
        matches = {each for each in candidates if any(map(expression.fullmatch, _aliases(each)))}
        if not matches:
            raise _error(model, f"no property matches '{pattern}'; --list-properties shows them")
        found |= matches
    return found


def _aliases(each: Property) -> list[str]:
    """Its key, its name, and its label and its place, each with or without leading parts."""
    label, _, place = each.name.partition(" at ")
    tails = [
        text[match.end() :]
        for text, separator in ((label, r"^|\."), (place, "^|/"))
        for match in re.finditer(separator, text)
    ]
    return [each.key, each.name, *filter(None, tails)]


def _error(model: Model, cause: str) -> InputError:
    return InputError(printable(f"{model.name}: {cause}"))
