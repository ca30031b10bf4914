import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { CLI, scratch } from '../tb/support/testing/cli';
import type { Report } from '../tb/verdict/report';

const { cli, dir, file } = scratch();
const read = (name: string) => readFileSync(join(dir, name), 'utf8');
const module = (name: string, body: string) =>
  file(
    `${name}.v`,
    `module ${name} (input cs1, cs0_n, ale, input [3:0] a, inout [3:0] d, input rd_n, wr_n, output stdp);
      assign stdp = 1'bz;
      ${body}
    endmodule`,
  );

async function interrupt(words: string[], signal: NodeJS.Signals, isReady: (stderr: string) => boolean) {
  const child = spawn(process.execPath, [CLI, ...words, '--json'], { cwd: dir });
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');
  try {
    await vi.waitUntil(() => isReady(stderr), { timeout: 60_000, interval: 10 });
  } finally {
    child.kill(signal);
  }
  expect(await closed).toEqual([null, signal]);
  return JSON.parse(stdout) as Report;
}

test('a failure is printed as it comes, and a signal leaves its reports and replay', async () => {
  module('mute', '');
  const words = ['verify', 'mute.v', '--part', '6242', '--sim', 'icarus', '--random', '9000', '--out', 'cut'];
  const report = await interrupt(words, 'SIGINT', (stderr) => /^FAIL \w+\/\S+ {2}\S/m.test(stderr));
  expect(report).toMatchObject({ verdict: 'fail', incomplete: expect.stringMatching(/^interrupted by SIGINT, with/) });
  expect(report.findings.map(({ rule }) => rule)).not.toContain('simulation');
  expect(JSON.parse(read('cut/report.json'))).toEqual(report);
  expect(read('cut/report.html')).toContain('INCOMPLETE');
  expect(read('cut/junit.xml')).toContain('INCOMPLETE');
  const { vec } = report.scenarios.find(({ status }) => status === 'fail')!.artifacts!;
  expect(cli(['run', vec!, '--source', 'mute.v', '--sim', 'icarus', '--no-waves']).status).toBe(1);
});

test('a long wait on the model is interrupted, and what went well so far is no pass', async () => {
  file('long.vec', 'part 6242\nwrite CF 4\nwrite CE 0\nwrite CD 0\nwait 1000d\nread S1\n');
  const report = await interrupt(['run', 'long.vec'], 'SIGTERM', () => existsSync(join(dir, 'out/long.vcd')));
  expect(report).toMatchObject({ verdict: 'error', transactions: 3, findings: [] });
  expect(report.incomplete).toBe('interrupted by SIGTERM, with 0 of 1 scenario finished');
});

test('a merge with an incomplete shard is incomplete, even if that shard had run nothing', () => {
  const whole: Report = cli(['verify', '--part', '6242', '--only', 'HOLD-2', '--json']).json();
  const cut = { verdict: 'error', incomplete: 'interrupted by SIGINT', scenarios: [] };
  file('1.json', JSON.stringify({ ...whole, shard: { index: 1, count: 2 } }));
  file('2.json', JSON.stringify({ ...whole, shard: { index: 2, count: 2 }, ...cut }));
  const { status, json } = cli(['merge', '1.json', '2.json', '--json']);
  expect([status, json()]).toMatchObject([2, { verdict: 'error', incomplete: 'shard 2/2 interrupted by SIGINT' }]);
  expect((json() as Report).requirements.filter(({ status }) => status === 'passed')).toEqual([]);
});

test('the third hang ends the run', () => {
  module('looping', 'reg flip = 0; always @(negedge wr_n) forever flip = !flip;');
  const words = ['verify', 'looping.v', '--part', '6242', '--sim', 'icarus', '--jobs', '1', '--json'];
  const report: Report = cli(words, { env: { RTC_TB_HANG_SECONDS: '0.3' } }).json();
  expect(report.incomplete).toMatch(/^stopped because the device hung 3 times/);
  expect(report.scenarios.filter(({ status }) => status === 'error')).toHaveLength(3);
});

test('a waiver does not turn a device that never started into a failure', () => {
  module('ending', 'initial #1 $finish;');
  const waivers = [{ match: 'hold/*', reason: 'not built yet' }];
  file('ending.json', JSON.stringify({ version: 1, part: '6242', sources: ['ending.v'], waivers }));
  const only = ['--only', 'hold/one-carry-is-kept', '--only', 'calendar/leap-day'];
  const { status, json } = cli(['verify', '--dut', 'ending.json', '--sim', 'icarus', '--json', ...only]);
  expect((json() as Report).scenarios.map(({ status }) => status).sort()).toEqual(['error', 'waived']);
  expect(status).toBe(2);
});
