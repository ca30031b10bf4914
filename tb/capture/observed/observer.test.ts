import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Freedoms } from '../../../model/core/freedoms';
import { Random } from '../../../model/kernel/random';
import { findPart } from '../../../model/parts';
import { ROOT, scratch } from '../../support/testing/cli';
import { checkCapture, type CheckOptions } from '../check-capture';
import { record, saleaeCsv, sample } from '../testing/analyser';

const { file } = scratch();
const HERTZ = 100e6;

/** Follows docs/real-chip.md, with the model as the chip. */
async function observe(name: string, freedoms: Partial<Freedoms>, options: Partial<CheckOptions> = {}) {
  const part = findPart(name);
  const steps = readFileSync(join(ROOT, `vectors/silicon/${part.bus}.vec`), 'utf8').replace(/#.*/g, '');
  const { log } = await record(part, steps, { contentsSeed: 1, ...freedoms });
  const channels = sample(part, log, { hertz: HERTZ, floats: 'high' }, new Random(1));
  const report = await checkCapture(file('chip.csv', saleaeCsv(channels, HERTZ)), {
    part,
    resolutionAs: 10n ** 10n,
    ...options,
  });
  const of = (subject: string) => report.observed?.find((observation) => observation.subject === subject);
  const expectAround = (subject: string, ns: number, spanNs: number) => {
    const { atLeastNs = 0, atMostNs = Infinity } = of(subject) ?? {};
    const isRight = atLeastNs <= ns && ns <= atMostNs && atMostNs - atLeastNs <= spanNs;
    expect(isRight, `${subject} is ${ns} ns, and was seen as ${atLeastNs} to ${atMostNs}`).toBe(true);
  };
  return { report, of, expectAround };
}

test.each([
  ['MSM6242B', { busyNs: 190_000, adjustNs: 125_000, flagTailNs: 1_953_125, readDelayNs: 115, floatDelayNs: 100 }],
  ['RTC-62421', { busyNs: 122_000, adjustNs: 61_000, flagTailNs: 0, readDelayNs: 44, floatDelayNs: 20 }],
  ['RTC-72421', { busyNs: 70_000, adjustNs: 30_000, flagTailNs: 900_000, readDelayNs: 77, floatDelayNs: 55 }],
])('a %s shows its own lengths', async (name, chip) => {
  const { report, of, expectAround } = await observe(name, chip);
  expect(report.verdict).toBe('pass');
  expectAround('BUSY', chip.busyNs, 135_000);
  expectAround('ADJ', chip.adjustNs, 12_000);
  expectAround('IRQ flag after a pulse', chip.flagTailNs, 202_000);
  expectAround('Output delay', chip.readDelayNs, 20);
  expectAround('Output release', chip.floatDelayNs, chip.floatDelayNs + 20);
  expect([of('Write edge')?.text, of('Impossible digits')?.text]).toEqual([
    'data is taken when /WR rises',
    'Y10 above 9 is kept',
  ]);
});

test('an RTC-4513 shows its own lengths', async () => {
  const chip = { adjustNs: 100_000, flagTailNs: 0, readDelayNs: 180, floatDelayNs: 60 };
  const { report, of, expectAround } = await observe('RTC-4513', chip);
  expect([report.verdict, of('First serial bit')?.text]).toEqual(['pass', expect.stringMatching(/ 8th rise.*frames$/)]);
  expectAround('ADJ', chip.adjustNs, 30_000);
  expectAround('IRQ flag after a pulse', 0, 450_000);
  expectAround('Output delay', chip.readDelayNs, 20);
  expectAround('Output release', chip.floatDelayNs, 80);
});

test('one that launches on the ninth rise is told which flag it needs', async () => {
  const { of } = await observe('RTC-4513', { firstReadEdge: 9 });
  expect(of('First serial bit')?.text).toMatch(/ 9th rise.*--first-read-edge 9$/);
  const again = await observe('RTC-4513', { firstReadEdge: 9 }, { firstReadEdge: 9 });
  expect([again.report.verdict, again.of('First serial bit')?.text]).toEqual([
    'pass',
    expect.stringMatching(/frames$/),
  ]);
});
