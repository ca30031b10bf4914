import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { SimulationError } from '../../model/kernel/simulation-error';
import { findPart } from '../../model/parts';
import { CLI, onPath, scratch } from '../support/testing/cli';
import { SIMULATOR_NAMES } from '../dut/request';
import { PROGRAMS, rig } from './testing/rig';

const { dir, file } = scratch();
const part = findPart('72421');
afterEach(() => vi.unstubAllEnvs());

const [PRINT, FINISH, CRASH, HANG, FLOOD, STOP] = [1, 2, 3, 4, 5, 6];
const LINE = 'x'.repeat(200);

const verilog = file(
  'rogue.v',
  `module rogue (input [3:0] a, inout [3:0] d, input rd_n, wr_n);
  integer n = 0;
  assign d = rd_n ? 4'bz : n[3:0] + 4'd7;
  always @(negedge wr_n)
    case (a)
      ${PRINT}: $write("s 12 0101 and no end of line");
      ${FINISH}: begin $display("bye"); $finish; end
      ${CRASH}: $fatal(1, "month 13");
      ${HANG}: while (n >= 0) n = $random & 255;
      ${FLOOD}: while (n >= 0) $display("${LINE}");
      ${STOP}: begin $display("bye"); $stop; end
    endcase
endmodule`,
);

const vhdl = file(
  'rogue.vhd',
  `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
entity rogue is port (a : in unsigned(3 downto 0); d : inout std_logic_vector(3 downto 0); rd_n, wr_n : in std_logic); end;
architecture rtl of rogue is begin
  d <= "ZZZZ" when rd_n else "0111";
  process (wr_n) begin
    if falling_edge(wr_n) then
      case to_integer(a) is
        when ${PRINT} => write(output, "s 12 0101 and no end of line");
        when ${FINISH} => report "bye"; std.env.finish;
        when ${CRASH} => report "month 13" severity failure;
        when ${HANG} => loop end loop;
        when ${FLOOD} => loop write(output, "${LINE}"); end loop;
        when ${STOP} => report "bye"; std.env.stop;
        when others => null;
      end case;
    end if;
  end process;
end;`,
);

describe.each(SIMULATOR_NAMES)('a design in %s', (sim) => {
  const it = test.skipIf(!onPath(PROGRAMS[sim]));
  let compiled: ReturnType<typeof rig> | undefined;
  const provoke = async (misdeed: number) => {
    const { start } = await (compiled ??= rig({ sources: [sim === 'ghdl' ? vhdl : verilog], part, sim }));
    const { write, read } = await start();
    await write(misdeed, 0);
    return read(0);
  };

  it.each([
    ['finishes', FINISH, /was stopped by the design[^]*bye/],
    ['stops', STOP, /bye/],
    ['fails an assertion', CRASH, /month 13/],
    ['floods its output', FLOOD, /printed over 16 MB/],
    ['hangs', HANG, /made no progress for 2 s/],
  ])('spoils only its own plug when it %s', async (_, misdeed, message) => {
    if (misdeed === HANG) vi.stubEnv('RTC_TB_HANG_SECONDS', '2');
    const error = await provoke(misdeed).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SimulationError);
    expect(error.message).toMatch(message);
    vi.unstubAllEnvs();
    expect(await provoke(0)).toEqual([7]);
  });

  it('may print', async () => {
    expect(await provoke(PRINT)).toEqual([7]);
  });
});

describe.skipIf(!onPath('iverilog'))('a simulator', () => {
  test('is not killed for being slow', async () => {
    vi.stubEnv('RTC_TB_HANG_SECONDS', '2');
    const text = `module slow (input [3:0] a, inout [3:0] d, input wr_n); reg [31:0] n = 0; always #10 n = n + 1; endmodule`;
    const { runTo, board } = await (await rig({ sources: [file('slow.v', text)], part })).start();
    await runTo(500e6);
    expect(board.scheduler.now).toEqual({ s: 0, ns: 500e6 });
  });

  const childrenOf = (pid: number) =>
    spawnSync('ps', ['-A', '-o', 'ppid=,pid=,comm='], { encoding: 'utf8' })
      .stdout.split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter(([parent, , name]) => parent === String(pid) && name.endsWith('vvp'))
      .map(([, child]) => child);
  const isRunning = (pid: string) => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString().trim());

  test.each(['SIGINT', 'SIGTERM'] as const)('that hangs does not outlive %s', async (signal) => {
    const vector = file('hang.vec', `write 0x${HANG} 0\nread S1\n`);
    const cli = spawn(process.execPath, [CLI, 'run', vector, '--part', '72421', '--source', verilog], { cwd: dir });
    await expect.poll(() => childrenOf(cli.pid!), { timeout: 60_000 }).toHaveLength(1);
    const [simulator] = childrenOf(cli.pid!);
    cli.kill(signal);
    expect(await once(cli, 'exit')).toEqual([null, signal]);
    await expect.poll(() => isRunning(simulator), { timeout: 10_000 }).toBe(false);
  });
});
