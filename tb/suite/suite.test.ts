import { describe, expect, test } from 'vitest';
import { extremeFreedoms, randomFreedoms } from '../../model/core/freedoms';
import { Random } from '../../model/kernel/random';
import { findPart, PARTS } from '../../model/parts';
import type { DeviceTraits } from '../bench/device';
import { modelDevice } from '../bench/model-device';
import { mutantDevice, mutantsOf } from './mutants';
import { randomJobs } from './random/jobs';
import { REQUIREMENTS } from './requirements';
import { jobOf, runSuite, type Selection, selectScenarios } from './run-suite';
import { SCENARIOS } from './scenarios';
import { warningsOf } from './earned-warnings';

/** One part of each datasheet. */
const FAMILIES = ['MSM6242B', 'RTC-62421', 'RTC-72421', 'RTC-4513'];

const verify = (partName: string, device = modelDevice(findPart(partName)), selection: Selection = {}) => {
  const part = findPart(partName);
  return runSuite(selectScenarios(part, selection).map(jobOf), { part, device });
};

function faulty(partName: string, name: string, traits: Partial<DeviceTraits> = {}) {
  const part = findPart(partName);
  const device = mutantDevice(
    part,
    mutantsOf(part).find((mutant) => mutant.name === name)!,
  );
  return { ...device, traits: { ...device.traits, ...traits } };
}

const named = (report: { scenarios: { name: string; status: string }[] }, status: string) =>
  report.scenarios.filter((scenario) => scenario.status === status).map(({ name }) => name);

test('names and ids are unique', () => {
  expect(new Set(SCENARIOS.map(({ name }) => name)).size).toBe(SCENARIOS.length);
  expect(new Set(REQUIREMENTS.map(({ id }) => id)).size).toBe(REQUIREMENTS.length);
});

test.each(PARTS.map(({ name }) => name))(
  'the model of the %s passes, with every requirement tested and every bin hit',
  async (part) => {
    const report = await verify(part);
    expect(report).toMatchObject({ verdict: 'pass', findings: [] });
    expect(report.requirements.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(report.coverage.flatMap(({ missed }) => missed)).toEqual([]);
    for (const { name, covers, checks } of report.scenarios) expect(checks[covers[0]], name).toBeGreaterThan(0);
  },
);

describe.each(FAMILIES)('legal corners of the %s', (name) => {
  const part = findPart(name);
  const corners = [extremeFreedoms(part, 'low'), extremeFreedoms(part, 'high'), randomFreedoms(part, new Random(1))];

  test.each(corners.map((freedoms, i) => [i, freedoms] as const))(
    'corner %i passes within the budgets',
    async (_, freedoms) => {
      for (const [level, seconds] of [
        ['quick', 60],
        ['full', 300],
      ] as const) {
        const report = await verify(name, modelDevice(part, { freedoms }), { level });
        const warned = warningsOf(freedoms);
        expect(report.findings.filter(({ rule, severity }) => severity === 'error' || !warned.includes(rule))).toEqual(
          [],
        );
        expect(Number(report.simulatedNs) / 1e9).toBeLessThanOrEqual(seconds);
      }
    },
  );

  test('random sequences on random corners raise no false alarm', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const device = modelDevice(part, { freedoms: randomFreedoms(part, new Random(seed)) });
      expect(await runSuite(randomJobs(1, seed), { part, device })).toMatchObject({ verdict: 'pass', findings: [] });
    }
  });
});

test('a chip that launches its first bit on the ninth clock passes when the host is told', async () => {
  const device = modelDevice(findPart('4513'), { freedoms: { firstReadEdge: 9 } });
  expect(await verify('4513', device, { level: 'quick' })).toMatchObject({ verdict: 'pass', findings: [] });
});

describe('one fault fails few scenarios', () => {
  test.each([
    ['HOLD is ignored', /^(hold|busy|procedures|standby)\//],
    ['MASK=1 drives STD.P low', /^mask\//],
    ['RESET keeps the fraction', /^(reset|adjust)\//],
    ['STOP is ignored', /^(stop|irq)\//],
    ['BUSY reads 0 without HOLD', /^busy\//],
    ['data comes 1 ns after tRD', /^(bus|ale|standby)\//],
    ['STD.P is push-pull', /^stdp\/pulses-at-64-hz/],
    ['every year is a leap year', /february|overlong|adjust\/carries/],
  ])('%s', async (name, own) => {
    const report = await verify('6242', faulty('6242', name));
    expect(report.verdict).toBe('fail');
    expect(named(report, 'fail').filter((scenario) => !own.test(scenario))).toEqual([]);
  });
});

test('a fault outside the chosen scenarios is still reported, once', async () => {
  const report = await verify('6242', faulty('6242', 'MASK=1 drives STD.P low'), { only: ['calendar'] });
  expect(report.findings).toMatchObject([{ rule: 'stdp-masked', requirement: 'REG-7', severity: 'error' }]);
  expect(report.requirements.find(({ id }) => id === 'MASK-1')?.status).toBe('not tested');
});

test('a waived failure does not fail the run, and a waiver that excuses nothing shows', async () => {
  const waivers = [
    { match: 'cal-8', reason: 'the game never reads W' },
    { match: 'hold/*', reason: 'no longer needed' },
  ];
  const report = await verify('6242', faulty('6242', 'W counts modulo 8', { waivers }), { level: 'quick' });
  expect(report).toMatchObject({ verdict: 'pass', waivers: [{ matched: 1 }, { matched: 0 }] });
  expect(named(report, 'waived')).toEqual(['calendar/weekday-wraps']);
  expect(report.requirements.find(({ id }) => id === 'CAL-8')?.status).toBe('waived');
});

test.each([
  ['HOLD is ignored', 'hold'],
  ['STOP is ignored', 'stop'],
  ['RESET keeps the fraction', 'reset'],
  ['no year is a leap year', 'leap-year'],
  ['always counts 24 hours', '12-hour'],
  ['W counts modulo 8', 'weekday'],
  ['unused bits are stored', 'unused-bits'],
  ['BUSY never clears', 'busy'],
  ['the flag reads 0', 'irq-flag'],
  ['MASK=1 drives STD.P low', 'stdp'],
] as const)('"%s" passes once the device leaves out %s, which shows as not applicable', async (name, feature) => {
  const only = feature === 'reset' ? ['calendar', 'hours', 'reset', 'hold', 'registers'] : [];
  const report = await verify('6242', faulty('6242', name, { omits: new Set([feature]) }), { only });
  expect(report).toMatchObject({ verdict: 'pass', findings: [], omits: [feature] });
  const ids = REQUIREMENTS.filter((requirement) => requirement.feature === feature && !requirement.orFeature).map(
    ({ id }) => id,
  );
  expect(new Set(report.requirements.filter(({ id }) => ids.includes(id)).map(({ status }) => status))).toEqual(
    new Set(['not applicable']),
  );
});

test('a run in which every scenario is skipped has no verdict', async () => {
  const device = modelDevice(findPart('6242'));
  expect((await verify('6242', { ...device, traits: { ...device.traits, accessNs: 1e9 } })).verdict).toBe('error');
});
