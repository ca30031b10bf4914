import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPart } from '../../model/parts';
import { onPath, scratch } from '../support/testing/cli';
import { describeDut } from './describe-dut';
import { rig } from './testing/rig';

const { dir, file, cli } = scratch();
const part = findPart('6242');

const chip = (
  body: string,
) => `module chip (input cs1, cs0_n, ale, input [3:0] a, inout [3:0] d, input rd_n, wr_n, output stdp);
reg [3:0] q;
${body}
assign d = rd_n ? 4'bz : q, stdp = 1'bz;
endmodule`;
const STORES = 'always @(posedge wr_n) q <= d;';
const request = (name: string, text: string) => ({ sources: [file(`${name}.v`, text)], part });

describe('what a simulator would run otherwise', () => {
  test.each([
    ['a delay', 'always @(posedge wr_n) q <= #1 d;', 'chip.v:3: it has a delay'],
    ['a short sensitivity list', 'always @(wr_n) q = d;', 'chip.v:3: a sensitivity list lacks d'],
    ['a test for Z', "always @(posedge wr_n) q <= d === 4'bz ? 0 : d;", 'chip.v:3: a comparison with X or Z'],
    ['a loop', 'wire [3:0] x = y ^ a, y = x + 1; always @* q = y;', /a combinational loop through [xyq], [xy]/],
    ['two drivers', `${STORES} always @(posedge ale) q <= 0;`, 'q has two drivers'],
    ['a hierarchical name', 'always @(posedge wr_n) q <= chip.sub.x;', 'the hierarchical name chip.sub.x is not'],
    [
      'a large array',
      'reg [3:0] m [0:99999]; always @(posedge wr_n) begin m[a] <= d; q <= m[a]; end',
      'the limit is 65536',
    ],
    ['a call that Yosys lacks', 'always @(posedge wr_n) q <= $random;', 'chip.v:3: Yosys does not know $random'],
    ['a misspelt name', 'always @(posedge wr_n) q <= dd;', 'chip.v:3: Yosys does not know dd'],
    ['a loop of its own', 'always @(posedge wr_n) while (d) q = 0;', 'Yosys refuses it: chip.v: While loops'],
  ])('is refused by name: %s', async (_, body, reason) => {
    await expect(describeDut({ ...request('chip', chip(body)), sim: 'builtin' })).rejects.toThrow(reason);
  });

  test.skipIf(!onPath('iverilog'))('goes to a simulator, with a line that says why', async () => {
    const { design } = await describeDut(request('chip', chip('always @(posedge wr_n) q <= #1 d;')));
    expect([design.simulator, design.notes]).toEqual([
      'icarus',
      [expect.stringMatching(/^It runs in a simulator.*chip.v:3: it has a delay\.$/)],
    ]);
  });

  test('is given up on if it takes too long to elaborate', () => {
    file('slow.v', chip('integer i; always @* for (i = 0; i < 100000000; i = i + 1) q = q + a;'));
    const { status, stderr } = cli(['verify', 'slow.v', '--part', '6242', '--sim', 'builtin'], {
      env: { RTC_TB_ELABORATION_SECONDS: '1' },
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('within the limit of 1 s')]);
  });
});

test('includes, tables, hints and words that feed themselves are run as a simulator would', async () => {
  const folder = join(dir, 'odd "name"');
  mkdirSync(folder);
  file('odd "name"/step.vh', '`ifndef STEP\n`define STEP #5 no\n`endif\n');
  file('odd "name"/table.hex', '1 2 4 8\n');
  const text = `\`include "step.vh"
module add #(parameter N = 0) (input [3:0] x, output [3:0] y); assign y = x + N; endmodule
${chip(`reg [3:0] rom [0:3]; initial $readmemh("table.hex", rom);
wire [4:0] carry = {carry[3:0] & d, 1'b1};
wire [3:0] sum; add #(\`STEP) adder (.x(d), .y(sum)); // not #1
always @(posedge wr_n) case (a) // synopsys full_case
  0: q <= rom[d[1:0]];
  1: q <= d ^ carry[3:0];
  2: q <= sum;
  4: q <= adder.y[3:2];
endcase`)}`;
  file('odd "name"/chip.v', text);
  const dut = file('odd "name"/dut.json', '{"version": 1, "sources": ["chip.v"], "defines": {"STEP": 3}}');
  const { device, start } = await rig({ dut, part });
  expect([device.name, device.notes]).toEqual([
    'dut.json in the built-in engine',
    [expect.stringMatching(/start at 0, as on an FPGA: q\.$/)],
  ]);
  const { write, read } = await start();
  const seen = [];
  for (const [address, value] of [
    [0, 2],
    [1, 7],
    [2, 9],
    [3, 0],
    [4, 5],
  ]) {
    await write(address, value);
    seen.push(...(await read(0)));
  }
  expect(seen).toEqual([4, 8, 12, 12, 2]);
});

test('a changed include is never served from the cache', async () => {
  const widths = [];
  for (const width of [1, 2]) {
    file('width.vh', `\`define TOP ${width - 1}`);
    const text = `\`include "width.vh"\n${chip(STORES).replace('output stdp', 'output stdp, output [`TOP:0] spare')}`;
    widths.push((await describeDut(request('included', text))).design.ports.at(-1)!.width);
  }
  expect(widths).toEqual([1, 2]);
});

test('a latch that never settles is named, not hung on', () => {
  file('ring.v', chip("always @* if (!wr_n) q = q + 4'd1;"));
  file('write.vec', 'write S1 1\nread S1');
  const { json } = cli(['run', 'write.vec', '--source', 'ring.v', '--part', '6242', '--json', '--no-waves']);
  expect(json().scenarios[0]).toMatchObject({
    status: 'error',
    reason: expect.stringMatching(/zero-delay loop through q/),
  });
});

test('a misspelt parameter is named with no simulator installed', () => {
  file('sized.v', chip(`parameter SIZE = 1; ${STORES}`));
  const { stderr } = cli(['verify', 'sized.v', '--part', '6242', '--param', 'SISE=2'], { env: { PATH: '' } });
  expect(stderr).toMatch(/--param SISE=2: chip has no parameter "SISE".*SIZE/);
});
