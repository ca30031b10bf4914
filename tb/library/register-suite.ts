import type { Device } from '../bench/device';
import { selectJobs } from '../suite/levels';
import { isError } from '../bench/outcome';
import { failuresOf } from '../report/failures';
import type { Report } from '../verdict/report';
import { commandsFor, findingLines } from '../report/wording';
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
  return failuresOf(report).flatMap(({ title, findings, artifacts }) => [
    ...findings.flatMap((finding) => findingLines(report, finding)),
    `in ${title}`,
    ...commandsFor(artifacts).map((command) => command.join(' ')),
  ]);
}

/** Registers one vitest test a scenario. Give it the whole module: `import * as vitest from 'vitest'`. */
export function registerSuite(vitest: TestRunner, options: SuiteOptions): void {
  checkOptions('registerSuite', options);
  const part = partOf(options);
  const jobs = selectJobs(part, options, 1);
  const outcomes = new Map<string, ScenarioOutcome>();
  let device: Device;

  const judge = async (all: readonly ScenarioOutcome[]): Promise<Report> => {
    const finished = all.map((outcome) => async () => copyOf(outcome));
    return withoutReplays(await runSuite(finished, { part, device }), options);
  };

  vitest.describe(`${part.name} conformance`, () => {
    vitest.beforeAll(async () => {
      device = await deviceOf(options, part);
    }, NO_TIMEOUT);

    for (const [name, job] of jobs) {
      const run = async (context: { skip(note?: string): void }): Promise<void> => {
        const hangs = [...outcomes.values()].filter(({ result }) => isHang(result.reason)).length;
        if (hangs >= MOST_HANGS) throw new Error(`Not run, because the device has hung ${hangs} times.`);
        const outcome = await job({ part, device, artifacts: artifactsOf(options) });
        outcomes.set(name, outcome);
        outcome.release(outcome.findings.length + outcome.incidental.length > 0);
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
      const report = await judge([...outcomes.values()]);
      if (report.scenarios.every(({ status }) => status === 'skipped'))
        throw new Error('No scenario could run, so nothing was checked.');
      const findings = report.findings.filter(
        (finding) =>
          isError(finding) && outcomes.get(finding.scenario!)?.incidental.some(({ rule }) => rule === finding.rule),
      );
      if (findings.length === 0) return;
      const scenarios = report.scenarios.filter(({ name }) => findings.some(({ scenario }) => scenario === name));
      const lines = failureLines({ ...report, scenarios, findings });
      throw new Error(['The checkers saw a fault that no failed scenario explains.', ...lines].join('\n'));
    }, NO_TIMEOUT);
  });
}
