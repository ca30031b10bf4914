import { expect, test } from 'vitest';
import { scratch } from '../../tb/support/testing/cli';

const { cli } = scratch();
const drift = (words: string) => cli(['drift', ...words.split(' ')]);

test('65 °C costs 56 ppm, and 11.574 ppm is a second a day', () => {
  const result = drift('--part RTC-72421 --temp 65 --json').json();
  expect(result.typicalPpm).toBe(-56);
  expect(result.typicalSecondsPerDay).toBeCloseTo(-56 / 11.574, 3);
});

test('a negative temperature outside the range gives a figure and a warning', () => {
  const { status, stdout } = drift('--part 72421 --temp -15 --vdd 3V --years 1');
  expect(status).toBe(0);
  expect(stdout).toMatch(/total, ppm +-56 +-146 /);
  expect(stdout).toContain('warning: -15 °C is outside');
});

test("--tolerance describes the board's crystal", () => {
  expect(drift('--part 6242 --temp 25 --tolerance 20ppm --json').json().worstCasePpm.max).toBe(20);
});

test('220 mAh at 2.5 uA lasts 88,000 hours', () => {
  expect(drift('--part 4513 --temp 25 --battery 0.22Ah').stdout).toMatch(/typical +10.0 years.*\n.* 5.0 years at 5 uA/);
});

test.each([
  ['--temp 65F', '--temp: cannot read "65F"'],
  ['--temp 25 --battery 220', 'write it like 220mAh'],
  ['--temp 25 --years -1', '--years: "-1" is outside 0 to 1000 years'],
])('%s is refused', (words, message) => {
  expect(drift(`--part 72421 ${words}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
