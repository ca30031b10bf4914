import { PARTS } from '../../model/parts';
import { compileDut, describeDut } from '../../tb/rtl';
import { jobOf, runSuite, selectScenarios } from '../../tb/suite/run-suite';
import { dutPathOf } from './reference-dut';

/** Runs `full` on the unmutated cores as every part and in both simulators, which is too slow for CI. */
export async function checkEveryPart(): Promise<boolean> {
  let passed = true;
  for (const sim of ['verilator', 'icarus'] as const) {
    for (const part of PARTS) {
      const param = part.bus === 'parallel' ? [`PART=${part.name}`] : [];
      const device = await compileDut(await describeDut({ dut: dutPathOf(part), sources: [], part, sim, param }));
      const started = performance.now();
      const { verdict, scenarios, findings } = await runSuite(selectScenarios(part).map(jobOf), { part, device });
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const ran = scenarios.filter(({ status }) => status !== 'skipped').length;
      console.log(`${verdict}  ${part.name} in ${sim}: ${ran} of ${scenarios.length} scenarios ran, in ${seconds} s`);
      for (const { scenario, message } of findings) console.log(`      ${scenario}: ${message}`);
      passed &&= verdict === 'pass';
    }
  }
  return passed;
}
