// A legal RTC-4513: a 25 MHz clock oversamples the three wires, the frame's state
// is one-hot, and the time is thirteen generated counters on a 32.768 kHz enable.
//
// Freedoms taken:
// - DATA follows CLK by 80 to 120 ns. A nibble is fetched whole at its first bit.
// - A read of CD clears IRQ-F when its last bit goes out, and only if it showed
//   the flag. A pulse stays low after that.
// - ADJ takes 92 to 122 us and holds the divider clear; RESET clears it too.
// - RESET zeroes the seconds when it is written, outlives the frame, and drops a
//   carry that HOLD keeps back.
// - MASK drops a pending interrupt, and the rest of a pulse.
// - fo is set by the reset, and by 4096 clocks without a tick.
module shift (
    input  wire sys_clk,
    input  wire rst,
    input  wire tick,
    input  wire ce,
    input  wire clk,
    inout  wire data,
    output wire stdp
);
  // Bits of the frame's state.
  localparam MODE = 0, WRITE_ADDRESS = 1, READ_ADDRESS = 2, WRITE = 3, READ = 4, IGNORE = 5;

  // For each digit, W first: the bits that count, and their value after the reset.
  localparam [51:0] COUNTING = 52'h7_FF1F_3F3F_7F7F;
  localparam [51:0] INITIAL = 52'h0_0001_0100_0080;

  reg hold, cal, irq_f;
  reg mask, intr;
  reg [1:0] period;
  reg reset, stop, h24, test;
  reg fr;
  reg [3:0] adj;
  wire [63:0] registers;

  // Synchronizers.
  reg [2:0] ce_q;
  reg [2:0] clk_q;
  reg [1:0] data_q;

  always @(posedge sys_clk) begin
    ce_q <= rst ? 3'b000 : {ce_q[1:0], ce};
    clk_q <= {clk_q[1:0], clk};
    data_q <= {data_q[0], data};
  end

  wire open = &ce_q[2:1];
  wire rise = open && clk_q[1] && !clk_q[2];

  // The frame.
  reg [5:0] state;
  reg [3:0] place;  // one-hot: the bit of its nibble that the next rise takes
  reg [3:0] shifter;
  reg [3:0] address;
  reg shows_flag;

  wire [3:0] nibble = {data_q[1], shifter[3:1]};
  wire complete = rise && place[3];
  wire addressing = state[WRITE_ADDRESS] || state[READ_ADDRESS];
  wire [3:0] next_address = addressing ? nibble : address + 4'd1;
  wire [3:0] fetched = registers[4*next_address+:4];
  wire [15:0] write = complete && state[WRITE] ? 16'd1 << address : 16'd0;
  wire flag_read = rise && place[2] && state[READ] && shows_flag;

  always @(posedge sys_clk) begin
    if (rst || !open) begin
      state <= 6'd1 << MODE;
      place <= 4'b0001;
      shifter <= 4'd0;
      address <= 4'd0;
      shows_flag <= 1'b0;
    end else if (rise) begin
      place <= {place[2:0], place[3]};
      shifter <= state[READ] ? shifter >> 1 : nibble;
      if (place[3]) begin
        state[MODE] <= 1'b0;
        state[WRITE_ADDRESS] <= state[MODE] && nibble == 4'h3;
        state[READ_ADDRESS] <= state[MODE] && nibble == 4'hC;
        state[WRITE] <= state[WRITE] || state[WRITE_ADDRESS];
        state[READ] <= state[READ] || state[READ_ADDRESS];
        state[IGNORE] <= state[IGNORE] || (state[MODE] && nibble != 4'h3 && nibble != 4'hC);
        address <= next_address;
        if (state[READ] || state[READ_ADDRESS]) begin
          shifter <= fetched;
          shows_flag <= next_address == 4'hD && irq_f && !mask;
        end
      end
    end
  end

  assign data = ce && state[READ] ? shifter[0] : 1'bz;

  // Divider and oscillation watchdog.
  reg [14:0] divider;
  reg [12:0] silence;
  reg owed;
  wire running = tick && !stop && !reset && !adj[0];

  always @(posedge sys_clk) begin
    if (rst || reset || adj[0]) divider <= 15'd0;
    else if (running) divider <= divider + 15'd1;

    if (rst || tick) silence <= 13'd0;
    else if (!silence[12]) silence <= silence + 13'd1;
  end

  // The carry chain.
  wire [51:0] q;
  wire [5:0] hour = {q[21] && h24, q[20:16]};
  wire pm = q[22] && !h24;
  wire [4:0] month = q[36:32];
  wire leap = q[41:40] == {q[44], 1'b0};
  wire long_month = month[0] ^ month[3] ^ month[4];
  wire [5:0] days = month == 5'h02 ? {5'h14, leap} : {5'h18, long_month};
  wire eleven = !h24 && hour == 6'h11;
  wire top_hour = hour >= (h24 ? 6'h23 : 6'h12);
  wire top_day = q[29:24] >= days;
  wire top_month = month >= 5'h12;

  wire reset_written = write[15] && nibble[0];
  wire round = tick && adj == 4'b0001 && !reset_written && !reset;
  wire zero = round || reset_written;
  wire second = owed && !hold && !round;

  // Whether each digit starts over at its next step.
  wire [12:0] last = {
    q[50:48] >= 3'd6,
    q[47:44] >= 4'd9,
    q[43:40] >= 4'd9,
    top_month,
    top_month || q[35:32] >= 4'd9,
    top_day,
    top_day || q[27:24] >= 4'd9,
    top_hour,
    top_hour || q[19:16] >= 4'd9,
    q[14:12] >= 3'd5,
    q[11:8] >= 4'd9,
    zero || q[6:4] >= 3'd5,
    zero || q[3:0] >= 4'd9
  };

  wire minute = (second && q[6:4] >= 3'd5 && q[3:0] >= 4'd9) || (round && q[6:4] >= 3'd3);
  wire new_hour = minute && &last[3:2];
  wire midnight = new_hour && (h24 ? top_hour : eleven && pm);
  wire new_day = midnight && cal;
  wire new_month = new_day && top_day;
  wire new_year = new_month && top_month;
  wire [5:0] pair_steps = {new_year, new_month, new_day, new_hour, minute, second || zero};
  wire [5:0] from_one = {1'b0, top_month, top_day, top_hour && !h24, 2'b00};

  genvar n;
  generate
    for (n = 0; n < 13; n = n + 1) begin : digit
      wire step;
      wire one;

      if (n == 12) begin : weekday
        assign step = midnight;
        assign one = 1'b0;
      end else if (n % 2 == 0) begin : units
        assign step = pair_steps[n/2];
        assign one = from_one[n/2];
      end else begin : tens
        assign step = pair_steps[n/2] && last[n-1];
        assign one = 1'b0;
      end

      shift_digit #(
          .COUNTING(COUNTING[4*n+:4]),
          .INITIAL (INITIAL[4*n+:4])
      ) counter (
          .clk  (sys_clk),
          .rst  (rst),
          .load (write[n] && !adj[0]),
          .d    (n == 5 ? nibble & {1'b0, !h24, h24, 1'b1} : nibble),
          .step (step),
          .last (last[n]),
          .first({3'b000, one}),
          .flip ({n == 1 && silence[12] && !q[7], n == 5 && new_hour && eleven, 2'b00}),
          .q    (q[4*n+:4])
      );
    end
  endgenerate

  assign registers = {
    {test, h24, stop, reset},
    {period, intr, mask},
    {adj[0], irq_f && !mask, cal, hold},
    {fr, q[50:40]},
    {cal ? fr : q[39], q[38:32]},
    {cal ? fr : q[31], q[30:24]},
    {fr, pm, hour},
    {fr, q[14:0]}
  };

  // Control registers and STD.P.
  reg [8:0] pulse;
  wire [3:0] events = {new_hour, minute, second, running && &divider[8:0]};

  always @(posedge sys_clk) begin
    if (rst) begin
      {irq_f, cal, hold} <= 3'b010;
      {period, intr, mask} <= 4'b0001;
      {test, h24, stop, reset} <= 4'b0100;
      fr <= 1'b0;
      owed <= 1'b0;
      adj <= 4'b0000;
      pulse <= 9'd0;
    end else begin
      fr <= open && (fr || second);
      owed <= (running && &divider) || (owed && !second);
      if (reset_written) owed <= 1'b0;

      if (reset || reset_written) adj <= 4'b0000;
      else if (write[13] && nibble[3] && !adj[0]) adj <= 4'b1111;
      else if (tick) adj <= adj >> 1;

      if (write[13]) {cal, hold} <= nibble[1:0];
      if (write[14]) {period, intr, mask} <= nibble;
      if (write[15]) {test, h24, stop, reset} <= {nibble[3] && !nibble[0], nibble[2:0]};
      if (!open) test <= 1'b0;

      if (mask) begin
        irq_f <= 1'b0;
        pulse <= 9'd0;
      end else if (events[period]) begin
        irq_f <= 1'b1;
        pulse <= intr ? 9'd0 : 9'd256;
      end else begin
        if (flag_read || (!intr && pulse == 0)) irq_f <= 1'b0;
        if (tick && !stop && pulse != 0) pulse <= pulse - 9'd1;
      end
    end
  end

  assign stdp = !mask && (intr ? irq_f : pulse != 0) ? 1'b0 : 1'bz;
endmodule

// One digit. The bits outside COUNTING are storage, which only load and flip change.
module shift_digit #(
    parameter [3:0] COUNTING = 4'hF,
    parameter [3:0] INITIAL  = 4'h0
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       load,
    input  wire [3:0] d,
    input  wire       step,
    input  wire       last,
    input  wire [3:0] first,
    input  wire [3:0] flip,
    output reg  [3:0] q
);
  wire [3:0] stepped = last ? first : q + 4'd1;
  wire [3:0] changing = step ? COUNTING : 4'd0;
  wire [3:0] counted = ((stepped & changing) | (q & ~changing)) ^ flip;
  wire [3:0] next = rst ? INITIAL : load ? d : counted;

  always @(posedge clk) q <= next;
endmodule
