// Each input flips two neighbouring bits, so an even number of them is set. Over the bits alone,
// that takes 2^(BITS-1) clauses; with --auxiliary extension, a chain of XORs.
module parity #(
    parameter BITS = 8
) (
    input clock,
    input [BITS-2:0] flip
);
  reg [BITS-1:0] word = 0;

  always @(posedge clock) word <= word ^ {flip, 1'b0} ^ {1'b0, flip};

  always @* assert (word != 1);
endmodule
