import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Report } from '../tb/verdict/report';
import { readWithVcdStream } from '../tb/trace/testing/vcd-stream';
import { hasGtkwave, listedTraces, openInGtkwave } from '../tb/trace/write/testing/gtkwave';
import { EXAMPLES, generateWaves } from './generate-waves';
import { CLI, scratch } from '../tb/support/testing/cli';

const { dir } = scratch();
const examples = readdirSync(EXAMPLES).flatMap((name) => /^(.*)\.vec$/.exec(name)?.[1] ?? []);

describe('played afresh', () => {
  let reports: Record<string, Report>;
  beforeAll(() => void (reports = generateWaves([CLI], dir)));

  test('the examples are current; if not, run `npx ts-node scripts/generate-waves.ts`', () => {
    const contents = (folder: string) =>
      readdirSync(folder)
        .filter((name) => !name.endsWith('.vec'))
        .map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
    expect(contents(EXAMPLES)).toEqual(contents(dir));
  });

  test('only the violation has a finding', () => {
    const found = Object.entries(reports).flatMap(([name, { findings }]) => findings.map(({ rule }) => [name, rule]));
    expect(found).toEqual([['violation.vec', 'tWW']]);
    expect(Object.values(reports).filter(({ verdict }) => verdict === 'pass')).toHaveLength(examples.length - 1);
  });
});

test.each(examples)('vcd-stream reads every change of %s', async (name) => {
  const path = join(EXAMPLES, `${name}.vcd`);
  const { changes } = await readWithVcdStream(path);
  expect(changes).toHaveLength(readFileSync(path, 'utf8').match(/^[^#$]/gm)!.length);
});

test.skipIf(!hasGtkwave).each(examples)('GTKWave finds every signal of %s', (name) => {
  const saveFile = join(EXAMPLES, `${name}.gtkw`);
  const { names, values } = openInGtkwave(saveFile);
  expect(names).toEqual(listedTraces(saveFile));
  expect(values.period).toMatch(/^(1\/64 s|second)$/);
});
