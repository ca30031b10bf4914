import fc from 'fast-check';
import { joinCoverageGroups, joinRules } from '../../verdict/merge';
import type { Step } from '../../vector/step';
import { ALWAYS } from '../requirements';
import type { Rtc } from '../rtc';
import { runScenario, type ScenarioOptions, type ScenarioOutcome } from '../run-scenario';
import type { Job } from '../run-suite';
import { type Scenario, scenario } from '../scenario';
import { type Operation, sequences } from './operations';
import { performAll, START_TIME } from './perform';
import { errorsOf, replayShrunk } from './replay-shrunk';

const SEQUENCES_IN_A_JOB = 50;

/** Every sequence starts from the same known state. `onStarted` gets the number of steps that this took. */
function afterStart(name: string, play: (rtc: Rtc) => Promise<void>, onStarted?: (steps: number) => void): Scenario {
  return scenario(name, { covers: [ALWAYS], grainNs: 1_000_000 }, async (rtc) => {
    await rtc.setTime(START_TIME);
    rtc.steps.push({ ...(rtc.steps.pop() as Step), comment: 'end of the initialisation' });
    onStarted?.(rtc.steps.length);
    await play(rtc);
  });
}

/** Plays sequences, each on a fresh device, until one fails. */
export async function runSequences(
  name: string,
  list: readonly (readonly Operation[])[],
  options: ScenarioOptions,
): Promise<ScenarioOutcome> {
  const runs: ScenarioOutcome[] = [];
  for (const operations of list) {
    let startSteps = 0;
    const it = afterStart(
      name,
      (rtc) => performAll(rtc, operations),
      (steps) => (startSteps = steps),
    );
    const outcome = await runScenario(it, { ...options, artifacts: undefined });
    if (outcome.result.status === 'skipped') return outcome;
    const [error] = errorsOf(outcome);
    runs.push({ ...outcome, steps: [] });
    if (!error) continue;
    runs.push(
      await replayShrunk((play) => afterStart(name, play), outcome.steps.slice(startSteps || Infinity), error, options),
    );
    break;
  }
  const last = runs[runs.length - 1];
  const results = runs.map(({ result }) => result);
  Object.assign(last.result, {
    checks: { [ALWAYS]: runs.length },
    transactions: results.reduce((sum, { transactions }) => sum + transactions, 0),
    simulatedNs: String(results.reduce((sum, { simulatedNs }) => sum + BigInt(simulatedNs), 0n)),
    wallSeconds: Math.round(results.reduce((sum, { wallSeconds }) => sum + wallSeconds, 0) * 1000) / 1000,
  });
  return {
    ...last,
    rules: joinRules(runs.flatMap(({ rules }) => rules)),
    coverage: joinCoverageGroups(runs.flatMap(({ coverage }) => coverage)),
  };
}

/** The same seed gives the same sequences, however they are split into shards. */
export function randomJobs(count: number, seed: number): Job[] {
  return Array.from({ length: Math.ceil(count / SEQUENCES_IN_A_JOB) }, (_, index): Job => (options) => {
    const first = index * SEQUENCES_IN_A_JOB;
    const numRuns = Math.min(SEQUENCES_IN_A_JOB, count - first);
    const frugal = !options.device.traits.has.has('analog');
    const list = fc.sample(sequences(frugal), { seed: (Math.imul(seed, 7919) + index) | 0, numRuns, unbiased: true });
    return runSequences(`random/${first + 1}-${first + numRuns}`, list, options);
  });
}
