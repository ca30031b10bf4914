// An RTC-4513 behind two byte-wide registers, as a game cartridge might have it.
//   0, select: bit 0 is CE.
//   1, data:   a write sends the low nibble; a read receives the next one.
module cartridge_rtc (
    input  wire       clk,
    input  wire       reset,
    input  wire       tick_32k,
    input  wire       port,
    input  wire       write,
    input  wire       read,
    input  wire [7:0] wdata,
    output reg  [7:0] rdata
);
  localparam [2:0] MODE = 3'd0, ADDRESS = 3'd1, WRITING = 3'd2, READING = 3'd3, IGNORING = 3'd4;

  reg        ce, is_read;
  reg  [2:0] phase;
  reg  [3:0] address;
  wire [3:0] digit;

  wire       sent = ce && write && port;
  wire       stored = sent && phase == WRITING;
  wire       fetched = ce && read && port && phase == READING;

  always @(posedge clk) begin
    if (reset) ce <= 1'b0;
    else if (write && !port) ce <= wdata[0];

    if (!ce) phase <= MODE;
    else if (sent && phase == MODE) begin
      is_read <= wdata[3:0] == 4'hC;
      phase   <= wdata[3:0] == 4'hC || wdata[3:0] == 4'h3 ? ADDRESS : IGNORING;
    end else if (sent && phase == ADDRESS) begin
      address <= wdata[3:0];
      phase   <= is_read ? READING : WRITING;
    end else if (stored || fetched) address <= address + 4'd1;

    if (fetched) rdata <= {4'h0, digit};
  end

  rtc4_serial_regs regs (
      .clk(clk), .rst(reset), .en_32k(tick_32k), .selected(ce),
      .wr(stored), .wr_addr(address), .wr_data(wdata[3:0]),
      .rd_addr(address), .rd_data(digit), .irq_read(fetched && address == 4'hD && digit[2]), .stdp_low()
  );
endmodule
