import type { Part } from '../../model/parts/part';
import { Waivers } from '../bench/waivers';
import { assembleReport } from '../bench/assemble';
import { runJobs } from '../bench/run-jobs';
import { markIncomplete } from '../verdict/incomplete';
import type { Finding, Report, RuleResult, ScenarioResult } from '../verdict/report';
import { diagnose } from './diagnosis';
import { placeIncidentalFindings } from './incidental';
import { requirementMatrix } from './requirement-matrix';
import { runScenario, type ScenarioOptions, type ScenarioOutcome } from './run-scenario';
import { coveredOn, runsOn, type Scenario } from './scenario';
import { SCENARIOS } from './scenarios';
import { selectFrom, type Selection } from './select';

export type { Selection };

/** Runs something on a fresh device: a scenario, or a batch of random sequences. */
export type Job = (options: ScenarioOptions) => Promise<ScenarioOutcome>;

export interface SuiteOptions extends ScenarioOptions {
  /** How many devices run at once. */
  readonly jobs?: number;
  /** Keeps the waveform and the vector file of passing scenarios too. */
  readonly keepAll?: boolean;
  /** Gets each result as it comes, with its errors that no waiver excuses. */
  readonly onResult?: (result: ScenarioResult, errors: readonly Finding[]) => void;
  /** Ends the run with an incomplete report of the jobs that have finished. Its reason says why. */
  readonly stop?: AbortSignal;
}

export function selectScenarios(part: Part, selection: Selection = {}): Scenario[] {
  const all = SCENARIOS.filter((it) => runsOn(it, part) && (selection.level !== 'quick' || it.level !== 'full'));
  return selectFrom(all, part, selection, (it) => coveredOn(it, part));
}

export const jobOf =
  (it: Scenario): Job =>
  (options) =>
    runScenario(it, options);

export async function runSuite(jobs: readonly Job[], options: SuiteOptions): Promise<Report> {
  const { part, device } = options;
  const waivers = new Waivers(device.traits.waivers);
  const { outcomes, incomplete } = await runJobs(
    jobs.map((job) => () => job(options)),
    {
      parallel: options.jobs,
      stop: options.stop,
      onOutcome: ({ result, findings }) => options.onResult?.(result, waivers.unexcused(findings)),
    },
  );
  placeIncidentalFindings(outcomes, (finding) => waivers.matching(finding).length > 0);
  for (const outcome of outcomes) {
    waivers.apply(outcome);
    outcome.release(options.keepAll === true || outcome.findings.length > 0);
  }
  const report = assembleReport('verify', part, device, outcomes, waivers.results);
  // The host is the bench itself, and what scenarios state is reported by requirement.
  const aboutDevice = ({ rule, side, status }: RuleResult): boolean =>
    rule !== 'expect' && (side === 'device' || (status !== 'off' && status !== 'not checked'));
  report.rules = report.rules.filter(aboutDevice);
  const whole = {
    ...report,
    notes: [...diagnose(report), ...report.notes],
    requirements: requirementMatrix(part, device.traits, report),
  };
  return incomplete ? markIncomplete(whole, incomplete) : whole;
}
