import type { Part } from '../../model/parts/part';
import { Waivers } from '../bench/waivers';
import { assembleReport } from '../bench/assemble';
import { isError } from '../bench/outcome';
import { type JobsDone, runJobs } from '../bench/run-jobs';
import { isExplained, withCauses } from '../verdict/causes/group';
import { markIncomplete } from '../verdict/incomplete';
import type { Finding, Report, RuleResult, ScenarioResult, Symptom } from '../verdict/report';
import { EarlierFailures } from './causes/earlier-failures';
import { illustrate } from './causes/illustrate';
import { Probes } from './causes/probes';
import { type Diagnose, reportSightings } from './causes/sightings';
import { symptomOf } from './causes/symptom';
import { requirementMatrix } from './requirement-matrix';
import { runScenario, type ScenarioOptions, type ScenarioOutcome } from './run-scenario';
import { coveredOn, runsOn, type Scenario } from './scenario';
import { SCENARIOS } from './scenarios';
import { selectFrom, type Selection } from './select';

export type { Selection };

export interface JobOptions extends ScenarioOptions {
  readonly probes?: Probes;
}

/** Runs something on a fresh device: a scenario, or a batch of random sequences. */
export type Job = (options: JobOptions) => Promise<ScenarioOutcome>;

export interface SuiteOptions extends ScenarioOptions {
  /** How many devices run at once. */
  readonly jobs?: number;
  /** Keeps the waveform and the vector file of passing scenarios too. */
  readonly keepAll?: boolean;
  /** Leaves out the steps and suspects of the causes, for a caller that shows none. */
  readonly bare?: boolean;
  /** Gets each result as it comes, with its errors that no waiver excuses, unless an earlier one explains them. */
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
    options.probes?.run(it, options) ?? runScenario(it, options);

async function runAll(
  jobs: readonly Job[],
  options: SuiteOptions,
  waivers: Waivers,
  diagnose: Diagnose,
): Promise<JobsDone<ScenarioOutcome>> {
  const probes = new Probes(options);
  const earlier = new EarlierFailures(jobs.length);
  const run = (job: Job, index: number) => async (): Promise<ScenarioOutcome> => {
    let errors: Finding[] = [];
    try {
      const outcome = await job({ ...options, probes, blockerOf: (ids) => earlier.blockerOf(index, ids) });
      errors = waivers.unexcused(outcome.findings);
      return outcome;
    } finally {
      earlier.ended(index, errors);
    }
  };
  const told: Symptom[] = [];
  const onOutcome = (outcome: ScenarioOutcome): void => {
    const errors = waivers.unexcused(outcome.findings);
    const symptom = outcome.result.status === 'fail' && errors.length > 0 && diagnose(outcome, errors[0]);
    if (!symptom) return options.onResult?.(outcome.result, errors);
    options.onResult?.({ ...outcome.result, symptom }, isExplained(symptom, told) ? [] : errors);
    told.push(symptom);
  };
  const done = await runJobs(jobs.map(run), { parallel: options.jobs, stop: options.stop, onOutcome });
  return done.incomplete ? done : { outcomes: [...(await probes.missingWitnesses(done.outcomes)), ...done.outcomes] };
}

export async function runSuite(jobs: readonly Job[], options: SuiteOptions): Promise<Report> {
  const { part, device } = options;
  const waivers = new Waivers(device.traits.waivers);
  const diagnose: Diagnose = (outcome, finding) => symptomOf(outcome, finding, part, device);
  const { outcomes, incomplete } = await runAll(jobs, options, waivers, diagnose);
  reportSightings(outcomes, waivers, diagnose);
  for (const outcome of outcomes) {
    waivers.apply(outcome);
    const error = outcome.findings.find(isError);
    if (!error) continue;
    outcome.result.symptom = diagnose(outcome, error);
    if (outcome.incidental.includes(error)) outcome.result.symptom.aside = 'checkers';
  }
  const assembled = assembleReport('verify', part, device, outcomes, waivers.results);
  // The host is the bench itself, and what scenarios state is reported by requirement.
  const aboutDevice = ({ rule, side, status }: RuleResult): boolean =>
    rule !== 'expect' && (side === 'device' || (status !== 'off' && status !== 'not checked'));
  const report = withCauses({
    ...assembled,
    rules: assembled.rules.filter(aboutDevice),
    requirements: requirementMatrix(part, device.traits, assembled),
  });
  const withFindings = new Set(report.findings.map(({ scenario }) => scenario));
  for (const [i, outcome] of outcomes.entries()) {
    outcome.release(options.keepAll === true || withFindings.has(outcome.result.name));
    if (outcome.result.artifacts) report.scenarios[i].artifacts = outcome.result.artifacts;
  }
  if (!options.bare) await illustrate(report, outcomes, options);
  return incomplete ? markIncomplete(report, incomplete) : report;
}
