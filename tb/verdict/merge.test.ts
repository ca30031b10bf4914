import { expect, test } from 'vitest';
import { mergeReports } from './merge';
import type { Report, RequirementStatus, RuleResult } from './report';
import { report, scenario, SHORT_WRITE } from './testing/samples';

/** Numbers the shards in the order given, unless they say otherwise. */
const merge = (...shards: Partial<Report>[]) =>
  mergeReports(
    shards.map((fields, i) => ({
      file: `${i + 1}.json`,
      report: report({ shard: { index: i + 1, count: shards.length }, scenarios: [scenario(`s${i + 1}`)], ...fields }),
    })),
  );

test('scenarios come in shard order, and totals are exact', () => {
  const merged = merge(
    { shard: { index: 2, count: 2 }, simulatedNs: '3155760000000000001', notes: ['same'], findings: [SHORT_WRITE] },
    { shard: { index: 1, count: 2 }, simulatedNs: '2', notes: ['same', 'other'] },
  );
  expect(merged.scenarios.map(({ name }) => name)).toEqual(['s2', 's1']);
  expect(merged).toMatchObject({
    shard: undefined,
    transactions: 2408,
    simulatedNs: '3155760000000000003',
    notes: ['same', 'other'],
    findings: [SHORT_WRITE],
  });
});

test.each<[RequirementStatus, RequirementStatus, RequirementStatus]>([
  ['not tested', 'passed', 'passed'],
  ['passed', 'failed', 'failed'],
  ['passed', 'waived', 'waived'],
  ['failed', 'waived', 'failed'],
  ['not applicable', 'passed', 'passed'],
  ['not tested', 'not applicable', 'not applicable'],
])('a requirement that is %s and %s is %s', (first, second, joined) => {
  const having = (status: RequirementStatus) => ({
    requirements: [{ id: 'A-1', text: '', source: '', status, reason: status }],
  });
  expect(merge(having(first), having(second)).requirements).toEqual(having(joined).requirements);
});

test('a rule takes its worst status and its smallest margin', () => {
  const having = (status: RuleResult['status'], marginNs?: number) => ({
    rules: [{ rule: 'tWW', side: 'host' as const, status, marginNs }],
  });
  expect(merge(having('not checked'), having('passed', 9), having('passed', 0)).rules).toEqual(
    having('passed', 0).rules,
  );
  expect(merge(having('passed', 5), having('failed', -1)).rules).toEqual(having('failed', -1).rules);
  expect(merge(having('not checked'), having('not checked')).rules).toEqual(having('not checked').rules);
});

test('a bin is missed, and a waiver stale, only if it is so in every shard', () => {
  const having = (missed: string[], matched: number) => ({
    coverage: [{ name: 'months', bins: 12, missed }],
    waivers: [
      { match: 'a', reason: 'r', matched },
      { match: 'b', reason: 'r', matched: 0 },
    ],
  });
  expect(merge(having(['April', 'May'], 0), having(['May', 'June'], 2))).toMatchObject(having(['May'], 2));
});

test('the verdict is the worst one, but a shard with nothing to run does not count', () => {
  const broken = { verdict: 'error' as const, scenarios: [scenario('x', { status: 'error' })] };
  const idle = { verdict: 'error' as const, scenarios: [scenario('x', { status: 'skipped' })] };
  const verdicts = [
    merge({}, {}),
    merge(broken, { verdict: 'fail' }),
    merge({}, broken),
    merge({}, idle),
    merge(idle, idle),
  ];
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(['pass', 'fail', 'error', 'pass', 'error']);
});

test.each<[Partial<Report>[], string]>([
  [[{}, { part: 'MSM6242B' }], '2.json: its part is MSM6242B, but in 1.json it is RTC-72421'],
  [[{}, { subject: 'other.v' }], '2.json: its device is other.v, but in 1.json it is clone.v'],
  [[{ seed: 1 }, { seed: 2 }], '2.json: its seed is 2, but in 1.json it is 1'],
  [[{}, { shard: { index: 2, count: 3 } }], '2.json: its number of shards is 3, but in 1.json it is 2'],
  [[{}, { shard: { index: 1, count: 2 } }], '2.json: shard 1/2 is in 1.json already'],
  [[{ shard: undefined }, { shard: undefined }], '2.json: the whole run, made without --shard, is in 1.json already'],
  [[{ shard: { index: 2, count: 3 } }], 'no report of shard 1/3, 3/3 was given'],
  [[{ shard: { index: 1, count: 1e9 } }], '11/1000000000 and 999999989 more was given'],
])('refuses %j', (shards, message) => {
  expect(() => merge(...shards)).toThrow(message);
});
