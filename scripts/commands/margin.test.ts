import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../../tb/support/testing/cli';

const { cli, file } = scratch();
const margin = (words: string) => cli(['margin', ...words.split(' ')]);

test('a 2 MHz Z80 fits an RTC-72421', () => {
  const { status, stdout } = margin('--part RTC-72421 --cpu z80 --clock 2MHz --decoder-delay 20ns');
  expect(status).toBe(0);
  expect(stdout).toMatch(/tAR +address valid to \/RD falls +410 +50 +\+360 +TdA\(IORQf\)/);
  expect(stdout).toContain('PASS  tDH binds: 170 ns to spare');
  expect(stdout).toContain('Highest clock with no wait states: 7.692 MHz');
});

test('a 20 MHz Z80 does not', () => {
  const { status, json } = margin('--part RTC-72421 --cpu Z80 --clock 20mhz --json');
  expect(status).toBe(1);
  expect(json()).toMatchObject({ verdict: 'fail', grade: 'Z84C0020', fewestWaitStates: null });
  expect(json().limits).toContainEqual(expect.objectContaining({ rule: 'tAR', cpuNs: 0, slackNs: -50 }));
});

test('an edited copy of a built-in CPU is taken', () => {
  const cpu = margin('--cpu 68000 --grade mc68000-8 --print-cpu').json();
  expect(margin('--part 72421 --cpu 68000 --clock 8MHz').status).toBe(1);
  cpu.grades[0].cycle.tAR.clocks += 0.5;
  cpu.grades[0].cycle.tRD.clocks -= 0.5;
  cpu.grades[0].recovery['read-read'].clocks += 0.5;
  cpu.grades[0].recovery['write-read'].clocks += 0.5;
  file('late-read.json', JSON.stringify(cpu));
  expect(margin('--part 72421 --cpu late-read.json --clock 8MHz').status).toBe(0);
});

test("the manual's CPU file fits, and every value written is read back", () => {
  const [, text] = /```json\s(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/board.md'), 'utf8'))!;
  file('my-cpu.json', text);
  const result = margin('--part MSM6242B --cpu my-cpu.json --clock 8MHz --json').json();
  expect(result).toMatchObject({ faults: [], verdict: 'pass', binding: 'tDH', highestClockHz: 10_526_000 });
});

test.each([
  ['--part 4513 --cpu z80 --clock 4MHz', 'the RTC-4513 has a serial bus'],
  ['--part 72421 --cpu z8 --clock 4MHz', 'unknown CPU "z8"; give a JSON file or one of 8085, '],
  ['--part 72421 --cpu none.json --clock 4MHz', 'none.json: no such file'],
  ['--part 72421 --cpu z80 --clock 4', 'write it like 4MHz'],
  ['--part 72421 --cpu z80 --clock 0MHz', 'is outside'],
  ['--part 72421 --cpu z80', '--clock'],
])('%s is refused', (words, message) => {
  expect(margin(words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
