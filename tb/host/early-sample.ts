import { bisect } from './bisect';
import type { Trial, TrialResult } from './trial';
import { type TrialRunner, withDataBy } from './trial-runner';

export interface EarlySample {
  /** The latest that the data may come. */
  readonly readDelayNs: number;
  /** The trial on a chip that takes all of tRD. */
  readonly result: TrialResult;
}

/** All that the data which a host has read can have changed. */
const courseOf = ({ calls }: TrialResult): string =>
  JSON.stringify(calls.map(({ reply, after, events }) => [reply, after.registers, events.accesses.length]));

/**
 * Whether a host takes the data before tRD, which the pins do not show. It does if the call goes another way than in
 * `prompt`, the same trial on a chip whose data is valid at once.
 */
export async function findEarlySample(
  runner: TrialRunner,
  trial: Trial,
  prompt: TrialResult,
): Promise<EarlySample | undefined> {
  // Wrong data may well send it into a long loop.
  const limits = { steps: 2 * prompt.longest.steps, ns: 2 * prompt.longest.ns };
  const run = (ns: number): Promise<TrialResult> => runner.run(withDataBy(trial, ns), limits);
  const differs = (result: TrialResult): boolean => courseOf(result) !== courseOf(prompt);
  const result = await run(runner.latestDataNs);
  if (!differs(result)) return undefined;
  return { result, readDelayNs: await bisect(0, runner.latestDataNs, 1, async (ns) => differs(await run(ns))) };
}
