import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/testing/cli';
import type { Report } from '../verdict/report';

const { cli } = scratch();
const FOLDER = join(__dirname, 'testing/legal');
const CLONES = readdirSync(FOLDER).filter((name) => name.endsWith('.json'));

// All of `deep` takes a minute or two for each; see docs/proof.md.
test.each(CLONES)('%s passes full and a sample of deep', (name) => {
  const only = [
    '+([a-z])-+([0-9])',
    name === 'fifty.json' ? 'deep/controls/with-a-kept-carry' : 'deep/races/half-minute',
  ].flatMap((glob) => ['--only', glob]);
  const { verdict, findings, subject } = cli([
    'verify',
    '--dut',
    join(FOLDER, name),
    ...only,
    '--json',
    '--no-waves',
  ]).json() as Report;
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect([verdict, subject]).toEqual(['pass', `${name} in the built-in engine`]);
});
