// An RTC-62421 with one planted fault, for rtc-tb to find.
//
// It is made for a fixed 50 MHz clock, with no 32.768 kHz anywhere. Every
// timer counts down and reloads: 390,625 clocks make 128 Hz, and 128 of those a
// second. The bus moves only on bus_en, read data is registered, and the
// interrupt is push-pull and active high.
//
// Freedoms taken:
// - A write is taken when its strobe begins.
// - STOP and RESET act at once, and on the whole divider.
// - BUSY lasts 180 us and ADJ 120 us.
// - In pulse mode the IRQ flag outlasts the pulse by 1.95 ms.
// - MASK drops a pending interrupt, and the rest of a pulse.
// - CF reads back a 24/12 bit that still waits for RESET.
// - RESET drops a carry that HOLD keeps back; ADJ does not.
module my_rtc (
    input  wire       clk,
    input  wire       rst,
    input  wire       bus_en,
    input  wire       cs1,
    input  wire       cs0_n,
    input  wire [3:0] a,
    input  wire [3:0] din,
    output reg  [3:0] dout,
    input  wire       rd_n,
    input  wire       wr_n,
    output wire       irq
);
  localparam [18:0] FAST_RELOAD = 19'd390624;
  localparam [6:0] SLOW_RELOAD = 7'd127;
  localparam [18:0] FLAG_TAIL = 19'd97656;
  localparam [18:0] FLAG_CLOCKS = 19'd390625 + FLAG_TAIL;
  localparam [13:0] BUSY_CLOCKS = 14'd9000;
  localparam [12:0] ADJ_CLOCKS = 13'd6000;

  // The bits that exist in each digit, W first.
  localparam [51:0] BITS = 52'h7_FF1F_3F7F_7F7F;

  reg [18:0] fast;
  reg [6:0] slow;
  reg [18:0] flag_left;
  reg [13:0] busy_left;
  reg [12:0] adj_left;
  reg [51:0] digits;
  reg hold, busy, flag;
  reg [3:0] ce;
  reg [3:0] cf;
  reg h24;
  reg second_waits;
  reg round_waits;
  reg was_writing;

  wire mask = ce[0];
  wire itrpt = ce[1];
  wire rest = cf[0];
  wire stop = cf[1];

  wire selected = cs1 && !cs0_n;
  wire writing = selected && !wr_n;
  wire write = bus_en && writing && !was_writing;
  wire write_cd = write && a == 4'hD;

  // The two dividers.
  wire reload = rst || rest || round_waits;
  wire tick_128 = fast == 0 && !stop && !reload;

  always @(posedge clk) begin
    if (reload || tick_128) fast <= FAST_RELOAD;
    else if (!stop) fast <= fast - 19'd1;

    if (reload || (tick_128 && slow == 0)) slow <= SLOW_RELOAD;
    else if (tick_128) slow <= slow - 7'd1;
  end

  // The time, as pairs of digits.
  function [7:0] after(input [7:0] pair, input [7:0] first, input [7:0] last);
    if (pair >= last) after = first;
    else if (pair[3:0] >= 4'd9) after = {pair[7:4] + 4'd1, 4'd0};
    else after = pair + 8'd1;
  endfunction

  function [7:0] days_in(input [7:0] mo, input [4:0] y);
    if (mo == 8'h02) days_in = y[1:0] == 2'b00 ? 8'h29 : 8'h28;
    else days_in = mo[0] ^ mo[3] ^ mo[4] ? 8'h31 : 8'h30;
  endfunction

  wire [7:0] second = digits[7:0];
  wire [7:0] minute = digits[15:8];
  wire [7:0] hour = {2'b00, digits[21:16]};
  wire pm = digits[22];
  wire [7:0] day = digits[31:24];
  wire [7:0] month = digits[39:32];
  wire [7:0] year = digits[47:40];
  wire [3:0] week = digits[51:48];
  wire [7:0] last_day = days_in(month, year[4:0]);

  wire count = second_waits && !hold;
  wire round = round_waits && !count;
  wire to_minute = (count && second >= 8'h59) || (round && second >= 8'h30);
  wire to_hour = to_minute && minute >= 8'h59;
  wire to_day = to_hour && (h24 ? hour >= 8'h23 : pm && hour == 8'h11);
  wire to_month = to_day && day >= last_day;
  wire to_year = to_month && month >= 8'h12;

  always @(posedge clk) begin
    if (count) digits[7:0] <= after(second, 8'h00, 8'h59);
    if (round) digits[7:0] <= 8'h00;
    if (to_minute) digits[15:8] <= after(minute, 8'h00, 8'h59);
    if (to_hour && h24) digits[23:16] <= after(hour, 8'h00, 8'h23);
    if (to_hour && !h24) begin
      digits[23:16] <= after(hour, 8'h01, 8'h12);
      digits[22] <= pm ^ (hour == 8'h11);
    end
    if (to_day) begin
      digits[31:24] <= after(day, 8'h01, last_day);
      digits[51:48] <= week >= 4'd6 ? 4'd0 : week + 4'd1;
    end
    if (to_month) digits[39:32] <= after(month, 8'h01, 8'h12);
    if (to_year) digits[47:40] <= after(year, 8'h00, 8'h99);
    if (write && a < 4'hD) digits[4*a+:4] <= din & BITS[4*a+:4];
    if (rst) digits <= 52'h0_0001_0100_0000;
  end

  // Control registers and timers.
  wire [3:0] events = {to_hour, to_minute, count, tick_128 && !slow[0]};

  always @(posedge clk) begin
    if (busy_left != 0) busy_left <= busy_left - 14'd1;
    if (adj_left != 0) adj_left <= adj_left - 13'd1;
    if (flag_left != 0 && !stop) flag_left <= flag_left - 19'd1;
    if (flag_left == 0 && !itrpt) flag <= 1'b0;

    if (count) busy_left <= BUSY_CLOCKS;
    if (count || rest) second_waits <= 1'b0;
    if (tick_128 && slow == 0) second_waits <= 1'b1;
    if (round) round_waits <= 1'b0;

    if (write_cd) begin
      hold <= din[0];
      if (!hold) busy <= count || busy_left != 0;
      if (!din[2]) flag <= 1'b0;
      if (din[3]) begin
        round_waits <= 1'b1;
        adj_left <= ADJ_CLOCKS;
      end
    end
    if (write && a == 4'hE) ce <= din;
    if (write && a == 4'hF) begin
      cf <= din;
      if (rest && !din[0]) h24 <= din[2];
    end

    if (events[ce[3:2]]) begin
      flag <= 1'b1;
      flag_left <= FLAG_CLOCKS;
    end
    if (mask) flag <= 1'b0;

    if (!cs1) begin
      hold <= 1'b0;
      cf[0] <= 1'b0;
      if (rest) h24 <= cf[2];
    end

    if (rst) begin
      flag_left <= 19'd0;
      busy_left <= 14'd0;
      adj_left <= 13'd0;
      {flag, busy, hold} <= 3'b000;
      {second_waits, round_waits} <= 2'b00;
      ce <= 4'b0001;
      cf <= 4'b0100;
      h24 <= 1'b1;
    end
  end

  assign irq = flag && !mask && (itrpt || flag_left > FLAG_TAIL);

  // Bus.
  wire [3:0] cd = {adj_left != 0, flag && !mask, busy || !hold, hold};
  wire [63:0] registers = {cf, ce, cd, digits[51:23], pm && !h24, digits[21:0]};

  always @(posedge clk) begin
    if (rst) begin
      was_writing <= 1'b0;
      dout <= 4'd0;
    end else if (bus_en) begin
      was_writing <= writing;
      if (selected && !rd_n) dout <= registers[4*a+:4];
    end
  end
endmodule
