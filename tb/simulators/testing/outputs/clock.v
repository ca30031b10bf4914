`include "width.vh"
module clock #(parameter DIV = 4) (input ce, input [`WIDTH:1] a, inout [0:3] d, input real vdd, output reg stdp);
  localparam LAST = DIV - 1;
  stage stage (ce);
  initial #1.5 stdp = 0;
endmodule
module stage (input x);
endmodule
module bench;
endmodule
