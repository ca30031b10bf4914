// Reads and writes the time of an RTC-72421 under HOLD, from a 25 MHz clock.
// Correct as it stands. Each parameter can plant one mistake that real controllers make.
module rtc_controller #(
    parameter STROBE_CLOCKS = 4,  // tRD and tWW are 120 ns
    parameter SAMPLE_CLOCK  = 4,  // the clock of the strobe at whose end the data is taken
    parameter USES_HOLD     = 1,
    parameter CHECKS_BUSY   = 1,
    parameter RELEASES_HOLD = 1   // between two looks at BUSY
) (
    input  wire        clk,
    input  wire        rst,
    // A pulse on `get` or `set` starts a call. The time is S1 to W as the chip holds them, with S1 in the low bits.
    input  wire        get,
    input  wire        set,
    input  wire [51:0] time_in,
    output reg  [51:0] time_out,
    output wire        busy,
    output reg         error,
    // The chip. CS1 and ALE are tied high.
    output reg         cs0_n,
    output reg  [ 3:0] a,
    inout  wire [ 3:0] d,
    output reg         rd_n,
    output reg         wr_n
);
  localparam [2:0] IDLE = 0, HOLD = 1, CHECK = 2, LET_GO = 3, PAUSE = 4, DIGITS = 5, RELEASE = 6;
  localparam [3:0] W = 4'hc, CD = 4'hd, HOLD_BIT = 4'b0001, IRQ_BIT = 4'b0100;
  localparam SETUP_CLOCKS = 2, CYCLE_CLOCKS = 11, PAUSE_CLOCKS = 1750, TRIES = 8;

  reg [2:0] state;
  reg [10:0] clocks;
  reg [3:0] digit, tries, data_out, data_in;
  reg setting, driving;

  wire in_cycle = state != IDLE && state != PAUSE;
  wire writes = state == DIGITS ? setting : state != CHECK;
  wire ends = clocks == (in_cycle ? CYCLE_CLOCKS : PAUSE_CLOCKS) - 1;

  assign busy = state != IDLE;
  assign d    = driving ? data_out : 4'bzzzz;

  // One bus cycle.
  always @(posedge clk)
    if (rst) begin
      {cs0_n, rd_n, wr_n, driving, a} <= {4'b1110, 4'h0};
    end else if (in_cycle) begin
      if (clocks == 0) begin
        cs0_n    <= 1'b0;
        a        <= state == DIGITS ? digit : CD;
        data_out <= state == DIGITS ? time_in[4*digit+:4] : state == HOLD ? IRQ_BIT | HOLD_BIT : IRQ_BIT;
        driving  <= writes;
      end
      if (clocks == SETUP_CLOCKS) {rd_n, wr_n} <= {writes, !writes};
      if (clocks == SETUP_CLOCKS + SAMPLE_CLOCK) data_in <= d;
      if (clocks == SETUP_CLOCKS + STROBE_CLOCKS) {rd_n, wr_n} <= 2'b11;
      if (clocks == SETUP_CLOCKS + STROBE_CLOCKS + 1) {cs0_n, driving} <= 2'b10;
    end

  // The datasheet's procedure.
  always @(posedge clk) begin
    clocks <= rst || state == IDLE || ends ? 11'd0 : clocks + 11'd1;
    if (rst) begin
      {state, error} <= {IDLE, 1'b0};
    end else if (state == IDLE) begin
      if (get || set) {state, setting, error, digit, tries} <= {USES_HOLD != 0 ? HOLD : DIGITS, set, 1'b0, 8'd0};
    end else if (ends) begin
      case (state)
        HOLD: state <= CHECK;
        CHECK: begin
          tries <= tries + 4'd1;
          if (!data_in[1] || CHECKS_BUSY == 0) state <= DIGITS;
          else if (tries == TRIES) {state, error} <= {RELEASE, 1'b1};  // the oscillator has stopped
          else state <= RELEASES_HOLD != 0 ? LET_GO : PAUSE;
        end
        LET_GO: state <= PAUSE;
        PAUSE: state <= HOLD;
        DIGITS: begin
          if (!setting) time_out <= {data_in, time_out[51:4]};
          digit <= digit + 4'd1;
          if (digit == W) state <= RELEASE;
        end
        default: state <= IDLE;
      endcase
    end
  end
endmodule
