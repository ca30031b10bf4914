import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeDut } from '../../tb/rtl';
import { smallClock } from '../../tb/rtl/testing/small-clock';
import { onPath, scratch } from '../../tb/support/testing/cli';

const { dir, file, cli } = scratch();
const drafted = (name: string) => JSON.parse(readFileSync(join(dir, name), 'utf8'));

describe.skipIf(!onPath('iverilog'))('init', () => {
  file(
    'old.v',
    `module old (sys_clk, nRESET, ce_32k, CE, nCS, rd, WRn, addr, data_i, data_o, irq);
      parameter W = 4;
      input sys_clk, nRESET, ce_32k, CE, nCS, rd, WRn;
      input [3:0] addr; input [W-1:0] data_i; output [W-1:0] data_o; output irq;
    endmodule`,
  );

  test('drafts a file that works as it is, where the names tell all', async () => {
    expect(cli(['init', 'old.v', '--part', '6242', '--param', 'W=8', '--out', 'bench']).status).toBe(0);
    expect(drafted('bench/old.dut.json')).toEqual({
      version: 1,
      part: 'MSM6242B',
      sources: ['../old.v'],
      top: 'old',
      params: { W: '8' },
      clock: { port: 'sys_clk' },
      crystal: { port: 'ce_32k' },
      reset: '!nRESET',
      bus: { type: 'strobes' },
      pins: {
        ...{ cs1: null, cs0_n: 'nCS', ale: null, a: 'addr', rd_n: '!rd', wr_n: 'WRn', stdp: '!irq' },
        d: { in: 'data_i[3:0]', out: 'data_o[3:0]' },
      },
      tie: { 'data_i[7:4]': 0, CE: 1 },
    });
    const { traits } = await describeDut({ sources: [], dut: join(dir, 'bench/old.dut.json') });
    expect([...traits.has]).toEqual(['stdp', 'cs0', 'crystal']);
  });

  test('names the parameters that may be the divider, and takes the only ports left for the data', () => {
    file(
      'odd.v',
      `module odd #(parameter G_COUNT = 21_477_270, W = 8, CLK_MHZ = 50, TOP = 2**20) (input clk, go, input [3:0] addr,
        input [7:0] cpu_dout, output [7:0] cpu_din); endmodule`,
    );
    cli(['init', 'odd.v', '--part', '6242']);
    const { clock, pins } = drafted('odd.dut.json');
    expect(clock.clocksPerSecond).toMatch(
      /if CLK_MHZ = 50 or G_COUNT = 21_477_270 or TOP = 2\*\*20 .*params.*262144.*N-1/,
    );
    expect(pins.d).toEqual({ in: 'cpu_dout[3:0]', out: 'cpu_din[3:0]' });
    expect(pins.wr_n).toMatch(/^TODO.*perhaps go$/);

    file('odd.dut.json', JSON.stringify({ ...drafted('odd.dut.json'), pins: { ...pins, wr_n: '!go' } }));
    expect(cli(['verify', '--dut', 'odd.dut.json']).stderr).toMatch(/tie.go: .*role in "pins"; delete this entry/);
  });

  test('leaves the data input open while the address may be meant', () => {
    file('vague.v', 'module vague (input we, input [3:0] x); endmodule');
    cli(['init', 'vague.v', '--part', '6242']);
    expect(drafted('vague.dut.json').pins.d.in).toBe('TODO: the data input; perhaps x');
  });

  test('replaces a file only when told to', () => {
    file('mine.json', 'precious');
    const args = ['init', 'old.v', '--part', '6242', '--dut', 'mine.json'];
    expect(cli(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('mine.json exists') });
    expect(readFileSync(join(dir, 'mine.json'), 'utf8')).toBe('precious');
    expect(cli([...args, '--force']).status).toBe(0);
    expect(drafted('mine.json').top).toBe('old');
  });

  test('proposes an adapter for a bus with a handshake, and speeds a divider up', () => {
    file(
      'slave.sv',
      `module slave #(parameter int CLK_HZ = 50_000_000) (input logic clk_i, rst_ni, req, input logic [7:0] wdata,
        output logic [7:0] rdata, output logic ack); endmodule`,
    );
    expect(cli(['init', 'slave.sv', '--part', '72421', '--json']).json().undecided).toMatchObject([
      { key: 'bus.module' },
    ]);
    expect(drafted('slave.dut.json')).toMatchObject({
      params: { CLK_HZ: 262_144 },
      clock: { port: 'clk_i', clocksPerSecond: 262_144 },
      reset: '!rst_ni',
      bus: { type: 'adapter', inputs: { req: 0, wdata: 0 }, outputs: ['rdata', 'ack'] },
    });
  });
});

