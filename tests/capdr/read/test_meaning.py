"""What designs mean. Where it can, a case is a pair: one claim that holds and one that does not."""

import pytest
from designs import write_design
from tools import CONFORMANCE, conformance_cases

from capdr import Design, Options, verify
from witness import InputError

CLOCKED = "always @(posedge clock)"
SVA = "default clocking @(posedge clock); endclocking"
COUNTER = f"reg [2:0] n = 0; {CLOCKED} n <= n + 1;"


def verdict(source):
    return verify(Design([source], top="top"), Options(jobs=1, minimize="none")).verdict


@pytest.mark.parametrize("case", conformance_cases("designs.csv"), ids=lambda case: case["file"])
def test_conformance(case):
    if case["expected"] == "error":
        with pytest.raises(InputError, match=r"\.sv:\d+: "):
            verdict(CONFORMANCE / case["file"])
    else:
        assert verdict(CONFORMANCE / case["file"]) == case["expected"]


# Each is a design with @@ for the claim, a claim that holds, and one that fails.
PAIRS = {
    "uninitialised": (f"reg r; {CLOCKED} r <= 0; always @* assert (@@);", "$initstate || !r", "!r"),
    "falling edge": (
        "reg r = 0; always @(negedge clock) r <= r & a; always @* assert (@@);",
        "!r",
        "r",
    ),
    "clocked assumption": (f"{CLOCKED} assume (a); always @* assert (@@);", "a", "b"),
    "x": ("wire w = a ? 1'bx : 1'b0; always @* assert (@@);", "a || !w", "!w"),
    "x anew": (
        f"reg r = 0; {CLOCKED} r <= 'x; reg s = 0; {CLOCKED} s <= r; always @* assert (@@);",
        "!$initstate || !r",
        "r || !s",
    ),
    "memory": (
        "reg [1:0] m[2]; initial begin m[0] = 1; m[1] = 2; end\n"
        f"{CLOCKED} m[a] <= m[b]; always @* assert (@@);",
        "^m[b]",
        "m[0] != m[1]",
    ),
    "two write ports": (
        f"reg [1:0] m[1] = '{{0}}; {CLOCKED} if (a) m[0] <= 1; {CLOCKED} if (b) m[0] <= 2;\n"
        f"{CLOCKED} if (!$initstate && $past(a)) assert (@@);",
        "m[0] == 1 || $past(b)",
        "m[0] == 2 || !$past(b)",
    ),
    "negative index": (
        "wire [3:-4] v = 8'h0f; wire signed [1:0] i = {a, b}; always @* assert (@@);",
        "v[i] == a",
        "!v[i]",
    ),
    "part out of range": (
        "wire [3:0] v = 0; always @* assert (@@);",
        "!v[{a, 1'b0} +: 2]",
        "!v[{a, 1'b1} +: 2]",
    ),
    "two-state out of range": (
        "bit m[3]; logic k[3] = '{0, 0, 0}; always @* assert (@@);",
        "!m[{a, b}]",
        "!k[{a, b}]",
    ),
    "blocking order": (
        f"reg x = 0, y = 0, z = 0; {CLOCKED} begin z = x; x = a; y = x; end always @* assert (@@);",
        "x == y",
        "x == z",
    ),
    "nonblocking wins": (
        f"reg x = 0; {CLOCKED} begin if (a) x <= 1; x = 0; end {CLOCKED} if (!$initstate) assert (@@);",
        "x == $past(a)",
        "!x",
    ),
    "static block variable": (
        f"{CLOCKED} begin static int k = 0; k++; if (k == 3) k = 0; assert (@@); end",
        "k < 3",
        "k < 2",
    ),
    "automatic block variable": (
        f"{CLOCKED} begin automatic int k; k += a; assert (@@); end",
        "k < 2",
        "k < 1",
    ),
    "shared loop counter": (
        "integer i; reg [1:0] x, y; always @* for (i = 0; i < 2; i++) x[i] = a;\n"
        "always @* for (i = 0; i < 2; i++) y[i] = b; always @* assert (@@);",
        "x[1] == a && y[0] == b",
        "x == y",
    ),
    "assertion in a loop": (
        f"reg [2:0] v = 0; {CLOCKED} v <= {{a, 2'b0}}; integer i;\n"
        f"{CLOCKED} for (i = 0; i < @@; i++) assert (!$past(v[i]));",
        "2",
        "3",
    ),
    "assertion in a function": (
        "function f(input x); assert (x); f = x; endfunction wire w = @@;",
        "a && f(a)",
        "a || f(a)",
    ),
    "assertion in a task": (
        f"task t(input x, output y); assert (x); y = !x; endtask reg r; {CLOCKED} begin t(1, r); t(@@, r); end",
        "!r",
        "r",
    ),
    "recursion": (
        "function automatic int f(int k); return k ? k + f(k - 1) : 0; endfunction always @* assert (@@);",
        "f(4) == 10",
        "f(4) == 9",
    ),
    "disable": (
        "reg r; always @* begin : named r = 0; if (a) disable named; r = 1; end always @* assert (@@);",
        "r != a",
        "r",
    ),
    "while": (
        "reg [2:0] k; always @* begin k = 0; while (k < {a, b}) k++; end always @* assert (@@);",
        "k == {a, b}",
        "k < 3",
    ),
    "case without a default": (
        "reg r = 0; always @* case ({a, b}) 1: r = 1; 2: r = 0; endcase always @* assert (@@);",
        "a || !b || r",
        "a || b || !r",
    ),
    "latch that says hold": (
        "reg q = 0; always_latch if (a) q = b; else q = q; always @* assert (@@);",
        "!a || q == b",
        "a || !q",
    ),
    "set and reset": (
        "reg q; always @(posedge clock or posedge a or negedge b)\n"
        "if (a) q <= 0; else if (!b) q <= 1; else q <= !q; always @* assert (@@);",
        "a ? !q : b || q",
        "b || q",
    ),
    "reset in the else": (
        "reg q; always @(negedge a, posedge clock) if (a) q <= b; else q <= 1; always @* assert (@@);",
        "a || q",
        "q",
    ),
    "reset beside a clear": (
        "reg q = 0; always @(posedge clock, posedge a) if (a || b) q <= 0; else q <= 1; always @* assert (@@);",
        "!(a && q)",
        "!(b && q)",
    ),
    "two clocks": (
        f"reg x = 0, y = 0; {CLOCKED} x <= 1; always @(posedge a) y <= x; always @* assert (@@);",
        "x || !y",
        "x == y",
    ),
    "clock as data": (
        f"reg x = 0; {CLOCKED} x <= 1; always @* assert (@@);",
        "!$initstate || !x",
        "clock || !x",
    ),
    "clock with iff": (
        "reg x = 0; always @(posedge clock iff a) x <= !x;\n"
        f"{CLOCKED} if (!$initstate) assert (@@);",
        "$changed(x) == $past(a)",
        "$changed(x)",
    ),
    "gclk": (
        "(* gclk *) reg g; reg x = 0; always @(posedge g) x <= 1; always @* assert (@@);",
        "x != $initstate",
        "x",
    ),
    "global clocking": (
        "global clocking @(posedge a); endclocking reg x = 0, y = 0;\n"
        "always @($global_clock) x <= !x; always @(posedge a) y <= !y; always @* assert (@@);",
        "x == y",
        "!x",
    ),
    "free values": (
        f"wire [3:0] k = $anyconst, s = $anyseq; rand const reg r; {CLOCKED} if (!$initstate) assert (@@);",
        "$stable({k, r})",
        "$stable(s) || k != 9 || !r",
    ),
    "restrict": ("always @* restrict (a); always @* assert (@@);", "a", "b"),
    "initial from an input": (
        f"reg r; initial r = a; {CLOCKED} r <= r; always @* assert (@@);",
        "!$initstate || r == a",
        "r == a",
    ),
    "initial assertion": (f"{COUNTER} initial assert (@@);", "n == 0", "n == 1"),
    "past before time": (
        f"reg r = 1; {CLOCKED} r <= 1; wire w = 1; {CLOCKED} assert (@@);",
        "$past(r, 3) && $past($past(r))",
        "$past(w)",
    ),
    "gated past": (
        f"{COUNTER} {CLOCKED} if (n == 6) assert (@@);",
        "$past(n, 1, n == 2) == 2",
        "$past(n, 1, n == 2) == 5",
    ),
    "rose and fell": (
        f"{COUNTER} {CLOCKED} if (n) assert (@@);",
        "$rose(n) == n[0] && $fell(n) != n[0]",
        "$rose(n[1]) == n[1]",
    ),
    "sampled before blocking": (
        f"reg x = 0; {CLOCKED} begin x = a; if (!$initstate) assert (@@); end",
        "$sampled(x) == $past(a)",
        "$sampled(x) == a",
    ),
    "port widths": (
        "wire [3:0] w; leaf u(.i(-2'sd1), .o(w)); always @* assert (@@);\n---\n"
        "module leaf(input [2:0] i, output signed [1:0] o); assign o = i[2:1]; endmodule",
        "w == 15",
        "w == 3",
    ),
    "open input": (
        "wire w; leaf u(.i(), .o(w)); always @* assert (@@);\n---\nmodule leaf(input i, output o); buf (o, i); endmodule",
        "w == u.i",
        "!w",
    ),
    "initialised output": (
        "wire w; leaf u(w); always @* assert (@@);\n---\nmodule leaf(output reg o = 1); endmodule",
        "w",
        "!w",
    ),
    "inout": (
        "wire w; leaf u(w, a); always @* assert (@@);\n---\nmodule leaf(inout p, input i); assign p = !i; endmodule",
        "w != a",
        "w",
    ),
    "instance array": (
        "wire [1:0] w; leaf u[1:0]({a, b}, w); always @* assert (@@);\n---\nmodule leaf(input i, output o); not (o, i); endmodule",
        "w == ~{a, b}",
        "w == ~{b, a}",
    ),
    "equal instances": (
        "leaf u(1'b1), v(@@);\n---\nmodule leaf(input i); always @* assert (i); endmodule",
        "1'b1",
        "a",
    ),
    "defparam": (
        "leaf u(); defparam u.N = @@;\n---\nmodule leaf; parameter N = 0; always @* assert (N < 2); endmodule",
        "1",
        "2",
    ),
    "generate": (
        f"{SVA} {COUNTER} for (genvar g = 1; g < 4; g++) if (g != 2) assert property (n == 0 |-> ##g n == @@);",
        "g",
        "1",
    ),
    "bind to an instance": (
        "leaf u(1'b1), v(a); bind top.@@ watch w(i);\n---\nmodule leaf(input i); endmodule\nmodule watch(input i); always @* assert (i); endmodule",
        "u",
        "v",
    ),
    "assertion in an interface": (
        "link l(@@);\n---\ninterface link(input i); always @* assert (i); endinterface",
        "1'b1",
        "a",
    ),
    "modport expression": (
        "link l(); leaf u(l); always @* assert (@@);\n---\ninterface link; logic [1:0] v; modport m(output .k(v[1])); endinterface\nmodule leaf(link.m l); assign l.k = 1; endmodule",
        "l.v[1]",
        "l.v[0]",
    ),
    "checker": (
        "watch w(@@, posedge clock);\n---\nchecker watch(x, event e); assert property (@e x |=> x); endchecker",
        "1'b1",
        "a",
    ),
    "unpacked struct": (
        "struct { logic [1:0] x; bit y[2]; logic z = 1; } s; assign s.x = {a, b}; always @* assert (@@);",
        "s.x[1] == a && !s.y[b] && s.z",
        "s.x[0] == a",
    ),
    "array of parameters": (
        "localparam int P[3:0] = '{4, 3, 2, 1}; always @* assert (@@);",
        "P[{a, b}] == {a, b} + 1",
        "P[{a, b}] == 4 - {a, b}",
    ),
    "real arithmetic": (
        "localparam real R = 2.6; wire [3:0] w = R * 2; always @* assert (@@);",
        "w == 5",
        "w == 4",
    ),
    "action block": (
        f"reg r = 0; {CLOCKED} assume (a || b) r <= 1; always @* assert (@@);",
        "r != $initstate",
        "!r",
    ),
    "procedural property": (
        f"{COUNTER} {CLOCKED} if (n == 2) assert property (##2 n == @@);",
        "4",
        "3",
    ),
    "initial property": (f"{SVA} {COUNTER} initial assert property (##2 n == @@);", "2", "3"),
    "explicit disable": (
        f"{SVA} default disable iff (a); assert property (@@ !a);",
        "",
        "disable iff (b)",
    ),
    "default ends at an instance": (
        "default disable iff (a); leaf u(clock, @@);\n---\nmodule leaf(input c, i); assert property (@(posedge c) !i); endmodule",
        "1'b0",
        "a",
    ),
    "default in a generate": (
        f"{COUNTER} clocking k @(posedge clock); endclocking default clocking k;\n"
        "if (1) begin default disable iff (n == 3); assert property (n != @@); end",
        "3",
        "4",
    ),
    "clocked sequence": (
        f"{COUNTER} sequence s(k); @(posedge clock) n == 1 ##k 1; endsequence assert property (s(2) |-> n == @@);",
        "3",
        "2",
    ),
    "property case": (
        f"{SVA} {COUNTER} assert property (case (n) 0, 1: ##1 n < @@; 1: 0; default: n > 1; endcase);",
        "3",
        "2",
    ),
    "property among clocks": (
        f"{COUNTER} reg y; always @(posedge a) y <= b; assert property (@(posedge clock) n == 1 |=> n == @@);",
        "2",
        "1",
    ),
    "long windows": (
        f"{SVA} {COUNTER} assert property (a |-> ##[1:40] n == 0 ##[@@] n == 0);",
        "1:40",
        "1:7",
    ),
    "fairness": (
        f"{SVA} assume property (s_eventually a); assume property (a |=> b); assert property (s_eventually @@);",
        "b",
        "!b",
    ),
    "liveness among clocks": (
        f"{COUNTER} reg y; always @(posedge a) y <= b; assert property (@(posedge clock) s_eventually @@);",
        "n == 7",
        "y",
    ),
    "liveness without a clock": (
        f"{COUNTER} assume property (s_eventually a); assert property (s_eventually @@);",
        "a",
        "b",
    ),
    "safety beside liveness": (
        f"{SVA} {COUNTER} assert property (n == 1 |-> n < @@ s_until n == 5);",
        "5",
        "4",
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_pairs(name):
    body, *claims = PAIRS[name]
    assert [verdict(write_design(body.replace("@@", claim))) for claim in claims] == [
        "unsat",
        "sat",
    ]
