import type { Report } from '../verdict/report';
import { randomJobs } from '../suite/random/jobs';
import { runSuite } from '../suite/run-suite';
import { checkOptions } from './arguments';
import type { VerifyOptions } from './options';
import { withoutReplays } from './replays';
import { suiteJobs } from './suite-jobs';
import { artifactsOf, deviceOf, partOf } from './target';

/** Runs the conformance suite. A faulty device gives a report whose verdict is `fail`; only bad input rejects. */
export async function verify(options: VerifyOptions): Promise<Report> {
  checkOptions('verify', options);
  const { level = 'full', random = 0, seed = 1, jobs } = options;
  const part = partOf(options);
  const all = [...suiteJobs(part, options).values(), ...randomJobs(random, seed)];
  const device = await deviceOf(options, part);
  const report = await runSuite(all, { part, device, jobs, artifacts: artifactsOf(options) });
  return withoutReplays({ ...report, seed, level }, options);
}
