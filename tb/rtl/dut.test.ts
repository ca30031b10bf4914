import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { findPart } from '../../model/parts';
import { onPath, scratch } from '../support/testing/cli';
import { compileDut, describeDut, type DutRequest } from '.';
import { rig } from './testing/rig';

const { dir, file } = scratch();
const part = findPart('72421');
afterEach(() => vi.unstubAllEnvs());

const PINS = 'input cs1, cs0_n, ale, input [3:0] a, inout [3:0] d, input rd_n, wr_n';
const standard = file('standard.v', `module standard (${PINS}, output stdp); endmodule\nmodule bench; endmodule`);
file(
  'core.v',
  `module core (CLK, T, A, DI, DO, WE, EN, IRQ);
    parameter WIDTH = 4;
    input CLK, T, WE, EN; input [3:0] A; input [WIDTH-1:0] DI; output [WIDTH-1:0] DO; output IRQ;
  endmodule`,
);
const pins = { a: 'A', d: { in: 'DI', out: 'DO' }, wr_n: '!WE' };
const CORE = { version: 1, sources: ['core.v'], clock: { port: 'CLK' }, crystal: { port: 'T' }, pins, tie: { EN: 1 } };
const core = (changes: object, request: Partial<DutRequest> = {}) =>
  describeDut({ sources: [], part, dut: file('core.json', JSON.stringify({ ...CORE, ...changes })), ...request });

