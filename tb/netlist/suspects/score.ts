import type { Edit, Forecast } from './edit';
import { lineKeyOf } from './site';
import type { Verdict } from './trials';

/** What an edit is worth that was not tried, or mended nothing, against one that mends all. */
const UNPROVEN = { untried: 0.3, failed: 0.25 } as const;
/** An edit that breaks one passing run among many may still be on the right line. */
const BREAK_FACTOR = 0.6;
/** An edit that leaves blocked runs failing may only have switched a feature off. */
const [MENDS_NOT_ALL, MENDS_NO_OTHER] = [0.8, 0.65];
const NOT_EXAMINED = 0.9;

export interface Candidate extends Forecast, Readonly<Verdict> {
  readonly score: number;
}

export const lineOf = ({ edit: { site } }: Forecast): string => lineKeyOf(site);

/** From 0 to 1, if every run that it was played on passes. */
function meritOf({ mended, stillBlocked, faced, breaks }: Verdict): number {
  const breadth =
    stillBlocked === undefined
      ? NOT_EXAMINED
      : stillBlocked > 0
        ? MENDS_NOT_ALL - (MENDS_NOT_ALL - MENDS_NO_OTHER) * stillBlocked
        : 1;
  return mended * breadth * (breaks === 0 ? 1 : BREAK_FACTOR * (1 - breaks / (faced.size + 1)) ** 2);
}

export const provenOf = ({ plausibility }: Edit, verdict: Verdict): number => meritOf(verdict) * plausibility;

export function scoreOf({ edit, promise, familiarity }: Forecast, verdict: Verdict, isTried: boolean): number {
  const proven = provenOf(edit, verdict);
  // Without proof, a line that serves every run well, such as the bus's, is the least likely.
  const guess = promise * UNPROVEN[isTried ? 'failed' : 'untried'] * (1 - 0.85 * familiarity);
  return Math.max(proven && proven + 0.05 * promise, guess);
}

/** An edit that breaks a run, or leaves most of the cause's runs failing, has only fooled one check. */
export const isAdvisable = ({ mendsFirst, mended, breaks, stillBlocked = 1 }: Verdict): boolean =>
  mendsFirst && breaks === 0 && mended > 0.99 && stillBlocked < 0.6;
