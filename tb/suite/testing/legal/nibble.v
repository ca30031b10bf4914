// A legal RTC-4513 on a bus that moves four bits a strobe, for a fixed
// 21,477,270 Hz clock. A second is 64 slots, 22 of them a clock longer than the
// rest. Reads come from a shadow copy of the time.
//
// Freedoms taken:
// - The shadow is taken at a frame's first read and whenever S1 is read, so one
//   sweep of the digits is never torn. fr still reports a carry within the frame.
// - A read of CD clears IRQ-F at its strobe, and ends a pulse too.
// - A pending interrupt shows again after MASK.
// - ADJ takes 121 us and holds the divider clear; RESET clears it too.
// - RESET zeroes the seconds when it is written, ends when CE falls, and drops a
//   carry that HOLD keeps back.
// - Only the reset sets fo.
module nibble (
    input  wire       sys_clk,
    input  wire       rst_n,
    input  wire       ce,
    input  wire       strobe,
    input  wire [3:0] din,
    output reg  [3:0] dout,
    output wire       irq_n
);
  localparam [18:0] SLOT_CLOCKS = 19'd335582;
  localparam [5:0] LONG_SLOTS = 6'd22;
  localparam [17:0] PULSE_CLOCKS = 18'd167791;
  localparam [11:0] ADJ_CLOCKS = 12'd2600;

  localparam [2:0] MODE = 0, WRITE_ADDRESS = 1, READ_ADDRESS = 2;
  localparam [2:0] WRITE = 3, FIRST_READ = 4, READ = 5, IGNORE = 6;

  reg [18:0] clocks;
  reg [5:0] slot;
  reg [17:0] pulse;
  reg [11:0] adj;
  reg [51:0] live;
  reg [51:0] shadow;
  reg hold, cal, irq_f;
  reg mask, intr;
  reg [1:0] period;
  reg reset, stop, h24, test;
  reg fr;
  reg owed;
  reg [2:0] state;
  reg [3:0] address;
  reg strobe_was;

  wire rise = ce && strobe && !strobe_was;
  wire write = rise && state == WRITE;
  wire read = rise && (state == FIRST_READ || state == READ);
  wire reset_written = write && address == 4'hF && din[0];
  wire adjusting = adj != 0;

  // Divider.
  wire clear = reset || adjusting;
  wire [18:0] slot_end = slot < LONG_SLOTS ? SLOT_CLOCKS : SLOT_CLOCKS - 19'd1;
  wire next_slot = clocks == slot_end && !stop && !clear;

  always @(posedge sys_clk) begin
    if (!rst_n || clear) begin
      clocks <= 19'd0;
      slot <= 6'd0;
    end else if (next_slot) begin
      clocks <= 19'd0;
      slot <= slot + 6'd1;
    end else if (!stop) begin
      clocks <= clocks + 19'd1;
    end
  end

  // The time is counted in binary, and converted on the way in and out.
  function [7:0] binary(input [7:0] pair);
    binary = {4'd0, pair[7:4]} * 8'd10 + {4'd0, pair[3:0]};
  endfunction

  // Adds one to the field of a pair that bits selects, and keeps the other bits.
  function [7:0] count(input [7:0] pair, input [7:0] bits, input [7:0] first, input [7:0] last);
    reg [7:0] value;
    begin
      value = binary(pair & bits);
      value = value >= last ? first : value + 8'd1;
      value = value + value / 8'd10 * 8'd6;
      count = (pair & ~bits) | (value & bits);
    end
  endfunction

  function [7:0] days_in(input [7:0] month, input [7:0] year);
    case (month)
      8'd2: days_in = year % 8'd4 == 0 ? 8'd29 : 8'd28;
      8'd4, 8'd6, 8'd9, 8'd11: days_in = 8'd30;
      default: days_in = 8'd31;
    endcase
  endfunction

  function [51:0] next_minute(input [51:0] t, input mode24, input calendar);
    reg carry;
    reg [7:0] days;
    begin
      next_minute = t;
      next_minute[15:8] = count(t[15:8], 8'h7F, 8'd0, 8'd59);
      carry = t[14:8] >= 7'h59;
      if (carry && mode24) begin
        next_minute[23:16] = count(t[23:16], 8'h3F, 8'd0, 8'd23);
        carry = t[21:16] >= 6'h23;
      end else if (carry) begin
        next_minute[23:16] = count(t[23:16], 8'h1F, 8'd1, 8'd12);
        next_minute[22] = t[22] ^ (t[20:16] == 5'h11);
        carry = t[22] && t[20:16] == 5'h11;
      end
      if (carry) next_minute[50:48] = t[50:48] >= 3'd6 ? 3'd0 : t[50:48] + 3'd1;
      days = days_in(binary(t[39:32] & 8'h1F), binary(t[47:40]));
      carry = carry && calendar;
      if (carry) next_minute[31:24] = count(t[31:24], 8'h3F, 8'd1, days);
      carry = carry && binary(t[31:24] & 8'h3F) >= days;
      if (carry) next_minute[39:32] = count(t[39:32], 8'h1F, 8'd1, 8'd12);
      carry = carry && t[36:32] >= 5'h12;
      if (carry) next_minute[47:40] = count(t[47:40], 8'hFF, 8'd0, 8'd99);
    end
  endfunction

  wire round = adj == 12'd1 && !reset_written;
  wire second = owed && !hold && !round;
  wire minute = (second && live[6:0] >= 7'h59) || (round && live[6:0] >= 7'h30);
  wire hour = minute && live[14:8] >= 7'h59;
  wire [3:0] h10_bits = {1'b0, !h24, h24, 1'b1};

  always @(posedge sys_clk) begin
    if (minute) live <= next_minute(live, h24, cal);
    if (second) live[7:0] <= count(live[7:0], 8'h7F, 8'd0, 8'd59);
    if (round || reset_written) live[6:0] <= 7'h00;
    if (write && address < 4'hD && !adjusting) begin
      live[4*address+:4] <= address == 4'h5 ? din & h10_bits : din;
    end
    if (!rst_n) live <= 52'h0_0001_0100_0080;
  end

  // The frame.
  wire flag = irq_f && !mask;
  wire refresh = state == FIRST_READ || address == 4'h0;
  wire [51:0] source = refresh ? live : shadow;
  wire [63:0] registers = {
    {test, h24, stop, reset},
    {period, intr, mask},
    {adjusting, flag, cal, hold},
    {fr, source[50:40]},
    {cal ? fr : source[39], source[38:32]},
    {cal ? fr : source[31], source[30:24]},
    {fr, source[22:20] & h10_bits[2:0], source[19:16]},
    {fr, source[14:0]}
  };

  always @(posedge sys_clk) begin
    strobe_was <= strobe;
    if (!rst_n) dout <= 4'd0;
    if (!rst_n || !ce) begin
      state <= MODE;
      address <= 4'd0;
    end else if (rise) begin
      address <= address + 4'd1;
      case (state)
        MODE: state <= din == 4'h3 ? WRITE_ADDRESS : din == 4'hC ? READ_ADDRESS : IGNORE;
        WRITE_ADDRESS: begin
          state <= WRITE;
          address <= din;
        end
        READ_ADDRESS: begin
          state <= FIRST_READ;
          address <= din;
        end
        FIRST_READ, READ: begin
          state <= READ;
          shadow <= source;
          dout <= registers[4*address+:4];
        end
        default: ;
      endcase
    end
  end

  // Control registers and the interrupt.
  wire [3:0] events = {hour, minute, second, next_slot};

  always @(posedge sys_clk) begin
    fr <= ce && (fr || second);
    owed <= ((next_slot && &slot) || (owed && !second)) && !reset_written;
    if (adjusting) adj <= adj - 12'd1;
    if (pulse != 0 && !stop) pulse <= pulse - 18'd1;
    if ((pulse == 0 && !intr) || (read && address == 4'hD)) irq_f <= 1'b0;

    if (events[period] && !mask) begin
      irq_f <= 1'b1;
      pulse <= PULSE_CLOCKS - 18'd1;
    end

    if (write) begin
      case (address)
        4'hD: begin
          {cal, hold} <= din[1:0];
          if (din[3] && !adjusting && !reset) adj <= ADJ_CLOCKS;
        end
        4'hE: {period, intr, mask} <= din;
        4'hF: {test, h24, stop, reset} <= {din[3] && !din[0], din[2:0]};
        default: ;
      endcase
    end
    if (reset_written) adj <= 12'd0;
    if (!ce) {test, reset} <= 2'b00;

    if (!rst_n) begin
      {irq_f, cal, hold} <= 3'b010;
      {period, intr, mask} <= 4'b0001;
      {test, h24, stop, reset} <= 4'b0100;
      {fr, owed} <= 2'b00;
      adj <= 12'd0;
      pulse <= 18'd0;
    end
  end

  assign irq_n = !flag;
endmodule
