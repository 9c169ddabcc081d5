// A server that grants a request after three cycles without a stall, with concurrent assertions.
// With PATIENCE below 3, `prompt` fails.
module handshake #(
    parameter PATIENCE = 3
) (
    input  logic clock,
    input  logic reset,
    input  logic request,
    input  logic stall,
    output logic grant
);
  logic [1:0] waited;
  assign grant = waited == 3;

  always_ff @(posedge clock)
    if (reset || grant) waited <= 0;
    else if (request && !stall) waited <= waited + 1;

  default clocking @(posedge clock);
  endclocking
  default disable iff (reset);

  initial assume (reset);
  holds_on : assume property (request && !grant |=> request);
  stalls_end : assume property (s_eventually !stall);

  asked_for : assert property (grant |-> request);
  prompt : assert property (request |-> ##[0:PATIENCE] grant || stall);
  served : assert property (request |-> s_eventually grant);
  twice : cover property (grant ##[1:8] grant);
endmodule
