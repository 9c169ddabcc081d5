"""Random functions on symbolic arguments, against slang's evaluation of them on constants."""

import random

import pytest
from designs import circuit_of, run

pytestmark = pytest.mark.slow

VARIABLES = {
    "p": "logic [4:0]",
    "q": "logic signed [4:0]",
    "r": "logic signed [0:7]",
    "s": "bit [9:2]",
    "t": "logic [1:0][2:0]",
    "u": "pair_t",
}
WIDTHS = {"p": 5, "q": 5, "r": 8, "s": 8, "t": 6, "u": 7}
BINARY = "+ - * & | ^ ~^ == != === !== < <= > >= && || -> <-> << >> <<< >>>"
UNARY = "+ - ~ ! & | ^ ~& ~| ~^ $signed $unsigned 3' 9' int' $countones $onehot $onehot0 $clog2"


def constant(rng):
    width = rng.randint(1, 9)
    return rng.choice(
        [f"{width}'{rng.choice(['', 's'])}d{rng.getrandbits(width)}", str(rng.randrange(9)), "'1"]
    )


def place(rng, depth, may_miss=False):
    """Only a write may be out of range, as slang would make an x of a read."""

    def index(bits, offset=0):
        return f"{{1'b0, {bits + may_miss}'({expression(rng, depth - 1)})}} + {offset}"

    if depth <= 0 or rng.random() < 0.5:
        return rng.choice([*VARIABLES, "u.low", "u.high", "r[2:5]", "s[7:4]", "t[1]", "m[2]"])
    return rng.choice(
        [
            lambda: f"p[{index(2)}]",
            lambda: f"r[{index(3)}]",
            lambda: f"s[{index(3, 2)}]",
            lambda: f"t[{index(1)}][{index(1)}]",
            lambda: f"m[{index(2, 1)}]",
            lambda: f"m[{index(2, 1)}][{index(1)}]",
            lambda: f"r[{{1'b0, 2'({expression(rng, 0)})}} {rng.choice(['+: 3', '+ 3 -: 3'])}]",
            lambda: f"s[{{2'b1, 1'({expression(rng, 0)})}} {rng.choice(['+: 4', '+ 4 -: 4'])}]",
        ]
    )()


def expression(rng, depth):
    if depth <= 0:
        return constant(rng) if rng.random() < 0.2 else place(rng, 0)
    a, b, c = (f"({expression(rng, rng.randrange(depth))})" for _ in range(3))
    return rng.choice(
        [
            *[f"{a} {rng.choice(BINARY.split())} {b}"] * 6,
            *[
                f"{rng.choice(UNARY.split())}({a} + q)",
                f"{rng.choice(UNARY.split()[:12])}({place(rng, 0)})",
            ],
            f"{a} ? {b} : {c}",
            f"{a} {rng.choice('/%')} ({b} | 2'sd1)",
            f"({a} | 2'sd1) ** {rng.choice(['p', 'q', '2'])}",
            f"{{{place(rng, depth)}, {{2{{{place(rng, 0)}}}}}}}",
            f"{a} inside {{{b}, [{c}:{constant(rng)}], 5'b1?0?1}}",
            f"{a} ==? 4'b1x0z",
            place(rng, depth),
        ]
    )


def statement(rng, depth, in_loop=False):
    def inner(loop=in_loop):
        parts = (statement(rng, depth - 1, loop) for _ in range(rng.randint(1, 2)))
        return f"begin {' '.join(parts)} end"

    target, value = place(rng, 2, may_miss=True), expression(rng, rng.randint(1, 3))
    simple = [
        *[f"{target} = {value};"] * 4,
        f"{place(rng, 2)} {rng.choice(['+=', '^=', '>>>=', '*='])} {value};",
        f"{{p, u.low}} = {value};",
        f"{place(rng, 1)}{rng.choice(['++', '--'])};",
        f"r = {{<<{rng.randint(1, 4)}{{{rng.choice('pqst')}}}}};",
        f"m = '{{{rng.randint(1, 4)}: p, default: {rng.choice('qrs')}}};",
        f"if ({value}) {rng.choice(['break', 'continue']) if in_loop else 'return {p, q, r}'};",
    ]
    if not depth or rng.random() < 0.4:
        return rng.choice(simple)
    return rng.choice(
        [
            f"if ({value}) {inner()} else {inner()}",
            f"case (2'({value})) 0, p: {inner()} 2'd1: {inner()} default: {inner()} endcase",
            f"casez (3'({value})) 3'b1?0: {inner()} 3'b??1: {inner()} endcase",
            f"case ({value}) inside [2:9]: {inner()} 5'b?1??1: {inner()} endcase",
            f"for (int i = 0; i < 3; i++) begin s += i; {inner(True)} end",
            f"repeat ($unsigned(2'({value}))) {inner(True)}",
            f"foreach (m[i]) begin p = 2 * p ^ m[i]; {inner(True)} end",
        ]
    )


@pytest.mark.parametrize("seed", range(20))
def test_a_function_computes_what_slang_computes(seed):
    rng = random.Random(seed)
    formals = ", ".join(f"input {kind} {name}" for name, kind in VARIABLES.items())
    vectors = [{name: rng.getrandbits(width) for name, width in WIDTHS.items()} for _ in range(8)]
    lines = [
        "typedef struct packed { logic signed [2:0] high; logic [3:0] low; } pair_t;",
        f"function automatic [63:0] f({formals});",
        "logic [4:0] m [1:4] = '{p, q, 5'd9, 5'd22};",
        *(statement(rng, 2) for _ in range(6)),
        "return {p, q, r, s, t, u, m[1], m[2], m[3], m[4]}; endfunction",
        f"wire [63:0] y = f({', '.join(VARIABLES)});",
    ]
    for n, vector in enumerate(vectors):
        values = ", ".join(map(str, vector.values()))
        lines.append(f"localparam Y{n} = f({values}); assert property (y == Y{n});")
    circuit = circuit_of(
        "\n".join(lines), ", ".join(f"input [{w - 1}:0] {n}" for n, w in WIDTHS.items())
    )
    steps = [
        {f"{name}[{n}]" for name, value in vector.items() for n in range(8) if value >> n & 1}
        for vector in vectors
    ]
    assert [bads[n] for n, bads in enumerate(run(circuit, steps, circuit.bads))] == [0] * len(
        vectors
    )
