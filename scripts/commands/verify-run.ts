import { availableParallelism } from 'node:os';
import type { Part } from '../../model/parts/part';
import { estimateRunTime, type Task } from '../../tb/dut/slow-clock';
import { count } from '../../tb/support/phrases';
import { atLevel, defaultLevel, selectJobs } from '../../tb/suite/levels';
import { type Job, runSuite } from '../../tb/suite/run-suite';
import type { Level } from '../../tb/suite/select';
import { artifactOptions } from '../bench-options';
import { type ChosenDevice, requirePart } from '../device';
import { untilInterrupted } from '../interruption';
import { createProgress, finishWithReport } from '../output';
import { type Failures, LastFailures } from '../watch/last-failures';
import type { RunObserver, VerifyOptions } from './verify-options';

/** More simulators than this at once gain little, and each takes memory. */
const MOST_DEFAULT_JOBS = 8;

function randomJobs({ random, seed }: VerifyOptions): Job[] {
  if (!random) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- fast-check is slow to load, and `import()` cannot load TypeScript under ts-node
  return (require('../../tb/suite/random/jobs') as typeof import('../../tb/suite/random/jobs')).randomJobs(
    random,
    seed,
  );
}

/** With `failures`, only the jobs that gave one. */
function jobsOf(part: Part, level: Level, options: VerifyOptions, failures?: Failures): Job[] {
  const { only, seed, shard } = options;
  const onlyRandom = options.random && only?.every((glob) => /^random(\/\*)?$/i.test(glob));
  const named = onlyRandom ? [] : [...selectJobs(part, { level, only }, seed)];
  const all = [...named, ...randomJobs(options).map((job) => ['random/', job] as const)];
  const failed = failures && new Set([...failures.keys()].map((name) => name.replace(/^random\/.*/, 'random/')));
  return all
    .filter(([name], index) => (!shard || index % shard.count === shard.index - 1) && (failed?.has(name) ?? true))
    .map(([, job]) => job);
}

export async function runVerify(
  chosen: ChosenDevice,
  sources: string[],
  options: VerifyOptions,
  observer?: RunObserver,
): Promise<void> {
  const { seed, shard, keepAll } = options;
  const part = requirePart(chosen.part);
  // The level follows from the device where that is quick to build. Elsewhere a bad --only is refused first.
  const early = chosen.isBuiltin ? await chosen.build(part, () => undefined) : undefined;
  const level = options.level ?? (early ? await defaultLevel(early) : 'full');
  const lastFailures = new LastFailures(part, sources, options);
  const before = lastFailures.read();
  const retries = before && (options.failed || observer) ? jobsOf(part, level, options, before) : [];
  const jobs = options.failed && retries.length > 0 ? retries : jobsOf(part, level, options);
  const aboutFailed =
    jobs === retries
      ? `Only what failed or was blocked last time was run (${count(jobs.length, 'scenario')}); the rest may have broken since.`
      : 'No failure is known from an earlier run, so --failed left nothing out.';
  const progress = createProgress(options, jobs.length);
  // Below `deep` the built-in engine has only this thread, and a second adapter would just take turns with the first.
  const isOneThread = chosen.isBuiltin && chosen.hasAdapter && level !== 'deep';
  const atOnce = options.jobs ?? (isOneThread ? 1 : Math.min(availableParallelism(), MOST_DEFAULT_JOBS));
  try {
    const device = early ?? (await chosen.build(part, progress.note));
    const slowNote = await chosen.slowNote?.(device);
    if (slowNote) {
      const tasks = jobs.map(
        (job): Task =>
          (standIn) =>
            job({ part, device: standIn }),
      );
      const estimate = await estimateRunTime(device, part, tasks, device.logic ? 1 : atOnce);
      progress.note(`${estimate}${slowNote}${level === 'quick' ? '' : ', or use --level quick'}.`);
    }
    await untilInterrupted(async (stop) => {
      if (observer && before && retries.length > 0 && jobs !== retries) {
        // One at a time, so that the first answer is not kept waiting.
        await runSuite(retries, {
          part,
          device,
          jobs: 1,
          onResult: (result) => observer.onRetry(result, before),
          stop,
        });
        observer.afterRetries();
      }
      const artifacts = artifactOptions(options);
      const report = await atLevel(device, level, options.level !== undefined, () =>
        runSuite(jobs, { part, device, keepAll, jobs: atOnce, artifacts, onResult: progress.done, stop }),
      );
      progress.stop();
      if (sources.length > 0 || options.dut !== undefined || options.program) lastFailures.update(report);
      const notes = [...report.notes, ...(options.failed ? [aboutFailed] : [])];
      await finishWithReport({ ...report, notes, seed, only: options.only, shard }, options);
      if (!report.incomplete) observer?.afterReport(report, before);
    });
  } finally {
    progress.stop();
  }
}
