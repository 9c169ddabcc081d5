// A counter of the items in a buffer with four places. docs/tutorial.md finds its bug.
module occupancy (
    input logic clock,
    input logic reset,
    input logic push,
    input logic pop
);
  logic [2:0] count;
  wire full = count == 4;
  wire empty = count == 0;

  always_ff @(posedge clock)
    if (reset) count <= 0;
    else if (push && pop) count <= count + empty;
    else if (push && !full) count <= count + 1;
    else if (pop) count <= count - 1;

  in_range : assert property (@(posedge clock) count <= 4);
endmodule
