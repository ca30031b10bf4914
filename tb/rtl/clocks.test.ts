import { describe, expect, test } from 'vitest';
import { onPath, scratch } from '../support/testing/cli';
import { ENGINE_NAMES, type EngineName } from '../dut/request';
import { PROGRAMS, rig } from './testing/rig';

const { file } = scratch();

// Counts ticks, and toggles its interrupt after each LIMIT. Registers from 0x20, 2 apart: RAM, the supply in
// units of 512 mV, power-good, and at 8 to 13 the number of clocks. Its bus moves only when `en` is high.
const VERILOG = `module counter #(parameter LIMIT = 1, parameter [15:0] NAME = "") (
  input clk, rst_n, en, tick, good, input [12:0] mv, input [5:0] addr, input [7:0] di, output reg [7:0] q,
  input rd, wr, output reg irq);
  reg [31:0] ticks, clocks = 0;
  reg [3:0] ram;
  always @(posedge clk) begin
    clocks <= clocks + 1;
    if (!rst_n) begin ticks <= 0; irq <= 0; ram <= NAME == "\\"1" ? 9 : 0; end
    else if (en) begin
      if (tick) begin ticks <= ticks == LIMIT - 1 ? 0 : ticks + 1; if (ticks == LIMIT - 1) irq <= !irq; end
      if (wr && addr == 32 && di[7:4] == 5) ram <= di[3:0];
      if (rd) q <= addr == 32 ? ram : addr == 34 ? mv[12:9] : addr == 36 ? good : clocks >> 4 * addr[3:1];
    end
  end
endmodule`;

const VHDL = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity Counter is generic (LIMIT : positive := 1; NAME : string := "");
  port (clk, rst_n, en, tick : in std_logic; good : in boolean; mv : in integer range 0 to 8191;
    addr : in natural range 0 to 63; di : in bit_vector(7 downto 0); q : out unsigned(7 downto 0);
    rd, wr : in std_ulogic; irq : buffer bit);
end;
architecture rtl of Counter is
  signal ticks, clocks, ram : natural;
