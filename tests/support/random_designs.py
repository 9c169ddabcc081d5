"""Seeded designs on which every simulator must agree with hardware.

So they have no race and no glitch that matters: a latch is opened by an input or by the main
clock's register, a clock that a register makes samples only its own registers and the inputs, and
an x goes only where the standard makes something definite of it, or into a signal that nothing
reads.
"""

import random

from random_code import Code, Signal

PORTS = [Signal("a", 4), Signal("b", 6, signed=True), Signal("c", 3), Signal("open", 1)]
CLOCKS, RESETS = ("clk", "other"), {"rst": 1, "rst_n": 0}


def random_design(seed):
    """Its module is named `d` and the seed."""
    return _Design(seed).text()


class _Design(Code):
    def __init__(self, seed):
        super().__init__(random.Random(seed))
        self._top = f"d{seed}"
        self._declarations, self._items, self._modules = [], [], []
        self._registers, self._scope = [], [*PORTS]
        self._has_one_clock = self.rng.random() < 0.5

    def text(self):
        rng = self.rng
        self._switch = self._bit("posedge clk")
        groups = [
            [self._register() for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(1, 3))
        ]
        for _ in range(rng.randint(0, 2)):
            self._function()
        logic = [self._wire, self._logic, self._logic, self._latch, self._instance, self._chain]
        for _ in range(rng.randint(1, 3)):
            rng.choice(logic)()
        others = [self._memory, self._startup, self._unknowns, self._bus, self._late_clock]
        for make in rng.sample(others[: 5 - self._has_one_clock], rng.randint(1, 3)):
            make()
        for group in groups:
            self._process(group)
        self._items.append(f"always @(posedge clk) {self._assertion(self._scope)}")
        ports = [*(f"input {n}" for n in (*CLOCKS, *RESETS)), *(s.declared("input") for s in PORTS)]
        head = f"module {self._top}({', '.join(ports)});"
        return "\n".join([head, *self._declarations, *self._items, "endmodule", *self._modules, ""])

    def _declare(self, signal, kind="logic", value=None):
        self._declarations.append(f"{signal.declared(kind)}{f' = {value}' if value else ''};")
        return signal

    def _register(self, shared=True):
        """Some start with any value, which the testbench sets."""
        signal, choice = self.signal("r"), self.rng.random()
        kind = "bit" if choice < 0.1 else "logic"
        self._declare(
            signal, kind, self.constant(signal.width) if choice > 0.4 or not shared else None
        )
        if 0.1 < choice < 0.25 and shared:
            self._items.append(f"initial {signal.name} = {self.constant(signal.width)};")
        self._scope += [signal] * shared
        self._registers += [signal] * shared
        return signal

    def _bit(self, event):
        self._declarations.append(f"logic {(name := self.name('flag'))} = 0;")
        self._items.append(f"always @({event}) {name} <= {self.condition(PORTS)};")
        return name

    def _assertion(self, scope):
        report = f'$display("failed {self._top} %0d %0d", `__LINE__, $time)'
        return f"assert ({self.condition(scope)} || {self.condition(scope)}) else {report};"

    def _function(self, extras=None):
        rng, result = self.rng, self.signal("f", plain=True)
        formals = [self.signal("x", plain=True) for _ in range(rng.randint(1, 2))]
        local = self.signal("t")
        scope = [*formals, local]
        leave = [lambda: f"if ({self.condition(scope)}) return {self.expression(scope)};"]
        leave += [lambda: extras(scope)] * (3 if extras else 0)
        head = result.declared(f"function {rng.choice(['', 'automatic '])}logic")
        self._declarations += [
            f"{head}({', '.join(each.declared('input logic') for each in formals)});",
            f"{local.declared()};\n{local.name} = {self.expression(formals)};",
            self.statements(scope, [(local, "="), (formals[0], "=")], 1, leave),
            f"{result.name} = {self.expression(scope)};\nendfunction",
        ]
        self.functions += [] if extras else [(result.name, len(formals))]
        return result.name, len(formals)

    def _wire(self):
        signal = self._declare(self.signal("w"), "wire")
        self._items.append(f"assign {signal.name} = {self.expression(self._scope, 3)};")
        self._scope.append(signal)

    def _chain(self):
        """A word that depends on itself, though no bit does."""
        name, step = self.name("chain"), self.expression(self._scope, 0)
        self._scope.append(self._declare(Signal(name, 4), "wire"))
        self._items.append(
            f"assign {name} = {{{name}[2:0], open}} {self.rng.choice('&|^')} {step};"
        )

    def _logic(self):
        signal, scope = self._declare(self.signal("v")), self._scope
        body = self.statements([*scope, signal], [(signal, "=")])
        first = f"{signal.name} = a ^ ({self.expression(scope)});"
        # Icarus 11 never settles an always_comb with a call or a block, nor one that reads another.
        is_alone = not (self.functions or "block" in body or "always_comb" in "".join(self._items))
        keyword = "always_comb" if is_alone else "always @*"
        self._items.append(f"{keyword} begin\n{first}\n{body}\nend")
        scope.append(signal)

    def _latch(self):
        signal = self.signal("l")
        name, value = (
            self._declare(signal, "logic", self.constant(signal.width)).name,
            self.expression(self._scope),
        )
        enable, value = (
            self.rng.choice(["open", self._switch, f"!{self._switch}"]),
            f"a ^ ({value})",
        )
        saved = signal._replace(name=self.name("hidden"))
        body = self.rng.choice(
            [
                f"if ({enable}) {name} = {value};",
                f"if ({enable}) {name} <= {value};",
                f"if ({enable}) {name} = {value}; else {name} = {name};",
                f"begin {saved.name} = {name}; {name} = {value};\n"
                f"if (({enable}) !== 1'b1) {name} = {saved.name}; end",
            ]
        )
        self._declarations += [f"{saved.declared()};"] * (saved.name in body)
        self._items.append(f"always @* {body}")
        self._scope.append(signal)

    def _instance(self):
        """Its ports have other widths than what they are connected to."""
        given, result, state = (self.signal(prefix, plain=True) for prefix in ("p", "q", "s"))
        module, outer = (
            f"{self._top}_{self.name('m')}",
            self._declare(self.signal("w", plain=True), "wire"),
        )
        functions, self.functions = self.functions, []
        self._modules += [
            f"module {module}(input clk, {given.declared('input')}, {result.declared('output')});",
            f"{state.declared()} = {self.constant(state.width)};",
            f"always @(posedge clk) {self.statements([given, state], [(state, '<=')], 1)}",
            f"assign {result.name} = {self.expression([given, state])};\nendmodule",
        ]
        self.functions = functions
        source = self.rng.choice([each for each in self._scope if not each.words])
        self._items.append(f"{module} {self.name('u')}(clk, {source.name}, {outer.name});")
        self._scope.append(outer)

    def _memory(self):
        rng = self.rng
        count, width = rng.choice([(4, 4), (6, 5), (8, 3), (600, 8), (1024, 6)])
        lowest = rng.choice([0, 0, 2])
        words = range(lowest, lowest + count)[:: rng.choice([1, -1])]
        memory, counter = (
            self._declare(Signal(self.name("m"), width, words=words)),
            self.name("hidden"),
        )
        value = rng.choice([self.constant(width), f"{counter} * 3" if count < 9 else "0"])
        loop = f"for ({counter} = {lowest}; {counter} < {lowest + count}; {counter}++)"
        fill = f"{loop} {memory.name}[{counter}] = {value};"
        self._declarations.append(f"integer {counter};")
        if rng.random() < 0.8:
            self._items.append(f"initial begin {fill} {memory.name}[{lowest + 1}] = 1; end")
        scope, out = [*self._scope, memory, memory], self._register()
        # Other processes read it only if it is assigned with `<=`.
        operator = rng.choice(["<=", "<=", "="])
        write = f"{self.place(memory, scope, may_miss=True)} {operator} {self.expression(scope)};"
        body = self.statements(scope, [(memory, operator), (out, "<=")], 1)
        last = f"{out.name} <= {self.place(memory, scope)};"
        self._items.append(f"always @({self._clock()}) begin\n{write}\n{body}\n{last}\nend")
        self._scope += [memory] * (operator == "<=")

    def _startup(self):
        """What one block assigns with `<=`, another still sees as it was declared."""
        late, early, copy = (self.signal("k") for _ in range(3))
        for signal in (late, early, copy):
            self._declare(signal, "logic", self.constant(signal.width))
        blocks = [
            f"initial {late.name} <= {self.constant(late.width)};",
            f"initial begin {copy.name} = {late.name} ^ {early.name};\n"
            f"{self.statements([late, early], [(early, '='), (early, '<=')], 1)} end",
        ]
        self._items += self.rng.sample(blocks, 2)
        self._scope += [late, early, copy]

    def _unknowns(self):
        rng, scope, sink = self.rng, self._scope, self._declare(Signal(self.name("n"), 4), "wire")
        pattern = "4'b" + "".join(rng.choices("01xz", k=4))
        value = rng.choice(
            [pattern, f"{pattern} {rng.choice('&|^')} a", "a / c", "b[c +: 4]", "{c, 1'bx}"]
        )
        self._items.append(f"assign {sink.name} = open ? {value} : a;")
        definite = self._declare(Signal(self.name("r"), 4), "bit")
        self._items.append(f"always @(posedge clk) {definite.name} <= {sink.name};")
        scope.append(definite)

    def _bus(self):
        rng, name = self.rng, self.name("bus")
        kind = rng.choice(["tri", "tri", "tri0", "tri1", "wand", "wor"])
        self._declare(Signal(name, 4), kind)
        for _ in range(rng.randint(1, 3)):
            strength = rng.choice(
                ["", "", "(weak0, weak1)", "(strong0, highz1)", "(pull0, strong1)"]
            )
            strength *= kind == "tri"  # In Icarus, the pull of a tri0 or tri1 has no strength.
            value = f"{self.condition(self._scope)} ? {rng.choice(['a', '~a', '{c, open}'])} : 4'bz"
            self._items.append(f"assign {strength} {name} = {value};")

    def _clock(self):
        rng, gated, held = self.rng, self.name("gated"), self.name("held")
        choice = rng.randrange(4 if self._has_one_clock else 8)
        if choice == 3:
            self._declarations += [f"logic {held} = 0;", f"wire {gated} = clk & {held};"]
            self._items.append(
                f"always @* if (!clk) {held} = ^(a ^ ({self.expression(self._scope)}));"
            )
            return f"posedge {gated}"
        return {5: "posedge other", 6: "posedge other", 7: "negedge clk"}.get(choice, "posedge clk")

    def _late_clock(self):
        """A register's edge, or a pulse through a gate without a latch."""
        rng, name, own = self.rng, self.name("late"), self._register(shared=False)
        flag = self._bit("posedge clk")
        self._declarations.append(
            f"wire {name} = {rng.choice([flag, f'clk & {flag}', f'other ^ {flag}'])};"
        )
        body = self.statements([*PORTS, own], [(own, "<=")], 1)
        self._items.append(
            f"always @(posedge {name}) begin {own.name} <= {own.name} + {flag};\n{body} end"
        )
        self._scope.append(own)

    def _process(self, group):
        rng, scope, event = self.rng, [*self._scope], self._clock()
        targets = [(signal, "<=") for signal in group]
        # No bit is left without a driver.
        first = "".join(
            f"if (a[{n}] ^ c[0]) {each.name} <= {self.expression(scope)};\n"
            for n, each in enumerate(group)
        )
        if rng.random() < 0.45:
            self._reset_process(event, group, f"begin {first}{self.statements(scope, targets)} end")
            return
        own, extras = self._register(shared=False), [lambda: self._assertion(scope)]
        scope.append(own)
        extras.append(lambda: f"{own.name} += {self.expression(scope, 1)};")
        extras.append(
            rng.choice([self._stateful, self._checking, self._task, self._printing])(scope, own)
        )
        if not self._has_one_clock and rng.random() < 0.5:
            first += f"{own.name} = {own.name} + {event.split()[1]};\n"
        body = self.statements(scope, [*targets, (own, "=")], 2, extras)
        self._items.append(f"always @({event}) begin\n{first}{extras[-1]()}\n{body}\nend")

    def _stateful(self, scope, own):
        name = self.name("remember")
        self._declarations.append(
            f"function [3:0] {name}(input [3:0] now);\nbit [3:0] kept;\n"
            f"{name} = kept;\nif (now[0]) kept = kept + now;\nendfunction"
        )
        return lambda: f"{own.name} = {own.name} ^ {name}({self.expression(scope, 1)});"

    def _checking(self, scope, own):
        name, count = self._function(extras=self._assertion)
        arguments = [lambda: self.expression(scope, 1), self.constant]
        return lambda: (
            f"{own.name} = {name}({', '.join(self.rng.choice(arguments)() for _ in range(count))});"
        )

    def _task(self, scope, own):
        name, given, result = (
            self.name("act"),
            self.signal("x", plain=True),
            self.signal("y", plain=True),
        )
        head = f"task {self.rng.choice(['', 'automatic'])} {name}"
        self._declarations.append(
            f"{head}({given.declared('input logic')}, {result.declared('output logic')});\n"
            f"{result.name} = {self.expression([given])};\n"
            f"{self.statements([given, result], [(result, '=')], 1)}\nendtask"
        )
        return lambda: f"{name}({self.expression(scope, 1)}, {own.name});"

    def _printing(self, scope, own):
        name = self.name("bump")
        self._declarations.append(
            f"function {name}(input [3:0] by);\n"
            f"{own.name} = {own.name} + by;\n{name} = 0;\nendfunction"
        )
        return lambda: f'$display("printed %b", {name}({self.expression(scope, 1)}));'

    def _reset_process(self, event, group, body):
        rng = self.rng
        resets = [
            ("posedge rst", "rst"),
            ("negedge rst_n", "!rst_n"),
            (f"posedge {self._switch}", self._switch),
        ]
        edge, test = rng.choice(resets)
        loads = [f"{self.rng.choice(self._registers).name}"] * (self._switch not in test)
        clear = " ".join(
            f"{self.place(signal, [], varying=False)} <= "
            f"{rng.choice([self.constant(), self.constant(), *loads])};"
            for signal in group[: rng.randint(1, 2)]
        )
        choices = (
            f"{s.name} <= {test} ? {self.constant()} : {self.expression(self._scope)};"
            for s in group
        )
        text = rng.choice(
            [
                *[f"if ({test}) begin {clear} end else {body}"] * 3,
                f"if (!({test})) {body} else begin {clear} end",
                f"begin if ({test}) begin {clear} end\nif (!({test})) {body} end",
                f"begin {' '.join(choices)} end",
            ]
        )
        self._items.append(f"always @({event} or {edge}) {text}")
