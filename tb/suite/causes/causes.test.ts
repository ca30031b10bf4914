import { describe, expect, test } from 'vitest';
import { findPart } from '../../../model/parts';
import * as R from '../../../model/parts/registers';
import { modelDevice, type ModelOptions } from '../../bench/model-device';
import { githubAnnotations } from '../../report/annotations';
import { htmlReport } from '../../report/html/page';
import { junitReport } from '../../report/junit';
import { terminalReport } from '../../report/terminal';
import { mergeReports } from '../../verdict/merge';
import type { Report } from '../../verdict/report';
import { mutantDevice, mutantsOf } from '../mutants';
import { ALWAYS, REQUIREMENTS } from '../requirements';
import { blocked } from '../run-scenario';
import { type Job, jobOf, runSuite, selectScenarios } from '../run-suite';
import { subjectOf } from './subjects';

const part = findPart('6242');
const jobsOf = (...only: string[]) => selectScenarios(part, { level: 'quick', only }).map(jobOf);
const mutant = (name: string) =>
  mutantDevice(
    part,
    mutantsOf(part).find((it) => it.name === name)!,
  );
const altered = (alter: ModelOptions['alter']) => modelDevice(part, { alter });
const titles = ({ causes = [] }: Report) => causes.map(({ title }) => title);
const statusOf = (report: Report, id: string) => report.requirements.find((it) => it.id === id)?.status;

/** H1 reads 4 and H10 reads 2 in the hour after midnight; with `unlessAdjusted`, not if ADJ made the carry. */
const lateMidnight = (unlessAdjusted: boolean) =>
  altered(({ core }) => {
    const [read, write] = [core.read.bind(core), core.write.bind(core)];
    let [wasLate, adjusted] = [false, false];
    core.write = (address, value) => {
      if (address === R.H10) [wasLate, adjusted] = [value === 2 || value === (R.PM | 1), false];
      if (address === R.CD && value & R.ADJ) adjusted = true;
      write(address, value);
    };
    core.read = (address) => {
      const isWrong = wasLate && !(adjusted && unlessAdjusted) && read(R.MI10) === 0 && [0, 1].includes(read(R.H10));
      const isMidnight = isWrong && (read(R.H1) === 0 || read(R.H10) === 1);
      return isMidnight && address === R.H1 ? 4 : isMidnight && address === R.H10 ? 2 : read(address);
    };
  });

test('every requirement has a subject', () => {
  expect(REQUIREMENTS.filter(({ id }) => !subjectOf(id)).map(({ id }) => id)).toEqual([ALWAYS]);
});

describe('a wrong midnight', () => {
  const run = (jobs: Job[], unlessAdjusted = false) => runSuite(jobs, { part, device: lateMidnight(unlessAdjusted) });

  test('is the one cause, also if only the calendar was asked for, which it blocks', async () => {
    const report = await run(jobsOf('calendar/february-ends', 'calendar/leap-day'));
    const title = '23:59:59 becomes 24:00:00';
    expect(report.causes).toMatchObject([
      { title, scenarios: ['hours/24-hour-midnight'], blocks: ['calendar/february-ends', 'calendar/leap-day'] },
    ]);
    expect(report.causes![0].account).toMatch(/^set 24-06-15 23:59:59; 1\.01 s later it is 24-06-16 24:00:00, not /);
    expect(report.scenarios.slice(1)).toMatchObject(Array(2).fill({ status: 'skipped', blockedBy: title }));
    expect(report.findings.map(({ requirement }) => requirement)).toEqual(['HOUR-1']);
    expect(['HOUR-1', 'CAL-4'].map((id) => statusOf(report, id))).toEqual(['failed', 'not tested']);
  });

  test('hides nothing where ADJ can end the day', async () => {
    const report = await run(jobsOf('calendar/february-ends'), true);
    expect([report.verdict, titles(report)]).toEqual(['fail', ['23:59:59 becomes 24:00:00']]);
    expect(statusOf(report, 'CAL-4')).toBe('passed');
  });

  test('is told once in every form, on the first suspect', async () => {
    const report = await run(jobsOf('calendar/february-ends'));
    report.causes![0].suspects = [{ file: 'rtl/clock.v', line: 88, text: 'h <= h + 1; // <b>', why: 'wrote H1 = 4' }];
    const text = terminalReport(report, { colour: false });
    expect(text).toMatch(/^FAULT 1 of 1 {2}23:59:59 becomes 24:00:00\n/);
    expect(text).toContain('rtl/clock.v:88  h <= h + 1; // <b>  wrote H1 = 4');
    expect(text).toContain('keeps 1 from being judged (calendar)');
    expect(githubAnnotations(report)).toMatch(/^::error file=rtl\/clock.v,line=88,title=23%3A59%3A59 [^\n]*\n$/);
    expect(junitReport(report)).toMatch(/<failure message="23:59:59 becomes[^]*<skipped message="blocked by /);
    const page = htmlReport(report, '.');
    expect(page).toMatch(/Calendar<\/b><span class="badge doubtful">blocked/);
    expect(page).toContain('read S1 0 ');
    expect(page).not.toContain('// <b>');
  });
});

