/**
 * The body of a Verilog clock that counts seconds and minutes. The module declares `clk`, `clear`, `tick`, `store`,
 * `index[3:0]` and `value[3:0]`, and reads `time_bits`. `MINUTE` is the seconds' tens after which the minute ends.
 */
export const smallClock = (divider: number, load: string = ''): string => `
  \`ifndef MINUTE
  \`define MINUTE 5
  \`endif
  reg [63:0] time_bits = 0; reg [26:0] count = 0;
  always @(posedge clk) if (clear) begin time_bits <= 0; count <= 0; end else begin
    if (tick) begin
      count <= count + 1;
      if (count == ${divider - 1}) begin
        count <= 0; time_bits[3:0] <= time_bits[3:0] + 1;
        if (time_bits[3:0] == 9) begin
          time_bits[7:0] <= {time_bits[7:4] + 4'd1, 4'd0};
          if (time_bits[7:4] == \`MINUTE) time_bits[15:0] <= time_bits[11:8] == 9 ? {time_bits[15:12] + 4'd1, 12'd0} : {time_bits[15:8] + 8'd1, 8'd0};
        end
      end
    end
    if (store) time_bits[index * 4 +: 4] <= value;
    ${load}
  end`;
