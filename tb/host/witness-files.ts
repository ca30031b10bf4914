import { ZERO } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { type ArtifactOptions, RunFiles } from '../bench/artifacts';
import { Bench } from '../bench/bench';
import { modelDevice } from '../bench/model-device';
import { Session } from '../bench/session';
import { ruleIds } from '../check/rule-results';
import { formatVector } from '../vector/format';
import type { Artifacts, Excerpt } from '../verdict/report';
import { circumstancesOf } from './describe-witness';
import type { Witness } from './sweeper';
import { isEndless } from './trial';

/** Of a call that never ends, only the beginning is kept. */
const MOST_ENDLESS_STEPS = 5_000;

export interface WitnessOptions {
  readonly part: Part;
  readonly artifacts: ArtifactOptions;
  readonly driverName: string;
}

/** Plays a trial's steps again with a waveform. It needs no driver, so it shows the fault even of one that is erratic. */
export async function saveWitness(
  witness: Witness,
  name: string,
  { part, artifacts, driverName }: WitnessOptions,
): Promise<{ artifacts: Artifacts; excerpt?: Excerpt }> {
  const { result, finding, fromPins } = witness;
  const steps = isEndless(result) ? result.steps.slice(0, MOST_ENDLESS_STEPS) : result.steps;
  const device = modelDevice(part, { freedoms: result.trial.chip.freedoms });
  const files = new RunFiles(artifacts, part, device, name, 'on-failure');
  const off = ruleIds(part).filter((rule) => rule !== finding.rule);
  const bench = new Bench({ part, device, off, watch: (now) => files.watch(now) });
  const session = new Session(bench);
  await bench.plug();
  if (!fromPins) {
    const mark = (): void => bench.judge.log.add(finding.rule, 'of the call', () => finding);
    bench.board.scheduler.at(ZERO, Number(finding.timeNs), mark);
  }
  for (const step of steps) await session.play(step);
  await bench.drain();
  const { findings } = await bench.close();
  const heading = [`${witness.scenario.name}, as it ran on ${driverName}`, finding.message, circumstancesOf(witness)];
  return {
    artifacts: files.save({ text: formatVector(part, steps, heading) }),
    excerpt: findings.find(({ timeNs }) => timeNs === finding.timeNs)?.excerpt,
  };
}
