import { spawn } from 'node:child_process';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { smallClock } from '../../tb/rtl/testing/small-clock';
import { CLI, scratch } from '../../tb/support/testing/cli';

const { dir, file, cli } = scratch();
const env = { XDG_CACHE_HOME: join(dir, 'cache'), GITHUB_ACTIONS: '' };
const [SECONDS, MINUTES] = ['seconds/carry-into-the-tens', 'minutes/carry-into-the-tens'];

function clone(name: string, lastTens: number) {
  file(`${name}.vh`, `\`define MINUTE ${lastTens}\n`);
  file(
    `${name}.v`,
    `\`include "${name}.vh"
    module clone (input clk, store, input [3:0] index, value, output [3:0] q);
      wire clear = 0, tick = 1; ${smallClock(262_144, 'if (store && index == 15) count <= 0;')}
      assign q = time_bits[index * 4 +: 4];
    endmodule`,
  );
  const clock = { port: 'clk', clocksPerSecond: 262_144 };
  const pins = { a: 'index', d: { in: 'value', out: 'q' }, wr_n: '!store' };
  const dut = file(`${name}.json`, JSON.stringify({ version: 1, part: '6242', sources: [`${name}.v`], clock, pins }));
  return ['verify', '--dut', dut, '--no-waves', '--only', SECONDS, '--only', MINUTES];
}

test('--failed runs the last failures until they are mended, and then everything', () => {
  const words = clone('failed', 6);
  const run = (...flags: string[]) =>
    cli([...words, '--json', ...flags], { env })
      .json()
      .scenarios.map(({ name, status }: { name: string; status: string }) => `${name} ${status}`);
  expect(run()).toEqual([`${SECONDS} pass`, `${MINUTES} fail`]);
  expect(run('--failed')).toEqual([`${MINUTES} fail`]);
  clone('failed', 5);
  expect(run('--failed')).toEqual([`${MINUTES} pass`]);
  expect(run('--failed')).toEqual([`${SECONDS} pass`, `${MINUTES} pass`]);
}, 120_000);

test('--watch tells what broke and what was mended, across a syntax error and saves by rename', async () => {
  const child = spawn(process.execPath, [CLI, ...clone('watched', 5), '--watch'], {
    cwd: dir,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill());
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const nextRun = async () => {
    await vi.waitFor(() => expect(said).toContain('Watching 3 files'), { timeout: 100_000 });
    return said;
  };
  const save = (text: string) => {
    said = '';
    renameSync(file('saved.tmp', text), join(dir, 'watched.vh'));
    return nextRun();
  };
  expect(await nextRun()).toContain('PASS');
  expect(await save('`define MINUTE 6\n')).toMatch(new RegExp(`watched.vh changed[^]*BROKE .*${MINUTES}`));
  expect(await save('`define MINUTE 5 +\n')).toMatch(/rtc-tb: .*watched/s);
  expect(await save('`define MINUTE 5\n')).toMatch(new RegExp(`now passes +${MINUTES}[^]*PASS[^]*MENDED .*${MINUTES}`));
}, 300_000);

test('--watch needs files', () => {
  expect(cli(['verify', '--part', '6242', '--watch'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs files'),
  });
});
