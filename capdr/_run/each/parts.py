"""Models with some of one model's properties. All have the same signals, under the same numbers.

So a witness for several properties together is one for each of them, and so is a run.
"""

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from capdr._read.btor2_text import as_written, btor2_text
from capdr._read.editing import entries, sections
from capdr._read.goals import ANTECEDENT, COVER, goals
from capdr._read.selection import Property, properties_of
from witness import Circuit
from witness.models import Model
from witness.text import printable
from witness.writer import format_aiger


class Parts:
    def __init__(self, model: Model, *, is_design: bool) -> None:
        """A design's outputs are its wires, which stay for the waveform."""
        safety = [each for each in properties_of(model) if each.kind == "safety"]
        bads = [(each.name, model.properties[each.position]) for each in safety]
        self._first_cover = len(bads)
        bads += [(COVER + name, bit) for name, bit in goals(model, COVER).items()]
        self.antecedents = {
            name: Property("cover", len(bads) - self._first_cover + n, name)
            for n, name in enumerate(goals(model, ANTECEDENT))
        }
        """By the name of its assertion, each as a further cover."""
        bads += [(COVER + name, bit) for name, bit in goals(model, ANTECEDENT).items()]
        outputs = entries(model, "outputs") if is_design else []
        whole = replace(model, **sections(model, bads=bads, outputs=outputs), sha256="")
        self._lines: list[bytes] = []
        if isinstance(whole, Circuit):
            whole = replace(whole, renumbering=None)
        else:  # A BTOR2 witness names the ids of the model's file.
            whole = as_written(whole, model.name, exactly=True)
            self._lines = btor2_text(whole).splitlines(keepends=True)
            whole = replace(whole, sha256="")
        self.whole: Model = whole
        """Its bad states are those of the safety properties, the covers and the antecedents."""
        self._symbols = {key: name for key, name in whole.symbols.items() if key[0] not in "bj"}
        self._suffix = "aig" if isinstance(whole, Circuit) else "btor2"

    def index(self, each: Property) -> int:
        """Among the whole model's bad states, or else its justice properties."""
        return each.position + self._first_cover * (each.kind == "cover")

    def model(self, properties: Sequence[Property]) -> Model:
        bads = [each for each in properties if each.kind != "liveness"]
        justice = [each for each in properties if each.kind == "liveness"]
        names = {("b", n): _symbol(each) for n, each in enumerate(bads)}
        names |= {("j", n): each.name for n, each in enumerate(justice)}
        return replace(
            self.whole,
            bads=[self.whole.bads[self.index(each)] for each in bads],
            justice=[self.whole.justice[each.position] for each in justice],
            symbols=ChainMap(names, self._symbols),
            name=f"{properties[0].key}.{self._suffix}",
        )

    def file(self, each: Property) -> bytes:
        """That of `model([each])`. Formatting a large model hundreds of times would take long."""
        if not isinstance(self.whole, Circuit):
            claims = self._lines[-len(self.whole.bads) - len(self.whole.justice) :]
            line = claims[self.index(each) + len(self.whole.bads) * (each.kind == "liveness")]
            return self._shared_lines + line
        if each.kind == "liveness":
            alone = self.model([each])
            assert isinstance(alone, Circuit)
            return format_aiger(alone, binary=True)
        before, between, comments = self._shared_bytes
        bad, name = self.whole.bads[self.index(each)], printable(_symbol(each)).encode()
        return b"%s%d\n%sb0 %s\n%s" % (before, bad, between, name, comments)

    @cached_property
    def _shared_lines(self) -> bytes:
        """The properties are a file's last lines."""
        return b"".join(self._lines[: -len(self.whole.bads) - len(self.whole.justice)])

    @cached_property
    def _shared_bytes(self) -> tuple[bytes, bytes, bytes]:
        """What comes before the bad literal, between it and its name, and after that."""
        assert isinstance(self.whole, Circuit)
        bare = replace(self.whole, bads=[0], justice=(), symbols=self._symbols)
        data = format_aiger(replace(bare, comments=()), binary=True)
        *head, _, rest = data.split(b"\n", 2 + bare.latch_count + len(bare.outputs))
        return b"\n".join([*head, b""]), rest, format_aiger(bare, binary=True)[len(data) :]


def _symbol(each: Property) -> str:
    return COVER * (each.kind == "cover") + each.name
