import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FAILED_RUN, report, scenario } from '../../tb/verdict/testing/samples';
import { scratch } from '../../tb/support/testing/cli';

const { dir, file, cli } = scratch();
const saved = (name: string, content: unknown) => {
  file(name, JSON.stringify(content));
  return name;
};
const failed = saved('failed.json', FAILED_RUN);

test('joins shards into every form of report', () => {
  const first = saved('1.json', { ...FAILED_RUN, shard: { index: 1, count: 2 } });
  const second = saved(
    '2.json',
    report({ level: 'full', seed: 7, shard: { index: 2, count: 2 }, scenarios: [scenario('b')] }),
  );
  const { status, stdout, stderr } = cli(['merge', second, first, '--out', 'all', '--junit', 'ci/results.xml']);
  const read = (path: string) => readFileSync(join(dir, path), 'utf8');
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/\nFAIL {2}RTC-72421, clone.v, full, seed 7: 2 passed, 2 failed, .*\n$/);
  expect(stdout).not.toContain('\x1b');
  expect(JSON.parse(read('all/report.json')).scenarios).toHaveLength(8);
  expect(read('all/report.html')).toContain('<svg');
  expect(read('all/junit.xml')).toContain('tests="8" failures="2"');
  expect(read('ci/results.xml')).toBe(read('all/junit.xml'));
});

test.each([
  ['pass', 0],
  ['error', 2],
] as const)('a verdict of %s exits %i, and no file is written unasked', (verdict, status) => {
  expect(cli(['merge', saved('one.json', report({ verdict }))]).status).toBe(status);
  expect(existsSync(join(dir, 'out'))).toBe(false);
});

test('annotations go to standard output, except with --json', () => {
  const env = { GITHUB_ACTIONS: 'true' };
  expect(cli(['merge', failed], { env }).stdout).toMatch(/^::error title=calendar\/february-ends::/);
  const { json, stderr } = cli(['merge', failed, '--json'], { env });
  expect(json()).toEqual(FAILED_RUN);
  expect(stderr).toMatch(/^::error title=calendar\/february-ends::/);
});

test('a report that cannot be saved gives one JSON error', () => {
  const { status, json } = cli(['merge', failed, '--json', '--out', failed]);
  expect([status, json().verdict]).toEqual([2, 'error']);
  expect(json().error).toContain('is a file, not a folder');
});

test.each([
  ['{"version":', 'not JSON'],
  ['[]', 'not a report of rtc-tb: the top level'],
  [JSON.stringify({ ...FAILED_RUN, version: 2 }), 'not a report of rtc-tb: version: this release reads only version 1'],
  [
    JSON.stringify(FAILED_RUN).replace('"48210"', '"soon"'),
    'not a report of rtc-tb: findings[1].timeNs: expected whole nanoseconds',
  ],
  ['{"verdict":"error","error":"no simulator"}', 'that run stopped without a report: no simulator'],
])('bad input %# is named', (content, cause) => {
  file('bad.json', content);
  const { status, stderr } = cli(['merge', 'bad.json']);
  expect(status).toBe(2);
  expect(stderr).toContain(`rtc-tb: bad.json: ${cause}`);
});
