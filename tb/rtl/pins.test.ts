import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allZ } from '../../model/kernel/logic';
import { parseDuration, toNsText } from '../../model/kernel/time';
import { findPart } from '../../model/parts';
import { PINS } from '../../model/parts/pins';
import { onPath, scratch } from '../support/testing/cli';
import { SIMULATOR_NAMES } from '../dut/request';
import { PROGRAMS, rig } from './testing/rig';

const { dir, file } = scratch();
const part = findPart('72421');

// Sixteen nibbles of RAM, 120 ns to read and 30 ns to float. Register 15 works STD.P and a stray driver,
// and 13 reads VDD in half volts. STD.P is also low for 5 us after two hours.
const VERILOG = `module ram (input cs1, cs0_n, ale, input [3:0] a, inout [3:0] d, input rd_n, wr_n, output stdp,
  input real vdd);
  reg [3:0] cells [0:15];
  reg [3:0] control = 0, shown = 0;
  reg driving = 0, alarm = 0;
  always @(posedge wr_n) if (!cs0_n) begin cells[a] <= d; if (a == 15) control <= d; end
  always @(negedge rd_n) begin shown = a == 13 ? $rtoi(2 * vdd) : cells[a]; #120 driving = 1; end
  always @(posedge rd_n) #30 driving = 0;
  initial begin #(64'd7200000000000) alarm = 1; #5000 alarm = 0; end
  assign d = driving || control[2] ? shown : 4'bz;
  assign stdp = control[0] || alarm ? control[1] : 1'bz;
endmodule`;

const VHDL = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity ram is port (cs1, cs0_n, ale : in std_logic; a : in unsigned(3 downto 0);
  d : inout std_logic_vector(3 downto 0); rd_n, wr_n : in std_logic; stdp : out std_logic; vdd : in real); end;
architecture rtl of ram is
  type nibbles is array (0 to 15) of std_logic_vector(3 downto 0);
  signal cells : nibbles := (15 => "0000", 14 => "HLW-", others => "UUUU");
  signal shown : std_logic_vector(3 downto 0) := "0000";
  signal driving, alarm : boolean;
begin
  process (wr_n) begin if rising_edge(wr_n) and cs0_n = '0' then cells(to_integer(a)) <= d; end if; end process;
  process (rd_n) begin
    if falling_edge(rd_n) then shown <= cells(to_integer(a)); driving <= true after 120 ns; end if;
    if falling_edge(rd_n) and a = 13 then shown <= std_logic_vector(to_unsigned(integer(2.0 * vdd), 4)); end if;
    if rising_edge(rd_n) then driving <= false after 30 ns; end if;
  end process;
  alarm <= true after 2 hr, false after 2 hr + 5 us;
  d <= shown when driving or cells(15)(2) = '1' else "ZZZZ";
  stdp <= cells(15)(1) when cells(15)(0) = '1' or alarm else 'H';
