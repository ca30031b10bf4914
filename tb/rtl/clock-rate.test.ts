import { describe, expect, test } from 'vitest';
import { onPath, scratch } from '../support/testing/cli';

const { cli, file } = scratch();

// Counts seconds only. With LAZY it looks at RESET on one clock in eight.
file(
  'seconds.v',
  `module seconds #(parameter N = 262144, LAZY = 0) (input clk, wr_n, rd_n, input [3:0] a, din, output [3:0] dout);
    reg [3:0] r [0:15];
    reg [31:0] count = 0;
    reg [2:0] phase = 0;
    initial {r[13], r[15]} = 0;
    assign dout = a == 13 ? {2'b0, !r[13][0], r[13][0]} : r[a];
    always @(posedge clk) begin
      phase <= phase + 1;
      if (r[15][0]) count <= !LAZY || phase == 5 ? 0 : count;
      else if (!r[15][1]) count <= count == N - 1 ? 0 : count + 1;
      if (r[15][1:0] == 0 && count == N - 1) r[0] <= r[0] + 1;
      if (!wr_n) r[a] <= din;
    end
  endmodule`,
);

function verify(clocksPerSecond: number, LAZY: number, ...only: string[]) {
  const dut = {
    ...{ version: 1, part: '6242', sources: ['seconds.v'], params: { N: clocksPerSecond, LAZY }, omits: ['irq-flag'] },
    ...{ clock: { port: 'clk', clocksPerSecond }, pins: { d: { in: 'din', out: 'dout' } } },
  };
  const flags = ['--json', '--no-waves', ...only.flatMap((glob) => ['--only', glob])];
  return cli(['verify', '--dut', file('dut.json', JSON.stringify(dut)), ...flags]).json();
}

describe.skipIf(!onPath('iverilog'))('a clone that divides its clock', () => {
  test('is told the rate that a skipped scenario needs, and at that rate it runs', () => {
    const name = 'busy/is-latched-during-a-carry';
    expect(verify(30_000, 0, name).scenarios).toMatchObject([
      { status: 'skipped', reason: expect.stringContaining('it needs "clocksPerSecond": 262144') },
    ]);
    expect(verify(262_144, 0, name).scenarios).toMatchObject([{ status: 'pass' }]);
  });

  test.each([
    [0, 'pass'],
    [1, 'fail'],
  ])('with LAZY=%i gets a %s for a short RESET', (lazy, verdict) => {
    expect(verify(65_536, lazy, 'reset/short-one-clears-the-fraction').verdict).toBe(verdict);
  });
});
