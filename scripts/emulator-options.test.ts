import { describe, expect, test } from 'vitest';
import { buildExample } from '../tb/support/testing/c-program';
import { onPath, scratch } from '../tb/support/testing/cli';
import type { Report } from '../tb/verdict/report';

const { cli, dir, file } = scratch();
const verify = (flags: string, ...command: string[]) =>
  cli(['verify', '--part', '6242', '--json', ...flags.split(' '), '--', ...command]);

describe.skipIf(!onPath('cc'))('the C emulator', () => {
  const emulator = (...macros: string[]) => buildExample(dir, ['c-emulator/emu6242.c'], ...macros);

  test('passes the suite, STD.P and CS1 included', () => {
    const { verdict, findings, requirements }: Report = verify('--level quick', emulator()).json();
    const passed = requirements.filter(({ status }) => status === 'passed').map(({ id }) => id);
    expect([verdict, findings]).toEqual(['pass', []]);
    expect(passed).toEqual(expect.arrayContaining(['CAL-5', 'STDP-5', 'CS-2']));
  });

  test.each([
    ['LEAP_YEAR', 'calendar/february-ends', 'CAL-4'],
    ['HOLD_DROPS_CARRY', 'hold/one-carry-is-kept', 'HOLD-2'],
  ])('with FAULT_%s fails, and so does its replay until it is mended', (fault, only, requirement) => {
    const { findings, scenarios }: Report = verify(`--only ${only} --latency 1us`, emulator(`FAULT_${fault}`)).json();
    const replay = scenarios[0].artifacts!.replay!.slice(1);
    expect(findings[0].requirement).toBe(requirement);
    expect(replay).toContain('--latency');
    expect(cli(replay).status).toBe(1);
    expect(cli([...replay.slice(0, -1), emulator()]).status).toBe(0);
  });

  test('is not held to what it leaves out', () => {
    const report: Report = verify(
      '--only hold --only calendar/leap-day --omit hold',
      emulator('FAULT_HOLD_DROPS_CARRY'),
    ).json();
    expect([report.verdict, report.omits]).toEqual(['pass', ['hold']]);
  });
});

test.each([
  ['exit 3', 'during "power-on" it ended with status 3'],
  [
    'read x; echo ready; while read x; do case $x in r*) echo 10;; esac; done',
    'it printed "10": the answer is one hex digit',
  ],
])('the emulator "%s" gets exit 2 and its line', (code, message) => {
  const { status, stderr } = verify('--only calendar/leap-day', 'sh', file('emulator.sh', code));
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('-- still ends the flags before a file', () => {
  file('-odd.vec', 'write CF 4\nread CF 4\n');
  expect(cli(['run', '--part', '72421', '--no-waves', '--', '-odd.vec']).status).toBe(0);
  expect(cli(['verify', '--part', '72421', '--', 'absent.v']).stderr).not.toContain('could not be started');
});
