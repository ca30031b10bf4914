import type { Part } from '../../../model/parts/part';
import type { Device } from '../../bench/device';
import { joinCoverageGroups, joinRules } from '../../verdict/merge';
import { replayShrunk } from '../random/replay-shrunk';
import { ALWAYS } from '../requirements';
import { blocked, runScenario, type ScenarioOptions, type ScenarioOutcome } from '../run-scenario';
import type { Job, SuiteOptions } from '../run-suite';
import { skipReason } from '../scenario';
import { asScenario, explore } from './explore';
import { canUseThreads, endThreads, exploreInThread } from './pool';
import type { Sweep } from './sweep';
import { sweepsOn } from './sweeps';

const COMBINATIONS = new WeakMap<Device, Set<number>>();

/** Call once, when the run is over. Returns how many combinations the searches have seen. */
export async function finishDeep(device: Device): Promise<number> {
  await endThreads(device);
  return COMBINATIONS.get(device)?.size ?? 0;
}

async function run(
  it: Sweep,
  seed: number,
  options: ScenarioOptions & Pick<SuiteOptions, 'stop'>,
): Promise<ScenarioOutcome> {
  const { part, device, stop } = options;
  const empty = asScenario(it, async () => undefined);
  if (skipReason(empty, device.traits)) return runScenario(empty, options);
  const blocker = await options.blockerOf?.(it.reliesOn);
  if (blocker) return blocked(it.name, [ALWAYS], blocker);

  const started = performance.now();
  const done = await (canUseThreads(device)
    ? exploreInThread(device, it.name, seed, stop)
    : explore(it, part, device, seed, stop));
  const combinations = COMBINATIONS.get(device) ?? new Set();
  for (const combination of done.combinations) combinations.add(combination);
  COMBINATIONS.set(device, combinations);
  const { failure } = done;
  const outcome = failure
    ? await replayShrunk(
        (play) => asScenario(it, play),
        failure.steps.slice(1),
        failure.finding,
        options,
        failure.story,
      )
    : await runScenario(empty, { part, device });
  Object.assign(outcome.result, {
    checks: { [ALWAYS]: done.trials },
    transactions: done.transactions,
    simulatedNs: String(done.simulatedNs),
    wallSeconds: Math.round(performance.now() - started) / 1000,
  });
  return Object.assign(outcome, {
    rules: joinRules([...done.rules, ...outcome.rules]),
    coverage: joinCoverageGroups([...done.coverage, ...outcome.coverage]),
  });
}

export const deepJobs = (part: Part, seed: number): { name: string; job: Job }[] =>
  sweepsOn(part).map((it) => ({ name: it.name, job: (options) => run(it, seed, options) }));
