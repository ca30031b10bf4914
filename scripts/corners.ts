// `npm run corners -- [COUNT | deep [PART]]`: looks for false alarms on legal chips. The tests run a sample of this.
import { randomFreedoms } from '../model/core/freedoms';
import { Random } from '../model/kernel/random';
import { findPart, PARTS } from '../model/parts';
import { modelDevice } from '../tb/bench/model-device';
import { deepJobs } from '../tb/suite/deep/jobs';
import { randomJobs } from '../tb/suite/random/jobs';
import { jobOf, runSuite, selectScenarios } from '../tb/suite/run-suite';
import { warningsOf } from '../tb/suite/earned-warnings';
import { FAILED } from './exit-status';

/** The directed suite costs as much as a hundred sequences, so it runs on every so many chips. */
const SUITE_EVERY = 25;

/** With `deep`, each sweep runs on a chip of its own. */
async function hunt(wanted: number | 'deep', only?: string): Promise<void> {
  for (const [index, part] of PARTS.entries()) {
    if (only && findPart(only).name !== part.name) continue;
    const count = wanted === 'deep' ? deepJobs(part, 0).length : wanted;
    let alarms = 0;
    for (let seed = index * count; seed < (index + 1) * count; seed++) {
      const freedoms = randomFreedoms(part, new Random(seed));
      const device = modelDevice(part, { freedoms });
      const earned = warningsOf(freedoms);
      const directed = seed % SUITE_EVERY === 0 ? selectScenarios(part).map(jobOf) : [];
      const jobs = wanted === 'deep' ? [deepJobs(part, seed)[seed % count].job] : [...directed, ...randomJobs(1, seed)];
      const report = await runSuite(jobs, { part, device });
      const findings = report.findings.filter(({ rule }) => !earned.includes(rule));
      for (const { scenario, rule, message } of findings)
        console.log(`  seed ${seed}, ${scenario}, ${rule}: ${message}`);
      alarms += findings.length;
    }
    console.log(`${part.name}: ${alarms} false alarms on ${count} random chips`);
    if (alarms > 0) process.exitCode = FAILED;
  }
}

const [wanted = '1000', only] = process.argv.slice(2);
void hunt(wanted === 'deep' ? wanted : Number(wanted), only);
