// A legal MSM6242B with the chip's own pins and no system clock. ALE opens a
// latch, /WR clocks the registers, the rise of XT clocks a ripple divider, and its
// fall counts the time. A digit is the exclusive OR of a word that /WR clocks and
// one that XT clocks, so either side can change it at once. Requests cross as
// pairs of bits that differ while one is pending.
//
// Freedoms taken:
// - A carry comes half a tick after the divider wraps, and one that HOLD kept
//   back comes up to a tick after the release. Either waits another tick if a
//   digit is being written.
// - BUSY lasts about 110 us, and ADJ 61 to 92 us.
// - A carry that HOLD kept back is dropped by RESET under HOLD, and by a write to
//   a digit between the release and the carry, when the chip is busy.
// - The IRQ flag ends with the pulse. A pulse runs out under RESET.
// - There is no reset: the registers have initial values.
module async (
    input  wire       xt,
    input  wire       cs1,
    input  wire       cs0_n,
    input  wire       ale,
    input  wire [3:0] a,
    inout  wire [3:0] d,
    input  wire       rd_n,
    input  wire       wr_n,
    output wire       stdp
);
  // The bits that exist in each digit, W first.
  localparam [51:0] BITS = 52'h7_FF1F_3F7F_7F7F;

  // Clocked by /WR.
  reg [51:0] by_host = 52'h0_0001_0100_0000;
  reg hold = 1'b0;
  reg busy = 1'b0;
  reg [3:0] ce = 4'b0001;
  reg rest = 1'b0;
  reg stop = 1'b0;
  reg h24 = 1'b1;
  reg test = 1'b0;
  reg adj_req = 1'b0;
  reg release_req = 1'b0;
  reg drop_req = 1'b0;
  reg irq_ack = 1'b0;
  reg write_req = 1'b0;
  reg write_ack = 1'b0;

  // Clocked by the rise of XT.
  reg second_req = 1'b0;
  reg frame_req = 1'b0;

  // Clocked by the fall of XT.
  reg [51:0] by_crystal = 52'd0;
  reg second_ack = 1'b0;
  reg frame_ack = 1'b0;
  reg adj_ack = 1'b0;
  reg release_ack = 1'b0;
  reg drop_ack = 1'b0;
  reg irq_req = 1'b0;
  reg held = 1'b0;
  reg rounding = 1'b0;
  reg rounded = 1'b0;
  reg [2:0] settling = 3'b000;
  reg [8:0] pulse = 9'd0;

  wire [51:0] now = by_host ^ by_crystal;
  wire mask = ce[0];
  wire itrpt = ce[1];
  wire adj = adj_req != adj_ack;
  wire flag = irq_req != irq_ack && !mask && (itrpt || pulse != 0);
  wire writing = write_req != write_ack;
  wire second = second_req != second_ack && !stop && !writing;
  wire frame = frame_req != frame_ack && !stop;

  // Address latch.
  reg [3:0] address;
  reg addressed;

  /* verilator lint_off LATCH */
  always @* begin
    if (ale) begin
      address = a;
      addressed = !cs0_n;
    end
  end
  /* verilator lint_on LATCH */

  wire selected = cs1 && addressed;

  // Reads.
  wire [63:0] registers = {
    {test, h24, stop, rest},
    ce,
    {adj, flag, busy || !hold, hold},
    now[51:23],
    now[22] && !h24,
    now[21:0]
  };

  assign d = selected && !rd_n && wr_n ? registers[4*address+:4] : 4'bzzzz;
  assign stdp = flag ? 1'b0 : 1'bz;

  // Writes.
  always @(posedge wr_n or negedge cs1) begin
    if (!cs1) begin
      hold <= 1'b0;
      rest <= 1'b0;
    end else if (addressed) begin
      if (address == 4'hD) hold <= d[0];
      if (address == 4'hF) rest <= d[0];
    end
  end

  // Both words of a digit must not change at one instant, so the count waits.
  always @(negedge wr_n) begin
    if (selected && address < 4'hD) write_req <= !write_ack;
  end

  always @(posedge wr_n) begin
    write_ack <= write_req;
    if (selected) begin
      case (address)
        4'hD: begin
          if (!hold) busy <= second || held || settling[0];
          if (held && !d[0]) release_req <= !release_ack;
          if (!d[2]) irq_ack <= irq_req;
          if (d[3]) adj_req <= !adj_ack;
        end
        4'hE: ce <= d;
        4'hF: begin
          stop <= d[1];
          test <= d[3];
          if (d[0]) h24 <= d[2];
          if (d[0] && held && hold) drop_req <= !drop_ack;
        end
        default: begin
          by_host[4*address+:4] <= (d & BITS[4*address+:4]) ^ by_crystal[4*address+:4];
          if (held && !hold) drop_req <= !drop_ack;
        end
      endcase
    end
  end

  // Divider. Its wraps are decoded a tick ahead, since a clear also makes edges.
  wire clear = rest || rounding;
  wire [14:0] divider;

  genvar n;
  generate
    for (n = 0; n < 15; n = n + 1) begin : stage
      reg q = 1'b0;
      assign divider[n] = q;

      if (n == 0) begin : first
        always @(posedge xt or posedge clear) begin
          if (clear) q <= 1'b0;
          else if (!stop) q <= !q;
        end
      end else begin : later
        always @(negedge stage[n-1].q or posedge clear) begin
          if (clear) q <= 1'b0;
          else q <= !q;
        end
      end
    end
  endgenerate

  always @(posedge xt or posedge clear) begin
    if (clear) begin
      second_req <= 1'b0;
      frame_req <= 1'b0;
    end else if (!stop) begin
      if (&divider) second_req <= !second_ack;
      if (&divider[8:0]) frame_req <= !frame_ack;
    end
  end

  always @(negedge xt or posedge clear) begin
    if (clear) begin
      second_ack <= 1'b0;
      frame_ack <= 1'b0;
    end else if (!stop) begin
      if (!writing) second_ack <= second_req;
      frame_ack <= frame_req;
    end
  end

  // Counting.
  function [7:0] plus_one(input [7:0] bcd);
    plus_one = bcd + (bcd[3:0] == 4'd9 ? 8'd7 : 8'd1);
  endfunction

  function [7:0] last_day(input [7:0] month, input [7:0] year);
    case (month)
      8'h02: last_day = year[1:0] == {year[4], 1'b0} ? 8'h29 : 8'h28;
      8'h04, 8'h06, 8'h09, 8'h11: last_day = 8'h30;
      default: last_day = 8'h31;
    endcase
  endfunction

  // Takes and gives W, year, month and day.
  function [27:0] tomorrow(input [27:0] date);
    begin
      tomorrow = date;
      tomorrow[27:24] = date[27:24] >= 4'd6 ? 4'd0 : date[27:24] + 4'd1;
      if (date[7:0] < last_day(date[15:8], date[23:16])) tomorrow[7:0] = plus_one(date[7:0]);
      else if (date[15:8] < 8'h12) tomorrow[15:0] = {plus_one(date[15:8]), 8'h01};
      else if (date[23:16] < 8'h99) tomorrow[23:0] = {plus_one(date[23:16]), 16'h0101};
      else tomorrow[23:0] = 24'h000101;
    end
  endfunction

  function [51:0] next_minute(input [51:0] t, input mode24);
    begin
      next_minute = {t[51:16], 16'h0000};
      if (t[15:8] < 8'h59) next_minute[15:8] = plus_one(t[15:8]);
      else if (mode24 && t[21:16] >= 6'h23) next_minute[51:16] = {tomorrow(t[51:24]), 8'h00};
      else if (!mode24 && t[23:16] == 8'h51) next_minute[51:16] = {tomorrow(t[51:24]), 8'h12};
      else if (!mode24 && t[23:16] == 8'h11) next_minute[23:16] = 8'h52;
      else if (!mode24 && t[21:16] >= 6'h12) next_minute[21:16] = 6'h01;
      else next_minute[23:16] = plus_one(t[23:16]);
    end
  endfunction

  wire kept = held && drop_req == drop_ack;
  wire released = !hold || release_req != release_ack;
  wire count = !rounding && !writing && (kept ? released : second && !hold);
  wire minute = rounding ? now[7:0] >= 8'h30 : count && now[7:0] >= 8'h59;
  wire [3:0] events = {minute && now[15:8] >= 8'h59, minute, count, frame};

  always @(negedge xt) begin
    if (minute) by_crystal <= (next_minute(now, h24) & BITS) ^ now ^ by_crystal;
    else if (rounding) by_crystal[7:0] <= now[7:0] ^ by_crystal[7:0];
    else if (count) by_crystal[7:0] <= plus_one(now[7:0]) ^ now[7:0] ^ by_crystal[7:0];

    held <= count ? kept && second : kept || second;
    settling <= count ? 3'b111 : settling >> 1;
    drop_ack <= drop_req;
    if (!rounding && !writing) release_ack <= release_req;

    rounding <= adj && !rounding && !rounded;
    rounded <= rounding;
    if (rounded) adj_ack <= adj_req;

    if (events[ce[3:2]] && !mask) begin
      irq_req <= !irq_ack;
      pulse <= 9'd256;
    end else if (pulse != 0) begin
      if (!stop) pulse <= pulse - 9'd1;
    end else if (!itrpt) begin
      irq_req <= irq_ack;
    end
  end
endmodule
