"""Random expressions and statements, in the SystemVerilog that Icarus Verilog 11 reads.

None of them makes an x, on which a simulator's `if` takes one side where hardware may take either.
"""

from typing import NamedTuple

BINARY = "+ - * & | ^ ~^ == != === !== < <= > >= && || << >> <<< >>>"
UNARY = "- ~ ! & | ^ ~& ~| ~^ $signed $unsigned"


class Signal(NamedTuple):
    name: str
    width: int
    low: int = 0
    signed: bool = False
    ascending: bool = False
    words: range | None = None
    """The indices, if it is an array."""

    def declared(self, kind="logic"):
        ends = (self.low + self.width - 1, self.low)[:: -1 if self.ascending else 1]
        words = f" [{self.words[0]}:{self.words[-1]}]" if self.words else ""
        return f"{kind} {'signed ' * self.signed}[{ends[0]}:{ends[1]}] {self.name}{words}"


class Code:
    def __init__(self, rng):
        self.rng = rng
        self.functions = []
        """The name of each pure one, and its number of arguments."""
        self._names = 0

    def name(self, prefix):
        self._names += 1
        return f"{prefix}{self._names}"

    def signal(self, prefix, plain=False):
        rng = self.rng
        width = rng.choice(
            [1, 2, 3, 4, 4, 5, 8, 9, 12, 33, 65] if rng.random() < 0.2 else [2, 4, 6]
        )
        if plain:
            return Signal(self.name(prefix), width, signed=rng.random() < 0.3)
        low, signed, ascending = (
            rng.choice([0, 0, 0, 1, 3]),
            rng.random() < 0.3,
            rng.random() < 0.15,
        )
        return Signal(self.name(prefix), width, low, signed, ascending)

    def constant(self, width=None):
        width = width or self.rng.randint(1, 9)
        return f"{width}'{self.rng.choice(['', '', 's'])}h{self.rng.getrandbits(width):x}"

    def index(self, scope, lowest, count, may_miss=False):
        """Among at most the eight lowest, so that reads meet writes."""
        bits = min(3, count.bit_length() - 1) + may_miss
        value = self.expression(scope, self.rng.randint(0, 1))
        return f"{lowest} + ($unsigned({value}) & 4'd{(1 << bits) - 1})"

    def place(self, signal, scope, varying=True, may_miss=False):
        """All of it or a part. Only a write `may_miss`."""
        rng, text = self.rng, signal.name
        if signal.words:
            skipped = max(0, len(signal.words) - 8) * (rng.random() < 0.3)
            lowest, count = min(signal.words) + skipped, len(signal.words) - skipped
            text += f"[{self.index(scope, lowest, count, may_miss)}]"
            varying = False
        low, width = signal.low, signal.width
        size = rng.randint(1, width)
        first = low + rng.randint(0, width - size)
        ends = (first + size - 1, first)[:: -1 if signal.ascending else 1]
        choice = rng.random()
        if choice < 0.55:
            return text
        if choice < 0.8 or not varying:
            return f"{text}[{ends[0]}:{ends[1]}]"
        if choice < 0.9:
            return f"{text}[{self.index(scope, low, width, may_miss)}]"
        start = self.index(scope, low, width - size + 1, may_miss)
        return (
            f"{text}[{start} +: {size}]"
            if rng.random() < 0.5
            else f"{text}[{start} + {size - 1} -: {size}]"
        )

    def expression(self, scope, depth=2):
        rng = self.rng
        if depth <= 0:
            plain = [signal for signal in scope if not signal.words]
            if rng.random() < 0.15 or not plain:
                return self.constant()
            return self.place(rng.choice(plain), scope, varying=False)

        def inner():
            return f"({self.expression(scope, rng.randrange(depth))})"

        def call():
            name, count = rng.choice(self.functions)
            arguments = (inner() if rng.random() < 0.7 else self.constant() for _ in range(count))
            return f"{name}({', '.join(arguments)})"

        return rng.choice(
            [
                *[lambda: f"{inner()} {rng.choice(BINARY.split())} {inner()}"] * 7,
                *[lambda: f"{rng.choice(UNARY.split())}{inner()}"] * 2,
                *[lambda: self.place(rng.choice(scope), scope)] * 3,
                *[call] * (2 * bool(self.functions)),
                lambda: f"{inner()} ? {inner()} : {inner()}",
                lambda: f"{inner()} {rng.choice('/%')} ({inner()} | 2'sd1)",
                lambda: f"{{{self.expression(scope, 0)}, {{2{{{self.expression(scope, 0)}}}}}}}",
            ]
        )()

    def condition(self, scope):
        """True about half of the time."""
        value = self.expression(scope, self.rng.randint(0, 2))
        return value if self.rng.random() < 0.2 else f"^({value})"

    def statements(self, scope, targets, depth=2, extras=()):
        """A target is a signal with its kind of assignment. `extras` make further statements."""
        count = self.rng.randint(1, 3 if depth > 1 else 2)
        parts = [self._statement(scope, targets, depth, extras) for _ in range(count)]
        return "begin\n{}\nend".format("\n".join(parts))

    def _statement(self, scope, targets, depth, extras):
        rng = self.rng
        if extras and rng.random() < 0.25:
            return rng.choice(extras)()
        if not depth or rng.random() < 0.45:
            signal, operator = rng.choice(targets)
            return (
                f"{self.place(signal, scope, may_miss=True)} {operator} {self.expression(scope)};"
            )

        def inner(more=(), within=scope):
            return self.statements(within, targets, depth - 1, [*extras, *more])

        def choice():
            arms = [f"if ({self.condition(scope)}) {inner()}" for _ in range(rng.randint(1, 3))]
            return " else ".join(arms + [inner()] * (rng.random() < 0.5))

        def case():
            keyword, digits = rng.choice([("case", "01"), ("casez", "01?"), ("casex", "01xz")])
            labels = ["3'b" + "".join(rng.choices(digits, k=3)) for _ in range(4)]
            subject = f"3'd7 & {{{self.expression(scope, 0)}}}"
            if keyword != "case" and rng.random() < 0.3:
                subject, labels[0] = labels[0], subject
            items = [f"{labels[0]}: {inner()}", f"{labels[1]}, {labels[2]}: {inner()}"]
            items += [f"default: {inner()}"] * (rng.random() < 0.6)
            return "{} ({})\n{}\nendcase".format(keyword, subject, "\n".join(items))

        def loop():
            counter, block = self.name("i"), self.name("block")
            leave = [lambda: f"if ({self.condition(scope)}) disable {block};"]
            body = inner(leave, [*scope, Signal(counter, 3)])
            header = (
                f"for ({counter} = 0; {counter} < {rng.randint(1, 3)}; {counter} = {counter} + 1)"
            )
            return f"begin : {block}\nreg [2:0] {counter};\n{header} {body}\nend"

        def repeat():
            # Icarus repeats an x for ever, and logic has one until it has first run.
            bits = (f"^({self.expression(scope, 0)}) === 1'b1" for _ in range(2))
            return f"repeat ({{{', '.join(bits)}}}) {inner()}"

        return rng.choice([choice, choice, choice, case, case, loop, repeat])()
