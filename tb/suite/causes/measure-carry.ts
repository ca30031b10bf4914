import { S1 } from '../../../model/parts/registers';
import { type Rtc, SECOND, US } from '../rtc';
import { roughly } from './miss';

/** Each look is this much further from the due time than its neighbour, which bounds the error. */
const RATIO = 1.02;
const NEAREST_NS = 20 * US;

function distances(): number[] {
  const all: number[] = [];
  for (let ns = NEAREST_NS; ns < SECOND; ns *= RATIO) all.push(ns);
  return all;
}

/** The first of these times at which S1 has left its value. */
async function firstStep(rtc: Rtc, seconds: number, timesNs: readonly number[]): Promise<number | undefined> {
  for (const atNs of timesNs) {
    if (atNs < rtc.elapsedNs) continue;
    await rtc.until(atNs);
    if ((await rtc.read(S1))[0] !== seconds) return atNs;
  }
  return undefined;
}

export interface DueCarry {
  /** S1 before it. */
  readonly seconds: number;
  readonly dueNs: number;
  /** S1 is read at these two times. */
  readonly earliestNs: number;
  readonly latestNs: number;
  /** When it is due, as in `a second after RESET`. */
  readonly when: string;
}

/** The seconds must step between two times. If they do not, this measures by how much, and ends the scenario. */
export async function expectCarry(rtc: Rtc, { seconds, dueNs, earliestNs, latestNs, when }: DueCarry): Promise<void> {
  const [before, after] = [seconds % 10, (seconds + 1) % 10];
  const measure = (isEarly: boolean): Promise<never> =>
    rtc.investigate(async () => {
      const [seen] = await rtc.read(S1);
      if (seen !== (isEarly ? after : before)) return {};
      // An early carry is past, but the next one is as early.
      const fromNs = isEarly ? dueNs + SECOND : dueNs;
      const offsetsNs = isEarly
        ? distances()
            .map((ns) => -ns)
            .reverse()
        : distances();
      const stepNs = await firstStep(
        rtc,
        seen,
        offsetsNs.map((ns) => fromNs + ns),
      );
      if (stepNs === undefined)
        return isEarly ? {} : { context: `the carry that was due ${when} had not come 1 s later` };
      const offset = roughly(Math.abs(stepNs - fromNs));
      const what = isEarly ? `came early, and so did the next, by ${offset}` : `came ${offset} late`;
      return { context: `the carry that was due ${when} ${what}` };
    });
  await rtc.until(earliestNs);
  if (!(await rtc.expect(S1, before, () => `just before the carry that is due ${when}`))) await measure(true);
  await rtc.until(latestNs);
  if (!(await rtc.expect(S1, after, () => `just after the carry that is due ${when}`))) await measure(false);
}
