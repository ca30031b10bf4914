import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { findPart } from '../../model/parts';
import { ENGINE_NAMES } from '../dut/request';
import { onPath, scratch } from '../support/testing/cli';
import { describeDut } from '.';
import { PROGRAMS, rig } from './testing/rig';

const { dir, file } = scratch();
const part = findPart('72421');
afterEach(() => vi.unstubAllEnvs());

const FOLDER = 'the "café" $HOME';
const inFolder = (name: string, text: string) => file(`${FOLDER}/${name}`, Buffer.from(text, 'latin1'));
mkdirSync(join(dir, FOLDER, 'temp'), { recursive: true });
/** Ends in a character of Shift JIS whose second byte is a backslash. */
const JAPANESE = '\x8e\x9e\x8d\x8f\x95\x5c';

inFolder('value.vh', `\`define VALUE 4'd3 // ${JAPANESE}\r\n\`define FLOAT 4'bz\r\n`);
inFolder('outer.vh', '// \x93Gr\xf6\xdfe\x94 \x85\n`include "value.vh"\n');
inFolder(
  'clone.v',
  '`include "outer.vh"\nmodule clone (input [3:0] a, inout [3:0] d, input rd_n, wr_n);\n  assign d = rd_n ? `FLOAT : `VALUE;\nendmodule',
);
inFolder(
  'clone.vhd',
  `library ieee; use ieee.std_logic_1164.all; -- \x93Gr\xf6\xdfe\x94 \x85 ${JAPANESE}
entity clone is port (a : in std_logic_vector(3 downto 0); d : inout std_logic_vector(3 downto 0); rd_n, wr_n : in std_logic); end;
architecture rtl of clone is begin d <= "ZZZZ" when rd_n = '1' else x"3"; end;`,
);

describe.each(ENGINE_NAMES)('%s', (sim) => {
  const it = test.skipIf(sim !== 'builtin' && !onPath(PROGRAMS[sim]));
  const isVhdl = sim === 'ghdl';
  const dutFile = (text: string) => {
    const overrides = [{ replace: isVhdl ? 'x"3"' : "4'd3", with: text }];
    return inFolder('dut.json', JSON.stringify({ version: 1, sources: [isVhdl ? 'clone.vhd' : 'clone.v'], overrides }));
  };

  it('runs overridden sources in legacy code pages, with a quote in the name of every folder', async () => {
    vi.stubEnv('TMPDIR', join(dir, FOLDER, 'temp'));
    vi.stubEnv('XDG_CACHE_HOME', join(dir, FOLDER));
    const { start, device } = await rig({ dut: dutFile(isVhdl ? 'x"9"' : "4'd9"), part, sim }, true);
    const dump = join(dir, FOLDER, `${sim}.vcd`);
    const { read, close } = await start(dump);
    expect(await read(0)).toEqual([9]);
    await close();
    expect(existsSync(dump)).toBe(true);
    expect(device.notes).toContainEqual(expect.stringContaining(isVhdl ? 'clone.vhd:3 has' : 'value.vh:1 has'));
  });

  it("names the user's own file and line in a refusal", async () => {
    const place = sim === 'builtin' ? ' clone.v:3' : join(dir, FOLDER, isVhdl ? 'clone.vhd:3' : 'clone.v:3');
    await expect(describeDut({ sources: [], dut: dutFile('missing + )'), part, sim })).rejects.toThrow(place);
  });
});
