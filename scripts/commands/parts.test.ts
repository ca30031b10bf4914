import { expect, test } from 'vitest';
import { scratch } from '../../tb/support/testing/cli';

const { cli } = scratch();
const NAMES = ['MSM6242B', 'MSM62X42B', 'RTC-62421', 'RTC-62423', 'RTC-72421', 'RTC-72423', 'RTC-4513'];

test('lists every part', () => {
  const rows = cli(['parts']).stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(' ')[0])).toEqual(NAMES);
  expect(cli(['parts', '--json']).json().parts).toMatchObject(NAMES.map((name) => ({ name })));
});

test("shows one part with the datasheet's own symbols, narrowed by its grade", () => {
  const { status, stdout } = cli(['parts', 'rtc 72421a']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/5 +A1 +14 +D0/);
  expect(stdout).toMatch(/tAS +tsu\(A-ALE\) +address valid +ALE falls +50/);
  expect(stdout).toMatch(/VIH2 .* CS1 +0.8 VDD min/);
  expect(stdout).toMatch(/Tolerance at 25 °C +±10 ppm/);
  expect(stdout).toMatch(/clear the divider +down to 1\/256 s/);
});

test('the MSM6242B has its own supply figures and promises nothing of a crystal', () => {
  const part = cli(['parts', '6242', '--json']).json();
  expect(part.supply).toMatchObject({ operatingVolts: { min: 4, max: 6 }, currents: [{ maxUa: 10 }, { maxUa: 30 }] });
  expect(part.pinout.SOP24).toContainEqual({ pin: 22, signal: 'XT' });
  expect(part.limits).toContainEqual(expect.objectContaining({ rule: 'tDS', symbol: 'tDS', ns: 100, bound: 'min' }));
  expect(part.dcLimits).toContainEqual(expect.objectContaining({ symbol: 'VIH1', value: 2.2, unit: 'V' }));
  expect(cli(['parts', '6242']).stdout).not.toContain('ppm');
});

test('an unknown name gets the list', () => {
  const { status, stderr } = cli(['parts', 'DS1302']);
  expect(status).toBe(2);
  expect(stderr).toContain(NAMES.join(', '));
});
