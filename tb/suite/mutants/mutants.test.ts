import { describe, expect, test } from 'vitest';
import { hunt, mutantDevice, MUTANTS, mutantsOf } from '.';
import { findPart } from '../../../model/parts';
import { runVector } from '../../bench/run-vectors';
import { formatVector } from '../../vector/format';
import { VectorFile } from '../../vector/vector-file';
import { findRequirement, requirementsOf } from '../requirements';
import { warningOn } from '../requirements/requirement';
import { runScenario } from '../run-scenario';
import { SCENARIOS } from '../scenarios';

test('there are at least 100', () => expect(MUTANTS.length).toBeGreaterThanOrEqual(100));

describe.each(['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'].map(findPart))('$name', (part) => {
  test('every requirement has a mutant', () => {
    const broken = new Set(mutantsOf(part).map(({ breaks }) => breaks));
    expect(
      requirementsOf(part)
        .map(({ id }) => id)
        .filter((id) => !broken.has(id)),
    ).toEqual([]);
  });

  test('each is caught, and the replay of the catch fails or warns too', async () => {
    for (const mutant of mutantsOf(part)) {
      const { caughtBy } = await hunt(part, mutant);
      expect(caughtBy, mutant.name).toBeDefined();
      const device = mutantDevice(part, mutant);
      const { steps } = await runScenario(
        SCENARIOS.find(({ name }) => name === caughtBy)!,
        { part, device },
      );
      const replay = await runVector(new VectorFile('replay.vec', undefined, [formatVector(part, steps)]), { device });
      const warns = warningOn(findRequirement(mutant.breaks), part) !== undefined;
      expect(replay.result.status, mutant.name).toBe(warns ? 'pass' : 'fail');
      if (warns)
        expect(replay.findings, mutant.name).toContainEqual(
          expect.objectContaining({ rule: 'expect', severity: 'warning' }),
        );
    }
  });

  test('a chip with no fault survives the hunt', async () => {
    expect((await hunt(part, { breaks: 'REG-1', name: 'nothing is wrong' }, 'quick')).status).toBe('survived');
  });
});
