import { allX } from '../../../model/kernel/logic';
import { fromNs } from '../../../model/kernel/time';
import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import { costOf } from './near-runs';
import { replay } from './replay';

const FEWEST_POLLS = 20;
const MOST_COST = 20_000;

const isPoll = (step: Step): boolean =>
  step.kind === 'read' && step.expected.length === 1 && step.expected[0] === allX(0xf);

/** The same run with one wait for each stretch of polls that saw nothing new. */
export async function withoutIdlePolls(device: RtlDevice, steps: readonly Step[]): Promise<readonly Step[]> {
  if (steps.filter(isPoll).length < FEWEST_POLLS || costOf(steps) > MOST_COST) return steps;
  const { samples, ends, errors } = await replay(device, steps);
  const seen = new Map(samples.map(({ step, value, ns }) => [step, errors.has(ns) ? NaN : value]));
  const repeats = (i: number, by: number): boolean => {
    const [poll, other] = [steps[i], steps[i + 2 * by]];
    const isSame = poll.kind === 'read' && other?.kind === 'read' && poll.address === other.address;
    return isSame && steps[i + by].kind === 'wait' && isPoll(other) && seen.get(i) === seen.get(i + 2 * by);
  };
  const isIdle = (i: number): boolean => i + 2 < ends.length && isPoll(steps[i]) && repeats(i, -1) && repeats(i, 1);
  const kept: Step[] = [];
  for (let i = 0; i < steps.length; i++) {
    const first = i;
    while (steps[i].kind === 'wait' && isIdle(i + 1)) i += 2;
    kept.push(i === first ? steps[i] : { kind: 'wait', duration: fromNs(ends[i] - ends[first - 1]) });
  }
  return kept;
}
