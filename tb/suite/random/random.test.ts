import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Chip } from '../../../model/chip';
import { findPart } from '../../../model/parts';
import * as R from '../../../model/parts/registers';
import { scratch } from '../../support/testing/cli';
import { modelDevice } from '../../bench/model-device';
import { runVector } from '../../bench/run-vectors';
import { VectorFile } from '../../vector/vector-file';
import { after } from '../mutants/mutant';
import { runSuite } from '../run-suite';
import { randomJobs } from './jobs';

const { dir } = scratch();

test.each(['RTC-72421', 'RTC-4513'].map(findPart))(
  '$name: a write that disturbs another register only at two values is found and shrunk',
  async (part) => {
    const alter = ({ core }: Chip) =>
      after(core, 'writeDigit', (address, value) => {
        if (address === R.Y1 && value === 7 && core.timebase.calendar.digits[R.MI10] === 4)
          core.timebase.calendar.digits[R.S1] ^= 4;
      });
    const device = modelDevice(part, { alter });
    const report = await runSuite(randomJobs(50, 1), { part, device, artifacts: { dir, waves: false } });
    expect(report.findings).toMatchObject([{ rule: 'read-value', severity: 'error' }]);

    const path = report.scenarios[0].artifacts!.vec!;
    expect(
      readFileSync(path, 'utf8').split('end of the initialisation\n')[1].trim().split('\n').length,
    ).toBeLessThanOrEqual(10);
    expect((await runVector(new VectorFile(path), { device })).result.status).toBe('fail');
    expect((await runVector(new VectorFile(path), { device: modelDevice(part) })).result.status).toBe('pass');
  },
);

test.each<[string, (chip: Chip) => void]>([
  [
    'a write to CE that disturbs W',
    ({ core }) =>
      after(
        core,
        'writeE',
        (value) => value === 5 && core.timebase.calendar.digits[R.Y1] === 6 && core.digits.write(R.W, 7),
      ),
  ],
  [
    'a day carry that goes wrong',
    ({
      core: {
        timebase: { calendar },
      },
    }) =>
      after(
        calendar,
        'addDays',
        () => calendar.digits[R.Y1] === 5 && calendar.digits[R.D1] === 4 && (calendar.digits[R.W] ^= 1),
      ),
  ],
])('%s only at two values is found with the few seconds that RTL gets', async (_, alter) => {
  const part = findPart('72421');
  const model = modelDevice(part, { alter });
  const device = {
    ...model,
    traits: { ...model.traits, has: new Set([...model.traits.has].filter((it) => it !== 'analog')) },
  };
  const report = await runSuite(randomJobs(150, 1), { part, device });
  expect(report.findings[0]).toMatchObject({ rule: 'read-value' });
  expect(Number(report.simulatedNs) / 1e9).toBeLessThan(60);
});

test('a seed fixes the sequences', async () => {
  const part = findPart('6242');
  const length = async (seed: number) =>
    (await runSuite(randomJobs(3, seed), { part, device: modelDevice(part) })).simulatedNs;
  expect(await length(5)).toBe(await length(5));
  expect(await length(5)).not.toBe(await length(6));
});
