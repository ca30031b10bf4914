// A legal RTC-72421: a phase accumulator makes 32.768 kHz of a fixed
// 28,636,360 Hz clock. The reset is asynchronous. There is no STD.P and no CS1.
//
// Freedoms taken:
// - RESET and ADJ leave the divider below 1/256 s running, so the next second
//   is up to 3.9 ms short. STOP leaves its first two stages running.
// - A pulse runs out under STOP and RESET.
// - An impossible digit is clamped to the greatest that its register can hold.
// - A carry takes one clock, and BUSY at most 31 us. ADJ reads 1 for 31 to 61 us.
// - MASK drops a pending interrupt, and a clear beats an event on its clock.
// - RESET drops a carry that HOLD keeps back; ADJ does not.
module fractional (
    input  wire       clk,
    input  wire       reset_n,
    input  wire       sel,
    input  wire       re,
    input  wire       we,
    input  wire [3:0] addr,
    input  wire [3:0] wdata,
    output reg  [3:0] rdata,
    output wire       rdata_oe
);
  // 32,768 / 28,636,360 in lowest terms.
  localparam [21:0] STEP = 22'd4096;
  localparam [21:0] MODULUS = 22'd3579545;

  reg [21:0] phase;
  reg [14:0] divider;
  reg [3:0] s1, mi1, h1, d1, mo1, y1, y10;
  reg [2:0] s10, mi10, week;
  reg [1:0] h10, d10;
  reg mo10, pm;
  reg hold, busy, irq;
  reg mask, itrpt;
  reg [1:0] period;
  reg rest, stop, h24, test;
  reg owed;
  reg counted;
  reg round;
  reg [1:0] adj;
  reg [8:0] pulse;
  reg was_writing;
  reg [3:0] wa, wd;

  function [3:0] clamp(input [3:0] digit);
    clamp = digit > 4'd9 ? 4'd9 : digit;
  endfunction

  function [2:0] clamp3(input [2:0] digit, input [2:0] most);
    clamp3 = digit > most ? most : digit;
  endfunction

  function [3:0] decade(input [3:0] digit);
    decade = digit == 4'd9 ? 4'd0 : digit + 4'd1;
  endfunction

  wire write = was_writing && !we;
  wire write_cd = write && wa == 4'hD;
  wire tick = phase >= MODULUS - STEP;
  wire clear = rest || round;
  wire tick_8k = tick && &divider[1:0] && !stop;
  wire tick_64 = tick_8k && &divider[8:2] && !clear;
  wire tick_1 = tick_64 && &divider[14:9];

  reg [5:0] last_day;
  always @* begin
    case ({mo10, mo1})
      5'h02: last_day = (y10[0] ? y1 == 2 || y1 == 6 : y1[1:0] == 0) ? 6'h29 : 6'h28;
      5'h04, 5'h06, 5'h09, 5'h11: last_day = 6'h30;
      default: last_day = 6'h31;
    endcase
  end

  // A carry that is owed goes before the rounding.
  wire next_second = owed && !hold;
  wire rounding = round && !next_second;
  wire next_minute = next_second ? {s10, s1} == 7'h59 : rounding && s10 >= 3'd3;
  wire next_hour = next_minute && {mi10, mi1} == 7'h59;
  wire next_day = next_hour && (h24 ? {h10, h1} >= 6'h23 : pm && {h10, h1} == 6'h11);
  wire next_month = next_day && {d10, d1} >= last_day;
  wire next_year = next_month && {mo10, mo1} >= 5'h12;
  wire fire = period[1] ? (period[0] ? next_hour : next_minute)
                        : (period[0] ? next_second : tick_64);

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      phase <= 22'd0;
      divider <= 15'd0;
    end else begin
      phase <= tick ? phase - (MODULUS - STEP) : phase + STEP;
      if (tick) divider[1:0] <= divider[1:0] + 2'd1;
      if (tick_8k) divider[14:2] <= divider[14:2] + 13'd1;
      if (clear) divider[14:7] <= 8'd0;
    end
  end

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      {s10, s1} <= 7'h00;
      {mi10, mi1} <= 7'h00;
      {pm, h10, h1} <= 7'h00;
      {d10, d1} <= 6'h01;
      {mo10, mo1} <= 5'h01;
      {y10, y1} <= 8'h00;
      week <= 3'd0;
    end else begin
      if (next_minute || rounding) begin
        {s10, s1} <= 7'h00;
      end else if (next_second) begin
        s1 <= decade(s1);
        if (s1 == 4'd9) s10 <= s10 + 3'd1;
      end

      if (next_hour) begin
        {mi10, mi1} <= 7'h00;
      end else if (next_minute) begin
        mi1 <= decade(mi1);
        if (mi1 == 4'd9) mi10 <= mi10 + 3'd1;
      end

      if (next_hour) begin
        if ({h10, h1} >= (h24 ? 6'h23 : 6'h12)) begin
          {h10, h1} <= h24 ? 6'h00 : 6'h01;
        end else begin
          h1 <= decade(h1);
          if (h1 == 4'd9) h10 <= h10 + 2'd1;
        end
        if (!h24 && {h10, h1} == 6'h11) pm <= !pm;
      end

      if (next_day) week <= week == 3'd6 ? 3'd0 : week + 3'd1;

      if (next_month) begin
        {d10, d1} <= 6'h01;
      end else if (next_day) begin
        d1 <= decade(d1);
        if (d1 == 4'd9) d10 <= d10 + 2'd1;
      end

      if (next_year) begin
        {mo10, mo1} <= 5'h01;
        y1 <= decade(y1);
        if (y1 == 4'd9) y10 <= decade(y10);
      end else if (next_month) begin
        mo1 <= decade(mo1);
        if (mo1 == 4'd9) mo10 <= 1'b1;
      end

      if (write) begin
        case (wa)
          4'h0: s1 <= clamp(wd);
          4'h1: s10 <= clamp3(wd[2:0], 3'd5);
          4'h2: mi1 <= clamp(wd);
          4'h3: mi10 <= clamp3(wd[2:0], 3'd5);
          4'h4: h1 <= clamp(wd);
          4'h5: {pm, h10} <= {wd[2:1], wd[0] && !wd[1]};
          4'h6: d1 <= clamp(wd);
          4'h7: d10 <= wd[1:0];
          4'h8: mo1 <= clamp(wd);
          4'h9: mo10 <= wd[0];
          4'hA: y1 <= clamp(wd);
          4'hB: y10 <= clamp(wd);
          4'hC: week <= clamp3(wd[2:0], 3'd6);
          default: ;
        endcase
      end
    end
  end

  always @(posedge clk or negedge reset_n) begin
    if (!reset_n) begin
      was_writing <= 1'b0;
      {wa, wd} <= 8'd0;
      {irq, busy, hold} <= 3'b000;
      {period, itrpt, mask} <= 4'b0001;
      {test, h24, stop, rest} <= 4'b0100;
      {owed, counted, round} <= 3'b000;
      adj <= 2'b00;
      pulse <= 9'd0;
    end else begin
      was_writing <= sel && we;
      if (we) {wa, wd} <= {addr, wdata};

      owed <= tick_1 || (owed && hold && !rest);
      counted <= next_second || (counted && !tick);
      round <= (write_cd && wd[3]) || (round && !rounding);
      if (tick) adj <= adj >> 1;

      if (fire) pulse <= 9'd256;
      else if (tick && pulse != 0) pulse <= pulse - 9'd1;

      if (mask || (write_cd && !wd[2])) irq <= 1'b0;
      else if (fire) irq <= 1'b1;
      else if (!itrpt && pulse == 0) irq <= 1'b0;

      if (write_cd) begin
        hold <= wd[0];
        if (!hold) busy <= next_second || counted;
        if (wd[3]) adj <= 2'b11;
      end
      if (write && wa == 4'hE) {period, itrpt, mask} <= wd;
      if (write && wa == 4'hF) {test, h24, stop, rest} <= wd;
    end
  end

  assign rdata_oe = sel && re;

  always @* begin
    case (addr)
      4'h0: rdata = s1;
      4'h1: rdata = {1'b0, s10};
      4'h2: rdata = mi1;
      4'h3: rdata = {1'b0, mi10};
      4'h4: rdata = h1;
      4'h5: rdata = {1'b0, pm && !h24, h10};
      4'h6: rdata = d1;
      4'h7: rdata = {2'b00, d10};
      4'h8: rdata = mo1;
      4'h9: rdata = {3'b000, mo10};
      4'hA: rdata = y1;
      4'hB: rdata = y10;
      4'hC: rdata = {1'b0, week};
      4'hD: rdata = {adj[0], irq && !mask, busy || !hold, hold};
      4'hE: rdata = {period, itrpt, mask};
      default: rdata = {test, h24, stop, rest};
    endcase
  end
endmodule
