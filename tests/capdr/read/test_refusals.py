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
        ("assign w = a; assign w = b;", "w has more than one driver"),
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
        ("assign a = b;", "a has more than one driver"),
        ("wire w = a;", "'w' is declared twice"),
        ("assign #1 w = a;", "a delay"),
        ("always @(posedge clock) r <= #1 a;", "a delay"),
        ("initial begin r = 0; #5 r = 1; end", "a delay"),
        ("always #5 r = !r;", "a delay"),
        ("always @(posedge clock) begin @(posedge clock); r <= a; end", "event control inside"),
        ("always @(posedge clock or posedge a) r <= b;", "must be resets"),
        ("always @(posedge clock or posedge a) begin if (a) r <= 0; r <= b; end", "must be resets"),
        ("always @(posedge clock or a) r <= b;", "both edges and levels"),
        ("always @(edge clock) r <= b;", "without posedge or negedge"),
        ("always @(posedge clock) force w = 1;", "force statement"),
        ("initial fork r = 1; join", "fork statement"),
        ("integer k; always @* repeat (k) r = !r;", "may go on after"),
        ("always @* r = $random;", r"\$random is not supported"),
        ("always @* r = $past(a);", r"\$past has no clock"),
        ("always @* $nonsense(a);", "nonsense"),
        ("real x; always @* x = a;", "the type real"),
        ("int q[$]; always @* r = q[0];", "is not supported"),
        ("wand v = a;", "the net type wand"),
        ("bufif1 (w, a, b);", "the primitive bufif1"),
        ("(* allconst *) reg k;", "allconst"),
        ("initial $fatal;", r"calls \$fatal as it starts"),
        ('if (1) $error("too wide");', "too wide"),
        ('reg m[2]; initial $readmemb("absent", m);', "cannot find the file 'absent'"),
        ("final assert (a);", "would lack 1 of the design's 2 assertions"),
        ("assert property (a |=> b);", "has no clock"),
        (f"property p; int k; (a, k = 1) |=> k; endproperty {SVA} p);", "a local variable"),
        (f"property p; a and (1 |=> p); endproperty {SVA} p);", "a recursive property"),
        (f"{SVA} a |=> @(posedge b) a);", "several clocks"),
        (f"{SVA} accept_on (a) b);", "accept_on"),
        (f"{SVA} s_eventually always a);", "weak operator inside a strong one"),
        (f"{SVA} a) else r = 1;", "does more than print"),
        (f"sequence s; a ##1 b; endsequence {SVA} s.triggered);", "triggered"),
        ("assert property (@(posedge clock iff a) s_eventually b);", "liveness needs a clock"),
        ("cover property (@(posedge clock) always a);", "only an endless run"),
        ("endmodule module top(input a); wire w; reg r;", "duplicate definition"),
    ],
)
def test_refusals(line, cause):
    with pytest.raises(InputError, match=f"^design.sv:3: .*{cause}"):
        circuit_of(f"wire w; reg r;\n{line}\nalways @* assert (w || r);")


def test_an_assertion_that_the_walk_misses_is_an_error(monkeypatch):
    monkeypatch.setattr(synthesis, "add_initial", lambda *_: None)
    with pytest.raises(
        InputError, match=r"design.sv:3: the circuit would lack 1 of the design's 2"
    ):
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
        ('always @* if (a) $error("no");', "design.sv:2: $error is ignored"),
        ("assume property (a !== 1'bx);", "design.sv:2: this never finds an x"),
        ("buf (w, a);", "design.sv:2: 'w' is not declared"),
        ("wire c = 0; always @(posedge c) p: assert (b);", "design.sv:2: the clock of p never"),
        ("`ifdef YOSYS\nassert property (b);\n`endif", "design.sv tests YOSYS"),
        (
            "\n---\nmodule binds; bind top leaf u(); endmodule module leaf; endmodule",
            "this bind has no effect",
        ),
    ],
)
def test_warnings(line, warning, caplog):
    circuit_of(f"assert property (a); {line}")
    assert [warning in message for message in caplog.messages] == [True]