describe('init tries its guesses', () => {
  const init = (name: string, part: string, source: string) => {
    const result = cli(['init', file(`${name}.v`, source), '--part', part, '--json']).json();
    return { ...result, draft: drafted(`${name}.dut.json`) };
  };
  const read = 'assign q = time_bits[index * 4 +: 4];';

  test('and finds the clock, the reset, the strobe, the base and the rate, whatever their names', () => {
    const { trial, undecided, draft } = init(
      'nameless',
      '6242',
      `module nameless (input phi, awake, run, poke, input [9:0] addr, input [3:0] value, input [64:0] seed, output [3:0] q);
        wire clk = phi, clear = !awake, tick = run, store = !poke && addr[9:6] == 11; wire [3:0] index = addr[5:2];
        ${smallClock(21_477_271)} ${read}
      endmodule`,
    );
    expect({ trial, undecided }).toEqual({ trial: 'keeps time', undecided: [] });
    expect(draft).toMatchObject({
      clock: { port: 'phi', clocksPerSecond: 21_477_271 },
      reset: '!awake',
      pins: { a: { port: 'addr', base: 11 * 64, stride: 4 }, d: { in: 'value', out: 'q' }, wr_n: 'poke' },
      tie: { run: 1, seed: 0 },
    });
  });

  test('and takes the enable of a divider of 32,768 for the crystal', () => {
    const source = `module ticked (input clk, slow, we, input [3:0] a, din, output [3:0] q);
      wire clear = 0, tick = slow, store = we; wire [3:0] index = a, value = din; ${smallClock(32_768)} ${read} endmodule`;
    expect(init('ticked', '6242', source).draft).toMatchObject({ clock: { port: 'clk' }, crystal: { port: 'slow' } });
  });

  test('and writes an adapter that verify accepts, with no system clock or time seed in it', () => {
    const { undecided, draft } = init(
      'front',
      '4513',
      `module front (input clk, store, input [3:0] index, value, input [64:0] seed, output [3:0] q, output [39:0] now, output ready);
        wire clear = 0, tick = 1; ${smallClock(96_000_000)} ${read} assign now = time_bits ^ seed, ready = 1;
      endmodule`,
    );
    expect(undecided).toMatchObject([{ key: 'bus.module' }]);
    expect(draft).toMatchObject({ clock: { port: 'clk', clocksPerSecond: 96_000_000 }, tie: { seed: 0 } });
    file('front.dut.json', JSON.stringify({ ...draft, bus: { ...draft.bus, module: 'front.adapter.ts' } }));
    const { scenarios } = cli([
      'verify',
      '--dut',
      'front.dut.json',
      '--only',
      'seconds/carry-into-the-tens',
      '--json',
    ]).json();
    expect(scenarios.map(({ status }: { status: string }) => status)).toContain('fail');

    file('front.adapter.ts', 'finished');
    expect(cli(['init', 'front.v', '--part', '4513', '--force']).status).toBe(0);
    expect(readFileSync(join(dir, 'front.adapter.ts'), 'utf8')).toBe('finished');
  });

  test('and drafts strobes for pins that a slow clock samples, since verify refuses a pins bus', () => {
    const { draft } = init(
      'sampled',
      '6242',
      `module sampled (input clk, wr_n, rd_n, input [3:0] a, inout [3:0] d);
        wire clear = 0, tick = 1, store = !wr_n; wire [3:0] index = a, value = d; ${smallClock(262_144)}
        assign d = rd_n ? 4'bz : time_bits[a * 4 +: 4];
      endmodule`,
    );
    expect(draft.bus).toEqual({ type: 'strobes' });
    expect(
      cli(['verify', '--dut', file('pins.json', JSON.stringify({ ...draft, bus: { type: 'pins' } }))]),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/120 ns strobes of a "pins" bus fall between its edges; write "strobes"/),
    });
  });
});

test.skipIf(!onPath('ghdl'))('init marks what it cannot decide in an entity, and verify refuses the marks', () => {
  file(
    'watch.vhd',
    `library ieee; use ieee.std_logic_1164.all;
    entity Watch is port (Clock, CS, SCK : in std_logic; DIn, Seed : in std_logic_vector(3 downto 0);
      DOut : out std_logic_vector(3 downto 0)); end;
    architecture a of watch is constant second : natural := 12_000_000; begin end;`,
  );
  expect(cli(['init', 'watch.vhd', '--part', '4513']).stdout).toContain('the sources mention 12000000');
  expect(drafted('Watch.dut.json')).toMatchObject({
    bus: { type: 'nibble-serial' },
    pins: { ce: 'CS', clk: 'SCK', data: { in: 'DIn', out: 'DOut' }, stdp: null },
  });
  const { status, stderr } = cli(['verify', '--dut', 'Watch.dut.json']);
  expect(status).toBe(2);
  expect(stderr).toMatch(/:\d+: clock.clocksPerSecond: not filled in yet.*\n.*: tie.Seed: not filled in yet/);
});
