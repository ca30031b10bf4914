`timescale 1ns / 1ps
`default_nettype none

// Simulation only. MSM6242B, RTC-62421 or RTC-72421 with the chip's pins and its own crystal.
module rtc4_parallel_sim #(
    // "MSM6242B", "MSM62X42B", "RTC-62421", "RTC-62423", "RTC-72421" or "RTC-72423"
    parameter [8*16-1:0] PART = "MSM6242B"
) (
    input  wire       cs1,
    input  wire       cs0_n,
    input  wire       ale,
    input  wire [3:0] a,
    inout  wire [3:0] d,
    input  wire       rd_n,
    input  wire       wr_n,
    output wire       stdp
);
  wire clk, rst, en_32k, d_oe, stdp_low, drive;
  wire s_cs1, s_cs0_n, s_ale, s_rd_n, s_wr_n;
  wire [3:0] s_a, s_d, d_out;

  rtc4_sim_clock #(
      .WIDTH(13),
      .IDLE ({5'b01111, 8'h00})
  ) clock (
      .pins({cs1, cs0_n, ale, rd_n, wr_n, a, d}),
      .sampled({s_cs1, s_cs0_n, s_ale, s_rd_n, s_wr_n, s_a, s_d}),
      .clk(clk), .rst(rst), .en_32k(en_32k)
  );

  rtc4_parallel_core #(
      .PART(PART)
  ) core (
      .clk(clk), .rst(rst), .en_32k(en_32k), .power_good(1'b1),
      .cs1(s_cs1), .cs0_n(s_cs0_n), .ale(s_ale), .a(s_a), .rd_n(s_rd_n), .wr_n(s_wr_n),
      .d_in(s_d), .d_out(d_out), .d_oe(d_oe), .stdp_low(stdp_low)
  );

  // On a multiplexed bus the host may hold the address for 50 ns after /RD falls.
  rtc4_sim_delay #(.NS(50)) turn_on (.now(d_oe), .late(drive));

  // The data is valid from just before tRD, so that a sample at the limit does not race with it.
  reg  read_begun = 1'b0;
  wire read_ready;
  always @(negedge rd_n) read_begun <= !read_ready;
  rtc4_sim_delay #(.NS(119.9)) access (.now(read_begun), .late(read_ready));

  // A two-state simulator would turn X into a value that may be right.
`ifdef VERILATOR
  wire [3:0] invalid = ~d_out;
`else
  wire [3:0] invalid = 4'bxxxx;
`endif

  assign d    = d_oe && drive ? (read_begun == read_ready ? d_out : invalid) : 4'bzzzz;
  assign stdp = !rst && stdp_low ? 1'b0 : 1'bz;
endmodule

`default_nettype wire
