import { count } from '../support/phrases';
import { unlessStopped } from '../support/signal-exit';
import { isHang, MOST_HANGS } from '../support/watchdog';
import type { Outcome } from './outcome';

export interface JobOptions<T> {
  /** How many run at once. */
  readonly parallel?: number;
  /** Ends the run early. Its reason is a phrase such as `interrupted by SIGINT`. */
  readonly stop?: AbortSignal;
  /** The jobs watch `stop` themselves and end with what they have. Otherwise those under way are abandoned. */
  readonly jobsStop?: boolean;
  readonly onOutcome?: (outcome: T) => void;
}

export interface JobsDone<T> {
  /** In the order of the jobs. */
  readonly outcomes: T[];
  /** Why, and how far it got, if the run ended early. */
  readonly incomplete?: string;
}

/** Asks nothing of a job but its promise, so it may run in this thread, in another, or in a simulator. */
export async function runJobs<T extends Outcome>(
  jobs: readonly (() => Promise<T>)[],
  { parallel = 1, stop, jobsStop, onOutcome }: JobOptions<T>,
): Promise<JobsDone<T>> {
  const slots: (T | undefined)[] = [];
  const queue = jobs.entries();
  let finished = 0;
  let hangs = 0;
  let failed = false;
  const work = async (): Promise<void> => {
    for (const [index, job] of queue) {
      if (stop?.aborted || failed || hangs >= MOST_HANGS) return;
      const outcome = await job();
      // The signal has killed its simulator, which says nothing of the device.
      if (stop?.aborted && !jobsStop) return;
      if (!stop?.aborted) finished++;
      slots[index] = outcome;
      if (isHang(outcome.result.reason)) hangs++;
      onOutcome?.(outcome);
    }
  };
  const workers = Promise.all(Array.from({ length: Math.min(parallel, jobs.length) }, work));
  workers.catch(() => (failed = true));
  await unlessStopped(workers, jobsStop ? undefined : stop);

  const outcomes = slots.filter((outcome) => outcome !== undefined);
  if (finished === jobs.length) return { outcomes };
  const why = stop?.aborted ? String(stop.reason) : `stopped because the device hung ${hangs} times`;
  return { outcomes, incomplete: `${why}, with ${finished} of ${count(jobs.length, 'scenario')} finished` };
}
