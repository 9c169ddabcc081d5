// Flow control by credits, with a bug: if a credit comes back in the very cycle in which one is
// spent, the sender counts only the return. It then sends more than the receiver can hold.
// Define FIXED for the repair.
module credits (
    input clock,
    input want_to_send,
    input drain
);
  localparam SLOTS = 4;

  wire send, returned;
  sender #(SLOTS) sender (.*);
  receiver #(SLOTS) receiver (.*);
endmodule

module sender #(
    parameter SLOTS = 1
) (
    input  clock,
    input  want_to_send,
    input  returned,
    output send
);
  reg [3:0] available = SLOTS;
  assign send = want_to_send && available != 0;

  always @(posedge clock)
`ifdef FIXED
    available <= available + returned - send;
`else
    if (returned) available <= available + 1;
    else if (send) available <= available - 1;
`endif
endmodule

module receiver #(
    parameter SLOTS = 1
) (
    input clock,
    input send,
    input drain,
    output reg returned = 0
);
  reg [3:0] stored = 0;
  wire leaves = drain && stored != 0;

  always @(posedge clock) begin
    stored   <= stored + send - leaves;
    returned <= leaves;
    no_overflow : assert (stored <= SLOTS);
  end
endmodule
