import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLI, onPath, ROOT, scratch } from '../tb/support/testing/cli';

const { cli, file, dir } = scratch();

test('--version prints that of the package', () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(cli(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  ['drift', /--part[^]*\(required\)[^]*--temp.*\(required\)/],
  ['margin', /--part[^]*\(required[^]*--cpu[^]*\(required\)[^]*--clock[^]*\(required/],
  ['mutate', /survivors\s+are\s+expected/],
])('the help of %s says what to expect', (command, text) => {
  expect(cli([command, '--help']).stdout).toMatch(text);
});

test.skipIf(!onPath('iverilog')).each(['SIGINT', 'SIGTERM'] as const)(
  '%s during an RTL run prints the one JSON object',
  async (signal) => {
    file(
      'endless.v',
      `module endless (input [3:0] a, inout [3:0] d, input wr_n);
        reg toggle = 0; always #1 toggle = !toggle;
        initial #1000000 $fclose($fopen("${signal}"));
      endmodule`,
    );
    file('long.vec', 'part 6242\nwait 1h\nread S1\n');
    const args = [CLI, 'run', 'long.vec', '--source', 'endless.v', '--json', '--no-waves'];
    const child = spawn(process.execPath, args, { cwd: dir });
    let stdout = '';
    child.stdout.on('data', (text) => (stdout += text));
    const closed = once(child, 'close');
    try {
      await vi.waitUntil(() => existsSync(join(dir, signal)), { timeout: 20_000 });
    } finally {
      child.kill(signal);
    }
    expect(await closed).toEqual([null, signal]);
    expect(JSON.parse(stdout)).toEqual({ verdict: 'error', error: `interrupted by ${signal}` });
  },
);
