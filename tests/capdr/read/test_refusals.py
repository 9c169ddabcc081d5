"""What cannot be modelled is refused with its line."""

import pytest
from designs import circuit_of

from capdr._read.verilog.rtl import synthesis
from witness import InputError

SVA = "assert property (@(posedge clock)"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("wire v = ;", "expected expression"),
        ("absent u(a);", "unknown module 'absent'"),
        ("always @* assume (u.mode == 5);", "undeclared identifier 'u'"),
        ("always @* assume (misspelt);", "undeclared identifier 'misspelt'"),
        ("buf (w, misspelt);", "'misspelt' is neither declared nor driven"),
        ("assign w = !w & a;", "w is part of a combinational loop"),
        ("always @* r = a; always @(posedge clock) r <= b;", "r has more than one driver"),
        ("reg m[2]; always @* r = m.or() with (!item);", "an array method with"),
        ("assert property (a |=> s_eventually b ##1 a);", "has no clock"),
        (
            "always @(posedge clock) begin automatic bit k = a; r <= $past(k); end",
            "sampling a local",
        ),
        ("always @(posedge clock) assert property (##1 const'(a));", "a const cast"),
        ("wire [1:0] v; always @* if (0) r = v[0:\n1];", "slang finds a fault"),
        ("wire [1:0] v; always @* r = v[0:1];", "is reversed"),
        ("leaf #(.WITDH(2)) u(); module leaf #(WIDTH = 1); endmodule", "WITDH"),
        (
            "leaf u(a); assign w = u.i; module leaf(input i); assign i = 0; endmodule",
            "u.i has more",
        ),
        ("always @(posedge clock) #1 assert (a);", "a check after a delay"),
        ("always begin r = 0; #1 r = 1; end", "only a delay paces"),
        ("wire [1:0] v; assert property (@v a);", "a clock of several bits"),
        ("final assume (a);", "an assumption in a final block"),
        ("int n, m[2]; task t(inout int v); endtask initial t(m[n++]);", "with a side effect"),
        (
            "typedef struct packed signed { bit k; } t; "
            "function automatic int f(); t v = '{1}; return v; "
            "endfunction localparam P = f();",
            "slang loses the sign",
        ),
        ("trireg v;", "the net type trireg"),
        ("nmos (w, a, b);", "the primitive nmos"),
        ("(* anyconst *) reg k; always @(posedge clock) k <= a;", "k has more than one driver"),
        ("leaf u(); (* blackbox *) module leaf; endmodule", "--black-box leaf"),
        (
            "assign w = v; wire v; localparam K = 1; if (1) begin wire k=K; localparam K=0; end",
            "'K' is declared both outside and further down",
        ),
        (
            f"property p; bit k; a |-> (b, k = a) ##[1:2] k; endproperty {SVA} p);",
            "a varying delay",
        ),
        (
            "property p; bit k; (a, k = b) |-> ##[1:2] k; endproperty "
            "assume property (@(posedge clock) p);",
            "a varying delay",
        ),
        (f"property p; bit k = 0; (a, k++)[*2] |-> k; endproperty {SVA} p);", "in a repetition"),
        (f"property p; bit k; (a, k = b) or b |-> k; endproperty {SVA} p);", "from a branch"),
        (f"{SVA} a until @(posedge b) a);", "until|clock"),
        (f"sequence s; @(posedge b) a; endsequence {SVA} s.triggered);", "on another clock"),
        (f"{SVA} a) $error;", "does more than print"),
        ("endmodule module bench; top t(); bind top bench b(); wire w; reg r;", "more than binds"),
        ("assign a = b;", "a has more than one driver"),
        ("wire w = a;", "'w' is declared twice"),
        ("initial begin r = 0; #5 r = 1; end", "a delay"),
        ("always #5 r = !r;", "a delay"),
        ("always @(posedge clock) begin @(posedge clock); r <= a; end", "event control inside"),
        ("always @(posedge clock or a) r <= b;", "both edges and levels"),
        ("always @(posedge clock) force w = 1;", "force statement"),
        ("initial fork r = 1; join", "fork statement"),
        ("integer k; always @* repeat (k) r = !r;", "may go on after"),
        ("always @* r = $random;", r"\$random is not supported"),
        ("always @* r = $past(a);", r"\$past has no clock"),
        ("always @* $nonsense(a);", "nonsense"),
        ("real x; always @* x = a;", "the type real"),
        ("int q[$]; always @* r = q[0];", "is not supported"),
        ("(* allconst *) reg k;", "allconst"),
        ('if (1) $error("too wide");', "too wide"),
        ('reg m[2]; initial $readmemb("absent", m);', "cannot find the file 'absent'"),
        ("assert property (a |=> b);", "has no clock"),
        (f"property p; a and (1 |=> p); endproperty {SVA} p);", "a recursive property"),
        (f"{SVA} s_eventually always a);", "weak operator inside a strong one"),
        (f"{SVA} a) else r = 1;", "does more than print"),
        ("cover property (@(posedge clock) always a);", "only an endless run"),
        ("endmodule module top(input a); wire w; reg r;", "duplicate definition"),
    ],
)
def test_refusals(line, cause):
    with pytest.raises(InputError, match=f"^design.sv:3: .*{cause}"):
        circuit_of(f"wire w; reg r;\n{line}\nalways @* assert (w || r);")


def test_an_assertion_that_the_walk_misses_is_an_error(monkeypatch):
    monkeypatch.setattr(synthesis, "_add_block", lambda *_: None)
    with pytest.raises(InputError, match=r"design.sv:2: the circuit would lack this assertion"):
        circuit_of("always @* assert (a);\ninitial assume (b);")


def test_assertions_in_dead_code_are_not_lost_ones():
    dead = "if (0) assert (a); repeat (0) assert (a); "
    dead += "case (1) 0: assert (a); 1: ; 2: assert (a); endcase"
    circuit = circuit_of(
        f"always @* begin {dead} end\nif (0) assert property (a);\nassert property (b);"
    )
    assert (len(circuit.bads), circuit.symbols["b", 0]) == (1, "assert at design.sv:4")


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("reg r; always @(a) r = a & b;", "design.sv:2: the sensitivity list is incomplete"),
        ("always @* if (a) $finish;", "design.sv:2: $finish is ignored"),
        ("wire w; assign #1 w = a; wire #2 v = b;", "design.sv:2: delays are ignored"),
        ("reg r, t; always @* begin r = t; t = a; end", "t is read before it is assigned"),
        (
            "reg r, t; always @(posedge clock) r = a; always @(posedge clock) t <= r;",
            "r is read as before the edge",
        ),
        ("reg r, t; initial r = 1; initial t = r;", "another initial block assigns r"),
        (
            "reg r; always @(posedge clock, posedge a) r <= !a; always @* assume (a && b);",
            "assume holds the reset for ever",
        ),
        ("assume property (a !== 1'bx);", "design.sv:2: only logic has an x"),
        ("buf (w, a);", "design.sv:2: 'w' is not declared"),
        ("wire c = 0; always @(posedge c) p: assert (b);", "design.sv:2: the clock of p never"),
        ("`ifdef YOSYS\nassert property (b);\n`endif", "design.sv tests YOSYS"),
        (
            "\n---\nmodule binds; bind leaf leaf u(); endmodule module leaf; endmodule",
            "this bind has no effect",
        ),
    ],
)
def test_warnings(line, warning, caplog):
    circuit_of(f"assert property (a); {line}")
    assert [warning in message for message in caplog.messages] == [True]
