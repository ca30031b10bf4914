import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPath, ROOT, scratch } from '../support/testing/cli';

const { dir, file } = scratch();
const SOURCES = ['model/rtl', 'model/rtl/sim'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.v'))
    .map((name) => join(ROOT, folder, name)),
);

// Both read CD without HOLD: BUSY is 1 on the parallel part, and the serial one's first bit, HOLD, is 0.
const BENCH = `\`timescale 1ns / 1ps
module bench;
  reg rd_n = 1, ce = 0, clk = 0, level = 1'bz;
  wire [3:0] d;
  wire data = level;
  localparam [7:0] HEADER = 8'hdc;
  integer i;
  rtc4_parallel_sim parallel (.cs1(1'b1), .cs0_n(1'b0), .ale(1'b1), .a(4'hd), .d(d), .rd_n(rd_n), .wr_n(1'b1), .stdp());
  rtc4_serial_sim serial (.ce(ce), .clk(clk), .data(data), .stdp());
  initial begin
    #2000 rd_n = 0;
    #119 $write("%b ", d[1]);
    #1 $write("%b ", d[1]);
    rd_n = 1;
    ce = 1;
    for (i = 0; i < 8; i = i + 1) begin
      #250 {clk, level} = {1'b0, HEADER[i]};
      #300 clk = 1;
      #50 level = 1'bz;
    end
    #199 $write("%b ", data);
    #1 $write("%b", data);
    $finish(0);
  end
endmodule`;

test.skipIf(!onPath('iverilog'))('the data of the simulation wrappers is X until tRD', () => {
  execFileSync('iverilog', ['-s', 'bench', '-o', join(dir, 'bench.vvp'), file('bench.v', BENCH), ...SOURCES]);
  expect(execFileSync('vvp', [join(dir, 'bench.vvp')], { encoding: 'utf8' })).toBe('x 1 x 0');
});
