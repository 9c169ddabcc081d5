// A FIFO. Its assertions say that the count follows the pointers, and that a word, tagged at any
// moment, leaves as it entered.
module fifo #(
    parameter WIDTH = 8,
    parameter ADDRESS_BITS = 2
) (
    input clock,
    input reset,
    input push,
    input pop,
    input [WIDTH-1:0] data_in,
    output [WIDTH-1:0] data_out,
    output full,
    output empty
);
  localparam DEPTH = 1 << ADDRESS_BITS;

  reg [WIDTH-1:0] words[0:DEPTH-1];
  reg [ADDRESS_BITS-1:0] head, tail;
  reg [ADDRESS_BITS:0] count;

  assign full = count == DEPTH;
  assign empty = count == 0;
  assign data_out = words[head];

  always @(posedge clock) if (push) words[tail] <= data_in;

  always @(posedge clock or posedge reset)
    if (reset) begin
      head  <= 0;
      tail  <= 0;
      count <= 0;
    end else begin
      head  <= head + pop;
      tail  <= tail + push;
      count <= count + push - pop;
    end

`ifdef FORMAL
  (* anyseq *) wire tag;
  reg tagged_inside;
  reg [ADDRESS_BITS-1:0] tagged_address;
  reg [WIDTH-1:0] tagged_word;
  wire tagged_leaves = tagged_inside && pop && head == tagged_address;

  always @(posedge clock)
    if (reset || tagged_leaves) tagged_inside <= 0;
    else if (tag && push && !tagged_inside) begin
      tagged_inside  <= 1;
      tagged_address <= tail;
      tagged_word    <= data_in;
    end

  initial assume (reset);

  always @* begin
    assume (!(push && full));
    assume (!(pop && empty));
    if (!reset) begin
      never_overfull : assert (count <= DEPTH);
      count_follows_pointers : assert (tail == ADDRESS_BITS'(head + count));
      if (tagged_leaves) word_is_intact : assert (data_out == tagged_word);
    end
  end
`endif
endmodule
