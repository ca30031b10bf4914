// Ports for `init` to describe.
module stub #(parameter DIVIDER = 32768) (input clk, rst_n, cs, we, input [3:0] addr, din, output [3:0] dout, output irq);
  assign {dout, irq} = 0;
endmodule