end;`;

describe.each(SIMULATOR_NAMES)('the standard pins in %s', (sim) => {
  const source = sim === 'ghdl' ? file('my ram.vhd', VHDL) : file('my ram.v', VERILOG);
  let compiled: ReturnType<typeof rig> | undefined;
  const start = async (dump?: string) => (await (compiled ??= rig({ sources: [source], part, sim }, true))).start(dump);
  const it = test.skipIf(!onPath(PROGRAMS[sim]));

  it('take data that is valid exactly at tRD, and show when it floats', async () => {
    const { write, read, drives, runTo } = await start();
    await runTo(2000);
    await write(3, 0xa);
    await runTo(3000);
    expect(await read(3)).toEqual([0xa]);
    await runTo(4000);
    expect(drives).toEqual(['3170 1010 z', '3200 zzzz z']);
  });

  it('tell a floating STD.P from one driven high', async () => {
    const { write, drives, runTo } = await start();
    for (const [i, control] of [1, 3, 0].entries()) {
      await runTo(2000 + 1000 * i);
      await write(15, control);
    }
    await runTo(5000);
    expect(drives).toEqual(['2170 zzzz 0', '3170 zzzz 1', '4170 zzzz z']);
  });

  it("show the device's own drive while the host drives too", async () => {
    const { board, host, write, read, runTo } = await start();
    await write(0, 0b0011);
    await read(0);
    await write(15, 0b0100);
    host.setPin('d', 0b0101);
    await runTo(5000);
    expect(PINS.d.of(board.device.value)).toBe(0b0011);
  });

  it('wake a process at an edge that comes after hours', async () => {
    const { board, host, write, read } = await start();
    await host.settle();
    const stdpIs = (level: number) => (pins: number) => PINS.stdp.of(pins) === level;
    expect(await board.processes.edge(board.pins, stdpIs(0), parseDuration('1h'))).toBe(false);
    expect(await board.processes.edge(board.pins, stdpIs(0), parseDuration('1.5h'))).toBe(true);
    expect(toNsText(board.scheduler.now)).toBe('7200000000000');
    await write(1, 7);
    expect(await board.processes.edge(board.pins, stdpIs(1), parseDuration('1s'))).toBe(true);
    expect(toNsText(board.scheduler.now)).toBe('7200000005000');
    expect(await read(1)).toEqual([7]);
  });

  it('give each plug a device of its own', async () => {
    const plugs = await Promise.all([start(), start()]);
    const values = plugs.map(async ({ write, read }, i) => {
      for (let round = 0; round < 300; round++) await write(0, round & 15, i + 4);
      return read(0, 2);
    });
    expect(await Promise.all(values)).toEqual([
      [11, 4],
      [11, 5],
    ]);
  });

  it('pass VDD to a real port', async () => {
    const { host, read } = await start();
    expect(await read(13)).toEqual([10]);
    host.setCondition('vdd', 3.5);
    expect(await read(13)).toEqual([7]);
  });

  it('dump the internal signals', async () => {
    const path = join(dir, `inside ${sim}.vcd`);
    const { write, read, runTo, close } = await start(path);
    await write(0, 9);
    await read(0);
    await runTo(9000);
    await close();
    const dump = readFileSync(path, 'utf8');
    expect(dump).toContain(`b1001 ${/\$var \w+ +4 (\S+) shown/.exec(dump)![1]}\n`);
  });

  if (sim !== 'verilator') {
    it('pass unknown levels on', async () => {
      const { read, drives, board, runTo } = await start();
      await read(14);
      await runTo(3000);
      expect(drives[0]).toBe(`1170 ${sim === 'ghdl' ? '10xx' : 'xxxx'} z`);
      expect(PINS.d.of(board.device.value)).toBe(allZ(0xf));
    });
  }
});

const pulsing = (timescale: string, delay: string) => `${timescale}
module pulse (input ce, clk, inout data, output stdp);
  reg low = 0;
  initial #${delay} low = 1;
  assign stdp = low ? 1'b0 : 1'bz;
endmodule`;

describe.each([
  ['icarus', '', '30517.578', '30518'],
  ['icarus', '`timescale 1us/1us', '7812', '7812000'],
  ['icarus', '`timescale 1ps/1fs', '2000000.001', '2000'],
  ['icarus', '`timescale 1s/1ms', '36000', '36000000000000'],
  ['verilator', '`timescale 1ms/1us', '1000.5', '1000500000'],
] as const)('%s with "%s"', (sim, timescale, delay, ns) => {
  test.skipIf(!onPath(PROGRAMS[sim]))(`makes #${delay} last ${ns} ns`, async () => {
    const sources = [file('pulse.v', pulsing(timescale, delay))];
    const { runTo, drives } = await (await rig({ sources, part: findPart('4513'), sim })).start();
    await runTo(2 * Number(ns));
    expect(drives).toEqual([`${ns} z 0`]);
  });
});
