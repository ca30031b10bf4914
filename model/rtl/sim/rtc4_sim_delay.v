`timescale 1ns / 1ps
`default_nettype none

// Simulation only. An output delay for a signal that changes less often than every NS nanoseconds.
module rtc4_sim_delay #(
    parameter real NS = 1.0
) (
    input  wire now,
    output reg  late = 1'b0
);
  // Inlined into a module with another time unit, the delay would be scaled wrongly by Verilator 5.006.
  /* verilator no_inline_module */

  initial
    forever begin
      if ((now === 1'b1) == late) @(now);
      else #NS late = now === 1'b1;
    end
endmodule

`default_nettype wire
