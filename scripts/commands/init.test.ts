import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeDut } from '../../tb/rtl';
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
