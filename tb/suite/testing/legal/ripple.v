// A legal MSM6242B: all sixteen registers in one array, and a state machine that
// walks the carry through it, one digit a clock.
//
// Freedoms taken:
// - The digits disagree for up to 13 clocks of a carry. BUSY covers that and
//   lasts up to 153 us.
// - ADJ reads 1 for 61 to 92 us.
// - The IRQ flag ends with the pulse, and an event beats a clear on its clock.
// - RESET drops a carry that HOLD keeps back; ADJ does not.
// - A pulse runs out under RESET.
module ripple (
    input  wire       clk,
    input  wire       rst,
    input  wire       tick,
    input  wire       cs1,
    input  wire       cs0_n,
    input  wire [3:0] a,
    input  wire [3:0] din,
    output reg  [3:0] dout,
    input  wire       rd_n,
    input  wire       wr_n,
    output wire       stdp
);
  localparam [3:0] S1 = 0, S10 = 1, MI1 = 2, MI10 = 3, H1 = 4, H10 = 5;
  localparam [3:0] D1 = 6, D10 = 7, MO1 = 8, MO10 = 9, Y1 = 10, Y10 = 11;
  localparam [3:0] W = 12, CD = 13, CE = 14, CF = 15;

  // The bits that exist in each register, CF first.
  localparam [63:0] BITS = 64'hFFF7_FF1F_3F7F_7F7F;

  reg [3:0] r[0:15];

  wire hold = r[CD][0];
  wire busy = r[CD][1];
  wire irq = r[CD][2];
  wire adj = r[CD][3];
  wire mask = r[CE][0];
  wire itrpt = r[CE][1];
  wire [1:0] period = r[CE][3:2];
  wire rest = r[CF][0];
  wire stop = r[CF][1];
  wire h24 = r[CF][2];

  // Bus. A write is taken when its strobe ends.
  reg strobed;
  reg [3:0] wa;
  reg [3:0] wd;
  wire selected = cs1 && !cs0_n;
  wire write = strobed && wr_n && cs1;
  wire [3:0] stored = r[a];
  wire flag = irq && !mask;

  always @(posedge clk) begin
    strobed <= !rst && selected && !wr_n;
    if (!wr_n) begin
      wa <= a;
      wd <= din;
    end
  end

  always @* begin
    if (!selected || rd_n) dout = 4'd0;
    else if (a == CD) dout = {adj, flag, busy || !hold, hold};
    else if (a == H10 && h24) dout = stored & 4'd3;
    else dout = stored;
  end

  assign stdp = flag ? 1'b0 : 1'bz;

  // Divider.
  reg [14:0] divider;
  reg round_due;
  wire cleared = rest || round_due;
  wire counting = tick && !stop && !cleared;

  always @(posedge clk) begin
    if (rst || cleared) divider <= 15'd0;
    else if (counting) divider <= divider + 15'd1;
  end

  // What the walk must know of the time as it was before the carry.
  wire [5:0] hour = {r[H10][1:0], r[H1]};
  wire [5:0] day = {r[D10][1:0], r[D1]};
  wire [4:0] month = {r[MO10][0], r[MO1]};
  wire leap = r[Y1][1:0] == {r[Y10][0], 1'b0};
  wire thirty = month == 5'h04 || month == 5'h06 || month == 5'h09 || month == 5'h11;
  wire [5:0] days = month == 5'h02 ? {5'h14, leap} : {5'h18, !thirty};
  wire is_eleven = !h24 && hour == 6'h11;
  wire is_top_hour = hour >= (h24 ? 6'h23 : 6'h12);
  wire is_last_day = day >= days;
  wire is_december = month >= 5'h12;

  // The walk.
  reg carry_due;
  reg walking;
  reg rounding;
  reg eleven;
  reg top_hour;
  reg [3:0] at;
  reg [15:0] passes;  // digits that pass the carry on
  reg [15:0] written;  // digits that the host wrote since the walk began
  reg [3:0] value;
  reg [3:0] following;
  wire [3:0] digit = r[at];
  wire pass = passes[at];
  wire start_carry = carry_due && !hold && !walking;
  wire start_round = round_due && !walking && !start_carry;
  wire start = start_carry || start_round;

  always @* begin
    value = pass ? 4'd0 : digit + 4'd1;
    following = at + 4'd1;
    case (at)
      S10: if (rounding) value = 4'd0;
      H1: begin
        if (eleven) value = 4'd2;
        else if (top_hour) value = {3'd0, !h24};
      end
      H10: begin
        if (eleven) value = digit ^ 4'd4;
        else if (top_hour) value = digit & 4'd4;
        following = W;
      end
      W: begin
        value = digit >= 4'd6 ? 4'd0 : digit + 4'd1;
        following = D1;
      end
      D1: if (passes[D10]) value = 4'd1;
      MO1: if (passes[MO10]) value = 4'd1;
      default: ;
    endcase
  end

  always @(posedge clk) begin
    if (rst) begin
      walking <= 1'b0;
      at <= S1;
    end else if (start) begin
      walking <= 1'b1;
      at <= S1;
      rounding <= start_round;
      eleven <= is_eleven;
      top_hour <= is_top_hour;
      written <= 16'd0;
      passes <= 16'd0;
      passes[S1] <= start_round || r[S1] >= 4'd9;
      passes[S10] <= r[S10] >= (start_round ? 4'd3 : 4'd5);
      passes[MI1] <= r[MI1] >= 4'd9;
      passes[MI10] <= r[MI10] >= 4'd5;
      passes[H1] <= r[H1] >= 4'd9 || is_eleven || is_top_hour;
      passes[H10] <= h24 ? is_top_hour : is_eleven && r[H10][2];
      passes[W] <= 1'b1;
      passes[D1] <= r[D1] >= 4'd9 || is_last_day;
      passes[D10] <= is_last_day;
      passes[MO1] <= r[MO1] >= 4'd9 || is_december;
      passes[MO10] <= is_december;
      passes[Y1] <= r[Y1] >= 4'd9;
      passes[Y10] <= r[Y10] >= 4'd9;
    end else if (walking) begin
      walking <= pass && at != Y10;
      at <= following;
    end
    if (write) written[wa] <= 1'b1;
  end

  // Events and timers.
  reg [8:0] pulse_left;
  reg [2:0] busy_left;
  reg [1:0] adj_left;
  wire [3:0] events = {
    walking && pass && at == MI10,
    walking && pass && at == S10,
    start_carry,
    counting && &divider[8:0]
  };
  wire fire = events[period] && !mask;
  wire adj_written = write && wa == CD && wd[3];

  always @(posedge clk) begin
    if (rst) begin
      carry_due <= 1'b0;
      round_due <= 1'b0;
      pulse_left <= 9'd0;
      busy_left <= 3'd0;
      adj_left <= 2'd0;
    end else begin
      if (counting && &divider) carry_due <= 1'b1;
      else if (start_carry || (rest && hold)) carry_due <= 1'b0;

      if (adj_written) round_due <= 1'b1;
      else if (start_round) round_due <= 1'b0;

      if (fire) pulse_left <= 9'd256;
      else if (tick && !stop && pulse_left != 0) pulse_left <= pulse_left - 9'd1;

      if (start_carry) busy_left <= 3'd5;
      else if (tick && busy_left != 0) busy_left <= busy_left - 3'd1;

      if (adj_written) adj_left <= 2'd3;
      else if (tick && adj_left != 0) adj_left <= adj_left - 2'd1;
    end
  end

  // The array. Later statements win.
  integer i;

  always @(posedge clk) begin
    if (walking && !written[at]) r[at] <= value & BITS[4*at+:4];
    if (!itrpt && pulse_left == 0) r[CD][2] <= 1'b0;
    if (adj_left == 0 && !round_due && !walking) r[CD][3] <= 1'b0;

    if (write) begin
      case (wa)
        CD: begin
          r[CD][0] <= wd[0];
          if (!hold) r[CD][1] <= start || walking || busy_left != 0;
          if (!wd[2]) r[CD][2] <= 1'b0;
          if (wd[3]) r[CD][3] <= 1'b1;
        end
        CF: r[CF] <= {wd[3], wd[0] ? wd[2] : h24, wd[1:0]};
        default: r[wa] <= wd & BITS[4*wa+:4];
      endcase
    end

    if (fire) r[CD][2] <= 1'b1;

    if (!cs1) begin
      r[CD][0] <= 1'b0;
      r[CF][0] <= 1'b0;
    end

    if (rst) begin
      for (i = 0; i < 16; i = i + 1) r[i] <= 4'd0;
      r[D1] <= 4'd1;
      r[MO1] <= 4'd1;
      r[CE] <= 4'd1;
      r[CF] <= 4'd4;
    end
  end
endmodule
