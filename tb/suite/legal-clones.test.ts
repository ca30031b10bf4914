import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';

const { cli } = scratch();
const FOLDER = join(__dirname, 'testing/legal');
const CLONES = readdirSync(FOLDER).filter((name) => name.endsWith('.json'));

/** All of `deep` takes minutes for each, and these two are slow even at `full`. */
const SLOW = ['async.json', 'shift.json'];
const FULL_AND_A_SWEEP = ['--only', '+([a-z])-+([0-9])', '--only', 'deep/races/half-minute'];

test.each(CLONES)('%s passes', (name) => {
  const flags = ['--dut', join(FOLDER, name), ...(SLOW.includes(name) ? ['--level', 'quick'] : FULL_AND_A_SWEEP)];
  const { verdict, findings, subject } = cli(['verify', ...flags, '--json', '--no-waves']).json() as Report;
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect([verdict, subject]).toEqual(['pass', `${name} in the built-in engine`]);
});

test('a clone that reads a frame from a copy of the time passes the sweeps that pause in a frame', () => {
  const only = ['deep/controls/chains-1', 'deep/races/day'].flatMap((name) => ['--only', name]);
  const { verdict, findings } = cli([
    'verify',
    '--dut',
    join(FOLDER, 'nibble.json'),
    ...only,
    '--json',
    '--no-waves',
  ]).json();
  expect([verdict, findings]).toEqual(['pass', []]);
});
