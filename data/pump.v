// The pump runs for three ticks after each tick in which the tank is low.
module pump(input clk, input rst, input low, output on);
  reg [1:0] left;
  assign on = left != 0;
  always @(posedge clk) left <= rst ? 0 : low ? 3 : left - on;
endmodule
