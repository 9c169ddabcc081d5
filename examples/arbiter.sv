// A round-robin arbiter. At most one client has the grant, and none waits for more than one round.
module arbiter #(
    parameter CLIENTS = 3
) (
    input clock,
    input [CLIENTS-1:0] request,
    output reg [CLIENTS-1:0] grant = 0
);
  reg [CLIENTS-1:0] turn = 1;

  always @(posedge clock) begin
    turn  <= {turn[CLIENTS-2:0], turn[CLIENTS-1]};
    grant <= request & turn;
  end

`ifdef FORMAL
  always @* one_grant : assert ((grant & (grant - 1)) == 0);

  for (genvar client = 0; client < CLIENTS; client++) begin : watch
    patience #(CLIENTS) timer (
        .clock  (clock),
        .waiting(request[client] && !grant[client])
    );
  end
`endif
endmodule

module patience #(
    parameter LIMIT = 1
) (
    input clock,
    input waiting
);
  reg [$clog2(LIMIT+2)-1:0] waited = 0;

  always @(posedge clock) begin
    waited <= waiting ? waited + 1 : 0;
    assert (waited <= LIMIT);
  end
endmodule
