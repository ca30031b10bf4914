`timescale 1ns / 1ps
`default_nettype none

// Simulation only. RTC-4513 with the chip's pins and its own crystal.
module rtc4_serial_sim #(
    // The rising edge of a read frame that launches the first data bit: 8 or 9.
    parameter FIRST_READ_EDGE = 8
) (
    input  wire ce,
    input  wire clk,
    inout  wire data,
    output wire stdp
);
  wire core_clk, rst, en_32k, data_out, data_oe, stdp_low, drive;
  wire s_ce, s_clk, s_data;

  rtc4_sim_clock #(
      .WIDTH(3)
  ) clock (
      .pins({ce, clk, data}), .sampled({s_ce, s_clk, s_data}),
      .clk(core_clk), .rst(rst), .en_32k(en_32k)
  );

  rtc4_serial_core #(
      .FIRST_READ_EDGE(FIRST_READ_EDGE)
  ) core (
      .clk(core_clk), .rst(rst), .en_32k(en_32k), .power_good(1'b1),
      .ce(s_ce), .sclk(s_clk), .data_in(s_data),
      .data_out(data_out), .data_oe(data_oe), .stdp_low(stdp_low)
  );

  // The host holds the last address bit for 50 ns after the edge that launches the first data bit.
  rtc4_sim_delay #(.NS(100)) turn_on (.now(data_oe), .late(drive));

  // Each bit is valid from just before tRD, so that a sample at the limit does not race with it.
  reg  bit_begun = 1'b0;
  wire bit_ready;
  always @(posedge clk) bit_begun <= !bit_ready;
  rtc4_sim_delay #(.NS(249.9)) launch (.now(bit_begun), .late(bit_ready));

  // A two-state simulator would turn X into a value that may be right.
`ifdef VERILATOR
  wire invalid = ~data_out;
`else
  wire invalid = 1'bx;
`endif

  assign data = data_oe && drive ? (bit_begun == bit_ready ? data_out : invalid) : 1'bz;
  assign stdp = !rst && stdp_low ? 1'b0 : 1'bz;
endmodule

`default_nettype wire
