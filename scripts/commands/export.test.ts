import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../tb/support/testing/cli';

const { dir, file, cli } = scratch();

test('exported vectors can be run', () => {
  const exported = cli(['export', 'vectors', '--part', '72423', '--only', 'CAL-5', '--only', 'ale/latches-cs0']);
  expect(exported.stdout).toMatch(
    /^Wrote out.RTC-72423\.vec and out.RTC-72423\.json\.\n\d+ vectors; 1 scenario left out/,
  );
  expect(exported.stdout).toContain('  ale/latches-cs0');
  expect(cli(['run', 'out/RTC-72423.vec', '--json', '--no-waves']).json()).toMatchObject({
    verdict: 'pass',
    part: 'RTC-72423',
  });
});

test('a file with other contents is replaced only with --force', () => {
  const words = ['export', 'checker', '--part', '4513', '--out', '.'];
  const path = join(dir, 'rtc_4513_timing.v');
  expect([cli(words).status, cli(words).status]).toEqual([0, 0]);
  writeFileSync(path, '// mine');
  expect(cli(words)).toMatchObject({ status: 2, stderr: expect.stringContaining('rtc_4513_timing.v exists') });
  expect(readFileSync(path, 'utf8')).toBe('// mine');
  expect(cli([...words, '--force']).status).toBe(0);
  expect(readFileSync(path, 'utf8')).toContain('module rtc_4513_timing');
});

test.each([
  [['export'], 'Usage: rtc-tb export'],
  [['export', 'vectors'], '--part'],
  [['export', 'checker', '--part', '9999'], 'unknown part "9999"'],
  [['export', 'checker', '--part', '4513', '--out', file('plain', '')], 'plain: is a file, not a folder'],
  [['export', 'vectors', '--part', '72421', '--only', 'ale'], 'there is no vector to write'],
  [['export', 'testbench', '--part', '72421'], "give the clone's sources"],
])('%j is refused', (words, message) => {
  expect(cli(words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