test('where digits are taken only under HOLD, that is the cause, and the rest is judged under HOLD', async () => {
  const device = altered(({ core }) => {
    const write = core.write.bind(core);
    core.write = (address, value) => void ((address >= R.CD || core.read(R.CD) & R.HOLD) && write(address, value));
  });
  const report = await runSuite(jobsOf('registers', 'minutes', 'adjust'), { part, device });
  expect(titles(report)).toEqual(['Digits are taken only under HOLD']);
  expect(['CNT-2', 'ADJ-2'].map((id) => statusOf(report, id))).toEqual(['passed', 'passed']);
});

test.each<[string, ModelOptions, RegExp]>([
  ['fast', { freedoms: { crystalPpm: 3e6 } }, /^A second takes 2[45]\d ms$/],
  ['slow', { freedoms: { crystalPpm: -5e5 } }, /^A second takes (1\.99|2\.0[01]) s$/],
  ['nearly still', { freedoms: { crystalPpm: -9.9e5 } }, /^The clock does not count$/],
  ['unreadable', { alter: ({ core }) => void (core.read = () => 0) }, /^The digits do not read back as written$/],
])('a clock that is %s has one cause', async (_, options, title) => {
  const report = await runSuite(jobsOf(), { part, device: modelDevice(part, options) });
  expect(titles(report)).toEqual([expect.stringMatching(title)]);
});

test('a carry that comes too soon is measured', async () => {
  const device = modelDevice(part, { freedoms: { crystalPpm: 1000 } });
  const jobs = selectScenarios(part, { only: ['reset/clears-the-fraction'] }).map(jobOf);
  const { causes } = await runSuite(jobs, { part, device });
  // 1,000 ppm is 1 ms a second, and the carry that is timed is the second one.
  expect(causes![0].account).toMatch(/a second after RESET came early, and so did the next, by (1\.9|2\.[01])\d ms/);
});

test.each([
  ['HOLD is ignored', 'HOLD is ignored', 'hold'],
  ['STOP is ignored', 'STOP is ignored', 'stop'],
  ['no year is a leap year', 'No year is a leap year', 'leap-year'],
])('"%s" is one missing feature', async (name, title, feature) => {
  const { causes } = await runSuite(jobsOf(), { part, device: mutant(name) });
  expect(causes).toMatchObject([{ title, omits: [feature] }]);
});

test.each([
  ['reading W clears it', 'Reading changes a register'],
  ['Y10 has three bits', 'Y10=8 reads back as 0'],
  ['ADJ clears an interrupt', 'A write to another bit ends a pending interrupt'],
  ['December is followed by month 00', '99-12-31 becomes 00-00-01'],
])('"%s" is one cause', async (name, title) => {
  expect(titles(await runSuite(jobsOf(), { part, device: mutant(name) }))).toEqual([title]);
});

test('shards merge into the causes of the whole run, which do not depend on the jobs', async () => {
  const [device, jobs] = [mutant('STOP is ignored'), jobsOf('stop', 'irq')];
  const gist = ({ causes, scenarios, requirements }: Report) => ({
    causes: causes?.map(({ title, scenarios, blocks }) => [title, scenarios, blocks.toSorted()]),
    statuses: Object.fromEntries(scenarios.map(({ name, status }) => [name, status])),
    requirements,
  });
  const whole = await runSuite(jobs, { part, device });
  expect(whole.causes![0].blocks.length).toBeGreaterThan(0);
  expect(gist(await runSuite(jobs, { part, device, jobs: 4 }))).toEqual(gist(whole));
  const shards = [0, 1, 2].map(async (i) => {
    const share = jobs.filter((_, n) => n % 3 === i);
    return { file: '', report: { ...(await runSuite(share, { part, device })), shard: { index: i + 1, count: 3 } } };
  });
  expect(gist(mergeReports(await Promise.all(shards)))).toEqual(gist(whole));
});

test('a job that relies on what has failed is blocked by its cause', async () => {
  const answers: (string | undefined)[] = [];
  const later: Job = async ({ blockerOf }) => {
    answers.push(await blockerOf!(['CAL']), await blockerOf!(['HOLD']));
    return blocked('later', [], answers[1]!);
  };
  const report = await runSuite([...jobsOf('hold'), later], { part, device: mutant('HOLD is ignored'), jobs: 4 });
  expect(answers).toEqual([undefined, 'hold/one-carry-is-kept']);
  expect(report.scenarios.at(-1)).toMatchObject({ status: 'skipped', blockedBy: 'HOLD is ignored' });
});

test('a wrong date after ADJ does not hide a fault of ADJ itself', async () => {
  const faults = mutantsOf(part).filter(({ breaks }) => ['CAL-2', 'ADJ-4'].includes(breaks));
  const both = ['CAL-2', 'ADJ-4'].map((id) => faults.find(({ breaks, alter }) => breaks === id && alter)!);
  const device = altered((chip) => both.forEach(({ alter }) => alter!(chip)));
  const only = ['CAL-2', 'adjust/carries-through-every-day', 'adjust/clears-the-fraction'];
  const report = await runSuite(selectScenarios(part, { only }).map(jobOf), { part, device });
  expect(report.scenarios.find(({ name }) => name === only[1])?.blockedBy).toBe(titles(report)[0]);
  expect(titles(report).slice(1)).toEqual(['ADJ does not restart the second']);
});
