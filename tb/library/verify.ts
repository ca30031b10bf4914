import type { Report } from '../verdict/report';
import { atLevel, defaultLevel, selectJobs } from '../suite/levels';
import { randomJobs } from '../suite/random/jobs';
import { runSuite } from '../suite/run-suite';
import { checkOptions } from './arguments';
import type { VerifyOptions } from './options';
import { withoutReplays } from './replays';
import { artifactsOf, deviceOf, partOf } from './target';

/** Runs the conformance suite. A faulty device gives a report whose verdict is `fail`; only bad input rejects. */
export async function verify(options: VerifyOptions): Promise<Report> {
  checkOptions('verify', options);
  const { only, random = 0, seed = 1, jobs } = options;
  const part = partOf(options);
  // A bad `only` is refused before a long compilation.
  selectJobs(part, { level: options.level ?? 'deep', only }, seed);
  const device = await deviceOf(options, part);
  const level = options.level ?? (await defaultLevel(device));
  const all = [...selectJobs(part, { level, only }, seed).values(), ...randomJobs(random, seed)];
  const report = await atLevel(device, level, options.level !== undefined, () =>
    runSuite(all, { part, device, jobs, artifacts: artifactsOf(options) }),
  );
  return withoutReplays({ ...report, seed }, options);
}