describe.skipIf(!onPath('iverilog'))('describing a Verilog clone', () => {
  test('needs nothing for the standard pins', async () => {
    const { design, traits, replayArguments } = await describeDut({ sources: [standard], part, define: ['A=1'] });
    expect(design).toMatchObject({ top: 'standard', simulator: 'builtin' });
    expect([...traits.has]).toEqual(['timing', 'float', 'open-drain', 'stdp', 'cs0', 'cs1', 'ale']);
    expect(traits.busTiming).toBeUndefined();
    expect(replayArguments).toEqual(['--source', standard, '--define', 'A=1']);
  });

  test('claims only what a clocked core can show', async () => {
    const waivers = [{ match: 'HOLD-*', reason: 'not built yet' }];
    const { traits } = await core({ pins: { ...pins, stdp: '!IRQ' }, omits: ['busy'], waivers });
    expect([...traits.has]).toEqual(['stdp', 'crystal']);
    expect(traits).toMatchObject({ omits: new Set(['busy']), waivers, latencyNs: 31_518, accessNs: 600 });
    expect(traits.busTiming).toMatchObject({ tAW: 100, tWW: 200, tDS: 300, tRD: 300, tDH: 200 });
  });

  test('lets the command line win over the file', async () => {
    const dut = await core({ part: '6242', params: { WIDTH: 8 } }, { param: ['WIDTH=4'] });
    expect(dut.part.name).toBe('RTC-72421');
    expect((await core({ part: '6242' }, { part: undefined })).part.name).toBe('MSM6242B');
  });

  test.each([
    [{ pins: { ...pins, wr_n: '!WEN' } }, 'pins.wr_n: core has no port "WEN"; did you mean "WE"?'],
    [{ params: { WIDTH: 8 } }, 'pins.d.in: "DI" is 8 bits wide, not 4; did you mean "DI[3:0]"?'],
    [{ pins: { ...pins, a: 'A[4:1]' } }, 'pins.a: "A[4:1]" is outside A[3:0]'],
    [{ pins: { ...pins, d: { in: 'DO', out: 'DI' } } }, '"DO" is an output, not an input; did you mean "DI"?'],
    [{ pins: { ...pins, d: 'DI' } }, 'pins.d: "DI" is an input, not an inout'],
    [{ pins: { ...pins, rd_n: 'EN' } }, 'pins.rd_n: "EN" is already used by tie.EN'],
    [{ pins: { ...pins, ce: 'EN' } }, 'pins.ce: the pins of RTC-72421 are cs1, cs0_n'],
    [{ pins: { ...pins, wr_n: null } }, 'a clock that cannot be written needs "load"'],
    [{ pins: { ...pins, wr_n: undefined } }, 'no port for the pin "wr_n" of RTC-72421; did you mean "WE"?'],
    [{ pins: { ...pins, a: { port: 'A', base: 1 } } }, 'address, 16, does not fit in "A"'],
    [{ tie: {} }, 'nothing drives the input "EN"'],
    [{ params: { WIDTH: 8 }, pins: { ...pins, d: { in: 'DI[5:2]', out: 'DO[3:0]' } } }, '"DI[1:0]", "DI[7:6]"'],
    [{ tie: { EN: 2 } }, 'tie.EN: 2 does not fit in 1 bit'],
    [{ tie: { EN: '1); $finish; //' } }, 'is not a constant'],
    [{ params: { WIDHT: 4 } }, 'core.json:1: params.WIDHT: core has no parameter "WIDHT"; did you mean "WIDTH"?'],
    [{ top: 'cor' }, 'no top "cor"; did you mean "core"?'],
    [{ sources: ['core.v', 'standard.v'] }, 'could be core or standard; give --top'],
    [{ sources: ['gone.v'] }, /sources.0: .*gone.v: no such file/],
    [{ crystal: undefined }, 'clock: give "clocksPerSecond"'],
    [{ crystal: { port: 'T', clocksPerTick: 400 } }, '400 clocks at 10000000 Hz do not fit between two ticks'],
    [{ supply: { vdd: { port: 'EN', unit: 'volts' } }, tie: {} }, 'must be a real number, or an integer'],
    [{ simulator: 'ghdl' }, 'GHDL cannot simulate Verilog'],
  ])('refuses %j', async (changes, message) => {
    await expect(core(changes)).rejects.toThrow(message);
  });

  test('refuses what may be a misspelt STD.P, and points to init', async () => {
    const sources = [file('typo.v', `module typo (${PINS}, output std_p); endmodule`)];
    await expect(describeDut({ sources, part })).rejects.toThrow(/"stdp".*did you mean "std_p"\?\n.*rtc-tb init/);
  });

  test('gives the whole init command, and no guess, for ports that are not standard', async () => {
    const source = join(dir, 'core.v');
    const { message } = await describeDut({ sources: [source], part, top: 'core' }).catch((error) => error);
    expect(message).toContain(`rtc-tb init ${source} --part RTC-72421 --top core`);
    expect(message).not.toContain('did you mean');
  });

  test.each([
    [{ sources: [file('empty.v', '// soon\n')], part }, 'empty.v: is empty'],
    [{ sources: [file('dut.json', '{}')] }, 'dut.json: is not HDL; give a DUT file with --dut'],
    [
      { sources: [], dut: file('binary.json', '\x7fELF\x02\x01') },
      /^\P{Cc}*binary.json: not JSON: it is a binary\P{Cc}*$/u,
    ],
    [{ sources: [standard], part, param: ['N=1'] }, '--param N=1: standard has no parameter'],
  ])('names the file or flag at fault, case %#', async (request, message) => {
    await expect(describeDut(request)).rejects.toThrow(message);
  });

  test('reads a source in UTF-16', async () => {
    const source = file('wide.v', Buffer.from(`\uFEFFmodule wide (${PINS});\r\nendmodule\r\n`, 'utf16le'));
    expect((await describeDut({ sources: [source], part })).design.top).toBe('wide');
  });

  test("shows the simulator's own message", async () => {
    const sources = [file('broken.v', 'module broken;\n  wire;\nendmodule')];
    await expect(describeDut({ sources, part, sim: 'icarus' })).rejects.toThrow(/broken.v:2: syntax error/);
  });

  test('compiles again only when an input changes, and survives a race', async () => {
    mkdirSync(join(dir, 'my includes'));
    file('my includes/body.vh', 'wire one;');
    const sources = [file('including.v', `module including (${PINS});\n\`include "body.vh"\nendmodule`)];
    const compiles = async (define: string[] = []) => {
      const onProgress = vi.fn();
      await compileDut(
        await describeDut({ sources, part, define, include: [join(dir, 'my includes')], sim: 'icarus' }),
        {
          onProgress,
        },
      );
      return onProgress.mock.calls.length;
    };
    expect(await Promise.all([compiles(), compiles()])).toContain(1);
    expect(await compiles()).toBe(0);
    expect(await compiles(['X'])).toBe(1);
    file('my includes/body.vh', 'wire two;');
    expect(await compiles()).toBe(1);
  });
});

