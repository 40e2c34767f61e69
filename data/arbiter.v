// The host wins whenever both ask for the bus.
module arbiter(input clk, input host, input guest, output to_host, output to_guest);
  assign to_host = host;
  assign to_guest = guest & ~host;
endmodule
