import type { Device } from '../bench/device';
import { selectJobs } from '../suite/levels';
import { isError } from '../bench/outcome';
import { causeLines } from '../report/cause-wording';
import { failuresOf } from '../report/failures';
import { blockedReason } from '../verdict/causes/group';
import type { Report } from '../verdict/report';
import { findingLines } from '../report/wording';
import { Probes } from '../suite/causes/probes';
import type { ScenarioOutcome } from '../suite/run-scenario';
import { runSuite } from '../suite/run-suite';
import { isHang, MOST_HANGS } from '../support/watchdog';
import { checkOptions } from './arguments';
import type { SuiteOptions } from './options';
import { withoutReplays } from './replays';
import { artifactsOf, deviceOf, partOf } from './target';

/** What is used of vitest, which CommonJS cannot load and the caller therefore hands in. */
interface TestRunner {
  describe(name: string, body: () => void): unknown;
  test(name: string, body: (context: { skip(note?: string): void }) => Promise<void>, timeout: number): unknown;
  beforeAll(body: () => Promise<void>, timeout: number): unknown;
  afterAll(body: () => Promise<void>, timeout: number): unknown;
}

/** RTL may be slow, and the bench itself ends a simulator that hangs. */
const NO_TIMEOUT = 0;

/** Placing and waiving findings changes them, and an outcome is judged twice: alone, and with all the others. */
const copyOf = (outcome: ScenarioOutcome): ScenarioOutcome => ({
  ...outcome,
  ...structuredClone({ result: outcome.result, findings: outcome.findings, incidental: outcome.incidental }),
  release: () => undefined,
});

function failureLines(report: Report): string[] {
  const lost = report.findings.filter((finding) => finding.rule === 'simulation' && isError(finding));
  return [
    ...failuresOf(report).flatMap((failure) => [
      ...failure.findings.filter((it) => !lost.includes(it)).flatMap((finding) => findingLines(report, finding)),
      ...(failure.cause ? [failure.title, ...causeLines(report, failure.cause, failure)] : []),
    ]),
    ...lost.flatMap((finding) => findingLines(report, finding)),
  ];
}

/** Registers one vitest test a scenario. Give it the whole module: `import * as vitest from 'vitest'`. */
export function registerSuite(vitest: TestRunner, options: SuiteOptions): void {
  checkOptions('registerSuite', options);
  const part = partOf(options);
  const jobs = selectJobs(part, options, 1);
  const outcomes = new Map<string, ScenarioOutcome>();
  let device: Device;
  let probes: Probes;

  const judge = async (all: readonly ScenarioOutcome[], bare: boolean = false): Promise<Report> => {
    const finished = all.map((outcome) => async () => copyOf(outcome));
    return withoutReplays(await runSuite(finished, { part, device, bare }), options);
  };

  vitest.describe(`${part.name} conformance`, () => {
    vitest.beforeAll(async () => {
      device = await deviceOf(options, part);
      probes = new Probes({ part, device, artifacts: artifactsOf(options) });
    }, NO_TIMEOUT);

    for (const [name, job] of jobs) {
      const run = async (context: { skip(note?: string): void }): Promise<void> => {
        const hangs = [...outcomes.values()].filter(({ result }) => isHang(result.reason)).length;
        if (hangs >= MOST_HANGS) throw new Error(`Not run, because the device has hung ${hangs} times.`);
        const outcome = await job({ part, device, probes, artifacts: artifactsOf(options) });
        outcomes.set(name, outcome);
        outcome.release(outcome.findings.length + outcome.incidental.length > 0);
        const soFar = outcome.result.status === 'fail' ? await judge([...outcomes.values()], true) : undefined;
        const blocker = soFar?.causes?.find(({ blocks }) => blocks.includes(name));
        if (blocker) return context.skip(blockedReason(blocker.title));
        const report = await judge([{ ...outcome, incidental: [] }]);
        const [{ status, reason }] = report.scenarios;
        if (status === 'skipped' || status === 'waived') context.skip(`${status}: ${reason}`);
        else if (status !== 'pass') throw new Error(failureLines(report).join('\n'));
      };
      vitest.test(name, run, NO_TIMEOUT);
    }

    // A hook and not a last test, so that it also runs when tests are filtered by name.
    vitest.afterAll(async () => {
      if (outcomes.size === 0) return;
      const witnesses = await probes.missingWitnesses([...outcomes.values()]);
      for (const witness of witnesses) witness.release(true);
      const report = await judge([...witnesses, ...outcomes.values()]);
      if (report.scenarios.every(({ status }) => status === 'skipped'))
        throw new Error('No scenario could run, so nothing was checked.');
      const hasFailedAsTest = (name: string): boolean => outcomes.get(name)?.findings.some(isError) ?? false;
      const causes = report.causes?.filter(({ scenarios }) => !scenarios.some(hasFailedAsTest)) ?? [];
      if (causes.length === 0) return;
      const lines = failureLines({ ...report, causes });
      throw new Error(['The checkers saw a fault that no failed scenario explains.', ...lines].join('\n'));
    }, NO_TIMEOUT);
  });
}