describe.skipIf(!onPath('iverilog') || !onPath('verilator'))('Verilator', () => {
  test('takes what Icarus Verilog cannot compile', async () => {
    const text = `module lax (${PINS}, output stdp); always @(posedge wr_n) stdp <= d[0]; endmodule`;
    const { design } = await describeDut({ sources: [file('lax.sv', text)], part }, true);
    expect(design).toMatchObject({ simulator: 'verilator', top: 'lax', delays: 'none' });
  });

  const cutsDelays = /^Verilator 5\.00[0-7]/.test(String(spawnSync('verilator', ['--version']).stdout));
  test('keeps a long delay whole, or is not given it', async () => {
    const text = `\`timescale 1ns/1ps\nmodule lazy (${PINS}, output stdp); reg r = 0; always #7812500 r = !r;
      assign stdp = r ? 1'b0 : 1'bz; endmodule`;
    const compiling = rig({ sources: [file('long.v', text)], part, sim: 'verilator' });
    if (cutsDelays) return expect(compiling).rejects.toThrow('long.v:2: this Verilator would cut the delay of 7812500');
    const { runTo, drives } = await (await compiling).start();
    await runTo(8e6);
    expect(drives.at(-1)).toBe('7812500 zzzz 0');
  });
});

test.skipIf(!onPath('ghdl'))('GHDL finds the top of VHDL-2008 files in any order', async () => {
  const ieee = 'library ieee; use ieee.std_logic_1164.all;';
  const sources = [
    file(
      'outer.vhd',
      `${ieee} entity Outer is generic (N : natural := 1; T : time := 1 ns);
      port (CE, Clk : in std_logic; Data : inout std_logic; Spare : out std_logic_vector(1 to N); STDP : out std_logic); end;
      architecture a of outer is begin i : entity work.inner port map (ce); end;`,
    ),
    file(
      'inner.vhd',
      `${ieee} entity inner is port (x : in std_logic); end;
      architecture a of inner is begin process (all) begin end process; end;`,
    ),
  ];
  const request = { sources, part: findPart('4513') };
  const dut = await describeDut({ ...request, param: ['n=3', 'T=5ns'] });
  expect(dut.design).toMatchObject({ top: 'Outer', dialect: ['--std=08'] });
  expect(dut.design.ports[3]).toEqual({ name: 'Spare', direction: 'output', type: 'logic', width: 3, range: [1, 3] });
  expect((await compileDut(dut)).name).toBe('outer.vhd in GHDL');
  await expect(describeDut({ ...request, param: ['M=3'] })).rejects.toThrow('did you mean "N"?');
});

test.each([
  ['delayed.v', /it has a delay[^]*apt install iverilog[^]*apt install verilator/],
  ['any.vhd', /GHDL is not installed: sudo apt install ghdl/],
])('names the install command when nothing can simulate %s', async (name, message) => {
  file('delayed.v', `module delayed (${PINS}); wire #1 late = ale; endmodule`);
  file('any.vhd', 'entity any is end;');
  vi.stubEnv('PATH', dir);
  await expect(describeDut({ sources: [join(dir, name)], part })).rejects.toThrow(message);
});
