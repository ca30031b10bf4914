import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../tb/support/testing/cli';

const { cli, file, dir } = scratch();

describe('verify', () => {
  test('prints one JSON object in the shape of the contract', () => {
    const run = cli(['verify', '--part', 'rtc 72421b', '--level', 'quick', '--json']);
    expect(run).toMatchObject({ status: 0, stderr: '' });
    expect(run.json()).toMatchObject({ verdict: 'pass', part: 'RTC-72421', findings: [] });
    expect(run.json().scenarios).toContainEqual(
      expect.objectContaining({ name: 'hold/one-carry-is-kept', status: 'pass' }),
    );
    expect(existsSync(join(dir, 'out'))).toBe(false);
  });

  test('shards share out the scenarios and the random sequences', () => {
    const names = (...flags: string[]) =>
      cli(['verify', '--part', '4513', '--only', 'c*', '--random', '2', '--json', ...flags])
        .json()
        .scenarios.map(({ name }: { name: string }) => name);
    expect([1, 2, 3].flatMap((i) => names('--shard', `${i}/3`)).sort()).toEqual(names().sort());
    expect(names()).toContain('random/1-2');
  });

  test('--keep-all leaves a replay that passes', () => {
    expect(cli(['verify', '--part', '6242', '--only', 'HOLD-5', '--keep-all', '--out', 'kept']).status).toBe(0);
    expect(cli(['run', 'kept/hold-kept-carry-adds-to-a-write.vec', '--no-waves']).status).toBe(0);
  });
});

describe('run', () => {
  test('a violation gives rule, side, time, value and limit, and a waveform', () => {
    file('short.vec', 'part 72421\ntiming tWW 119\nwrite Y1 5\n');
    const run = cli(['run', 'short.vec', '--json', '--out', 'o']);
    expect(run.status).toBe(1);
    // 100 ns of idle bus, 50 ns of address set-up, and the strobe.
    expect(run.json().findings).toMatchObject([
      { rule: 'tWW', severity: 'error', side: 'host', timeNs: '269', measuredNs: 119, limitNs: 120 },
    ]);
    expect(readFileSync(join(dir, 'o/short.gtkw'), 'utf8')).toContain('short.vcd');
  });

  test('a wrong value names its line, and a warning alone passes unless --strict', () => {
    file('wrong.vec', 'part 6242\nwrite CF 6\nwrite Y1 5 2\nread Y1 5 3\n');
    expect(cli(['run', 'wrong.vec', '--json']).json().findings).toMatchObject([
      { rule: 'expect', line: 4, message: 'read Y10 = 2, expected 3' },
    ]);
    file('test.vec', 'part 6242\nwrite CF 8\n');
    expect(
      [[], ['--strict'], ['--strict', '--off', 'TEST-mode']].map((flags) => cli(['run', 'test.vec', ...flags]).status),
    ).toEqual([0, 1, 0]);
  });

  test('a file that checks nothing does not pass', () => {
    expect(cli(['run', file('idle.vec', 'part 6242\nwait 1s\n')]).status).toBe(2);
  });
});

test('mutate names the scenario that caught each mutant, and fails if one survives', () => {
  const full = cli(['mutate', '--part', '72421']);
  expect(full.status).toBe(0);
  expect(full.stdout).toMatch(/caught +HOLD-2 +no carry is kept +hold\/one-carry-is-kept/);
  const quick = cli(['mutate', '--part', '72421', '--level', 'quick', '--json']);
  expect(quick.status).toBe(1);
  expect(quick.json().mutants).toContainEqual({ name: 'BUSY lasts 195 us', breaks: 'BUSY-4', status: 'survived' });
});

test.each([
  [['verify'], 'give the chip with --part'],
  [['verify', '--part', '72422'], 'the parts are MSM6242B'],
  [['verify', '--part', '6242', '--only', 'hold/one-cary-is-kept'], 'did you mean "hold/one-carry-is-kept"'],
  [['verify', '--part', '6242', '--shard', '3/2'], 'I from 1 to N'],
  [['verify', '--part', '6242', '--jobs', '0'], 'whole number from 1'],
  [['verify', '--part', '6242', '--sim', 'icarus'], '--sim is for RTL'],
  [['verify', '--part', '6242', 'missing.v'], 'missing.v: no such file'],
  [['run', 'missing.vec'], 'missing.vec: no such file'],
  [['run', '.'], 'is a folder'],
  [['run', file('bad.vec', 'part 6242\nread S1\nreed S1\n')], 'bad.vec: line 3: "reed"'],
  [['run', file('good.vec', 'part 6242\nread S1\n'), '--off', 'tww2'], 'did you mean "tWW"'],
  [['run', 'good.vec', file('serial.vec', 'part 4513\nread S1\n')], 'run them apart'],
  [['verfy'], 'Did you mean verify'],
])('%j exits 2 with the cause and no stack trace', (args, cause) => {
  const { status, stderr } = cli(args);
  expect({ status, stack: /\n\s+at /.test(stderr) }).toEqual({ status: 2, stack: false });
  expect(stderr).toContain(cause);
});
