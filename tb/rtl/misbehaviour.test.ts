import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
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

  /** A bare container has no `ps`. */
  const processes = () =>
    readdirSync('/proc').flatMap((pid) => {
      try {
        const [, name, state, parent] = /\((.*)\) (\w) (\d+)/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))!;
        return state === 'Z' ? [] : [{ pid, name, parent }];
      } catch {
        return [];
      }
    });
  const childrenOf = (pid: number) =>
    processes().flatMap((it) => (it.parent === String(pid) && it.name === 'vvp' ? it.pid : []));
  const isRunning = (pid: string) => processes().some((it) => it.pid === pid);
  /** In hundredths of a second. */
  const cpuTimeOf = (pid: string) => Number(readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ')[13]);

  test.skipIf(process.platform !== 'linux').each(['SIGINT', 'SIGTERM', 'SIGKILL'] as const)(
    'that hangs does not outlive %s',
    async (signal) => {
      const vector = file('hang.vec', `write 0x${HANG} 0\nread S1\n`);
      const cli = spawn(
        process.execPath,
        [CLI, 'run', vector, '--part', '72421', '--source', verilog, '--sim', 'icarus'],
        { cwd: dir },
      );
      await expect.poll(() => childrenOf(cli.pid!), { timeout: 60_000 }).toHaveLength(1);
      const [simulator] = childrenOf(cli.pid!);
      // One that is not spinning yet would end with its input.
      await expect.poll(() => cpuTimeOf(simulator), { timeout: 60_000 }).toBeGreaterThan(10);
      cli.kill(signal);
      expect(await once(cli, 'exit')).toEqual([null, signal]);
      await expect.poll(() => isRunning(simulator), { timeout: 10_000 }).toBe(false);
    },
  );
});