begin
  process (clk) begin
    if rising_edge(clk) then
      clocks <= clocks + 1;
      if rst_n = '0' then ticks <= 0; irq <= '0'; ram <= 9 * boolean'pos(NAME = """1");
      elsif en = '1' then
        if tick = '1' then ticks <= (ticks + 1) mod LIMIT; if ticks = LIMIT - 1 then irq <= not irq; end if; end if;
        if wr = '1' and addr = 32 and di(7 downto 4) = "0101" then
          ram <= to_integer(unsigned(to_stdlogicvector(di(3 downto 0))));
        end if;
        if rd = '1' then
          case addr is
            when 32 => q <= to_unsigned(ram, 8);
            when 34 => q <= to_unsigned(mv / 512, 8);
            when 36 => q <= to_unsigned(boolean'pos(good), 8);
            when others => q <= to_unsigned(clocks / 16 ** (addr / 2 mod 8) mod 16, 8);
          end case;
        end if;
      end if;
    end if;
  end process;
end;`;

function counter(sim: EngineName, limit: number, timeBase: object) {
  const description = {
    version: 1,
    part: 'MSM6242B',
    sources: [sim === 'ghdl' ? file('counter.vhd', VHDL) : file('counter.v', VERILOG)],
    params: { LIMIT: limit, NAME: '"1' },
    reset: '!rst_n',
    pins: {
      a: { port: 'addr', base: 32, stride: 2 },
      d: { in: 'di[3:0]', out: 'q[3:0]' },
      rd_n: '!rd',
      wr_n: '!wr',
      stdp: '!irq',
    },
    supply: { vdd: { port: 'mv', unit: 'millivolts' }, powerGood: { port: 'good', volts: 4.5 }, resetOnLoss: true },
    tie: { 'di[7:4]': '0b0101' },
    ...timeBase,
  };
  return rig({ dut: file(`counter-${sim}.json`, JSON.stringify(description)), sim });
}

const stdpEdges = (drives: string[]) =>
  drives.filter((drive, i) => drive.at(-1) !== (drives[i - 1]?.at(-1) ?? 'z')).map((drive) => parseInt(drive));

describe.each(ENGINE_NAMES)('clocks in %s', (sim) => {
  const it = test.skipIf(!onPath(PROGRAMS[sim]));
  let compiled: ReturnType<typeof rig> | undefined;
  const ticked = () =>
    (compiled ??= counter(sim, 8192, {
      clock: { port: 'clk', enables: [{ port: 'en', every: 3 }], hz: 25_000_000 },
      crystal: { port: 'tick', clocksPerTick: 1 },
    }));

  it('put tick n at n/32768 s, with or without bus traffic before it', async () => {
    const { write, runTo, drives } = await (await ticked()).start();
    for (let i = 0; i < 200; i++) await write(0, i & 15);
    await runTo(600e6);
    // The clock that carries a tick rises half a period after it.
    expect(stdpEdges(drives)).toEqual([250_000_020, 500_000_020]);
  });

  it('make an access in about a microsecond, and drive split data only during a read', async () => {
    const { write, read, runTo, drives, board } = await (await ticked()).start();
    expect(await read(0)).toEqual([9]);
    await runTo(1e6);
    drives.length = 0;
    await write(0, 6);
    expect(await read(0)).toEqual([6]);
    expect(board.scheduler.now).toEqual({ s: 0, ns: 1_001_320 });
    expect(drives.map((drive) => drive.split(' ')[1])).toEqual(['1001', '0110', 'zzzz']);
  });

  it('stop the crystal but not the bus', async () => {
    const { host, read, runTo, drives } = await (await ticked()).start();
    host.setCondition('crystal', 0);
    await runTo(125e6 + 1000);
    expect(await read(0)).toEqual([9]);
    host.setCondition('crystal', 1);
    await runTo(400e6);
    expect(stdpEdges(drives)).toEqual([375_000_020]);
  });

  it('pass the supply on, and reset when it is lost', async () => {
    const { host, read, write } = await (await ticked()).start();
    await write(0, 2);
    expect(await read(0, 3)).toEqual([2, 9, 1]);
    host.setCondition('vdd', 4.4);
    expect(await read(0, 3)).toEqual([2, 8, 0]);
    host.setCondition('vdd', 1.9);
    host.advanceNs(1000);
    host.setCondition('vdd', 4.5);
    expect(await read(0, 3)).toEqual([9, 8, 1]);
  });

  it('are counted for benchmarks', async () => {
    const { device, start } = await ticked();
    const before = device.clocksRun;
    const { write, read, runTo, close } = await start();
    for (let i = 0; i < 500; i++) await write(0, 1);
    await runTo(100e6);
    const counted = (await read(8, 6)).reduceRight((sum, digit) => 16 * sum + digit);
    await close();
    expect((device.clocksRun - before) / counted).toBeCloseTo(1, 1);
  });

  it('keep an odd frequency exact', async () => {
    const clock = { port: 'clk', clocksPerSecond: 300_007 };
    const { start } = await counter(sim, 100_000, { clock, tie: { 'di[7:4]': 5, en: 1, tick: 1 } });
    const { runTo, drives, write, read } = await start();
    await write(0, 3);
    expect(await read(0)).toEqual([3]);
    await runTo(0.7e9);
    // Eight clocks are spent in reset.
    expect(stdpEdges(drives)).toEqual([1, 2].map((n) => Math.ceil(((n * 100_000 + 7.5) * 1e9) / 300_007)));
  });
});

test.skipIf(!onPath('iverilog'))('STD.P of a core that acts as /WR falls changes when /WR rises', async () => {
  const text = `module eager (input clk, wr_n, input [3:0] a, di, output [3:0] q, output reg irq = 0);
    always @(posedge clk) if (!wr_n) irq <= di[0];
  endmodule`;
  const description = {
    ...{ version: 1, part: '72421', sources: [file('eager.v', text)], clock: { port: 'clk', clocksPerSecond: 1e6 } },
    pins: { d: { in: 'di', out: 'q' }, stdp: '!irq' },
  };
  const { runTo, write, drives } = await (await rig({ dut: file('eager.json', JSON.stringify(description)) })).start();
  await runTo(10_000);
  await write(0, 1);
  await runTo(20_000);
  expect(drives).toEqual(['13000 zzzz 0']);
});

const SQUARE = `module square (input clk, xt, ce, sck, inout data, output reg stdp = 1);
  reg [14:0] ticks = 0;
  reg [1:0] seen = 0;
  \`ifdef SAMPLED
  always @(posedge clk) begin seen <= {seen[0], xt}; if (seen == 1) {stdp, ticks[12:0]} <= {stdp, ticks[12:0]} + 1; end
  \`else
  always @(posedge xt) {stdp, ticks[12:0]} <= {stdp, ticks[12:0]} + 1;
  \`endif
endmodule`;

test.skipIf(!onPath('iverilog')).each([
  ['is the only clock', { crystal: { port: 'xt' }, tie: { clk: 0 } }, 0],
  ['is sampled', { crystal: { port: 'xt', shape: 'square' }, clock: { port: 'clk' }, defines: { SAMPLED: 1 } }, 150],
])('a square wave that %s rises in the middle of each tick', async (_, timeBase, laterNs) => {
  const pins = { clk: 'sck', stdp: { port: 'stdp', pushPull: true } };
  const description = { version: 1, part: '4513', sources: [file('square.v', SQUARE)], pins, ...timeBase };
  const { runTo, drives } = await (await rig({ dut: file('square.json', JSON.stringify(description)) })).start();
  await runTo(300e6);
  expect(stdpEdges(drives)).toEqual([Math.ceil(250e6 - 1e9 / 65536 + laterNs)]);
});
