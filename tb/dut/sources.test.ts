import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { scratch } from '../support/testing/cli';
import { readDutFile } from './dut-file';
import { gatherSources } from './sources';

const { dir, file } = scratch();
beforeEach(() => void vi.stubEnv('XDG_CACHE_HOME', dir));

function gather(files: Record<string, string | Buffer>, keys: object) {
  for (const [name, content] of Object.entries(files)) file(name, content);
  const sources = Object.keys(files).filter((name) => !name.endsWith('.vh'));
  const dut = file('dut.json', JSON.stringify({ version: 1, sources, ...keys }));
  return gatherSources({ sources: [], dut }, readDutFile(dut));
}

describe('an override', () => {
  const CODE =
    "// 96000000 Hz, caf\xe9\r\nif (n == 27'd96000000)\r\n  x <= 960000001 + c96000000 + 1.96000000;\r\nif (m == 5) m <= 5;\r\n";
  const override = (...overrides: object[]) => gather({ 'a.v': Buffer.from(CODE, 'latin1') }, { overrides });

  test.each([
    ['96000000', '8', "27'd96000000", "27'd8"],
    ["n==27'd96000000", 'n == $&', "n == 27'd96000000", 'n == $&'],
    ['m <= 5', 'm <= 0', 'm <= 5', 'm <= 0'],
  ])('of %s changes that place in a copy, and no other byte', async (replace, text, before, after) => {
    const { files, originals, notes } = await override({ replace, with: text });
    expect(readFileSync(files[0], 'latin1')).toBe(CODE.replace(before, () => after));
    expect(readFileSync(originals![files[0]], 'latin1')).toBe(CODE);
    expect(notes).toEqual([expect.stringMatching(/a\.v:[24] has ".*" in place of/)]);
  });

  test.each([
    [[{ replace: 'Hz', with: '1' }], 'dut.json:1: overrides.0.replace: "Hz" is not in the code of the sources'],
    [[{ replace: '5', with: '1' }], 'stands at a.v:4, a.v:4; quote more'],
    [[{ replace: 'if', with: '1', line: 3 }], 'is not on line 3, but at a.v:2, a.v:4'],
    [[{ replace: 'x', with: '1', file: 'b.v' }], 'overrides.0.file: "b.v" is neither a source'],
    [[{ replace: 'x', with: '1\n2' }], 'overrides.0.with: must be one line'],
    [
      [
        { replace: 'x <=', with: '1' },
        { replace: 'x', with: '1' },
      ],
      'overrides.1.replace: "x" overlaps an earlier override',
    ],
  ])('%j is refused', async (overrides, message) => {
    await expect(async () => override(...overrides)).rejects.toThrow(message);
  });

  test('goes by file and line, and in VHDL by no letter case', async () => {
    const text = 'constant TOP : natural := 9; -- top\nconstant TOP : natural := 9;';
    const overrides = [{ replace: 'top : natural := 9', with: 'top : natural := 1', file: './b.vhd', line: 2 }];
    const { files } = await gather({ 'a.vhd': text, 'b.vhd': text }, { overrides });
    expect([files[0], basename(files[1])]).toEqual([join(dir, 'a.vhd'), 'b.vhd']);
    expect(readFileSync(files[1], 'utf8')).toBe('constant TOP : natural := 9; -- top\nconstant top : natural := 1;');
  });
});

test.each([
  ['`define N 8', 'a.v:1 defines N as 8, which beats the 4'],
  ['\n`include "n.vh"', 'n.vh:2 defines N as 9,'],
  ['`ifdef OTHER\n`elsif N\n`define N 8 // slow\n`endif', 'a.v:3 defines N as 8,'],
  ['`undef N\n`ifndef N\n`define N 8\n`endif', 'a.v:3 defines N'],
  ['`ifndef N\n`define N 8\n`endif', undefined],
  ['`ifdef N\n`else\n`ifndef OTHER\n`include "n.vh"\n`endif\n`endif', undefined],
  ['`define N 4\n`define NN 8 /* `define N 8 */\ninitial $display("`define N 8");', undefined],
])('%j beside a given macro gets the warning %s', async (text, warning) => {
  const { notes } = await gather({ 'a.v': text, 'n.vh': '\n`define N 9' }, { defines: { N: 4 } });
  expect(notes).toEqual(warning ? [expect.stringContaining(warning)] : []);
});
