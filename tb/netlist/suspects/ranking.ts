import type { Forecast } from './edit';
import { BREAK_FACTOR, type KnownRun, type Trials, type Verdict } from './trials';

/** What an edit is worth that was not tried, or mended nothing, against one that mends all. */
const UNPROVEN = { untried: 0.3, failed: 0.22 } as const;
/** An edit is not tried if its promise is below this share of that of the best so far. */
const HOPELESS = 0.6;
/** Each further edit of one kind on one line counts for this much of the one before. */
const REPETITION = 0.84;
/** Until some edit scores this much, the search may take so many times its work. */
const [CONVINCING, PATIENCE] = [0.6, 3];
const CLOSE_SCORE = 0.75;
const MOST_FINALISTS = 4;
const UNTRIED: Verdict = { merit: 0, mendsFirst: false, isHarmless: false };

export interface Candidate extends Forecast, Verdict {
  readonly score: number;
}

const lineOf = ({ edit: { site } }: Forecast): string => `${site.line} ${site.file}`;
const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;

/** The most promising, with room for many lines and for the rarer slips. */
export function shortlist(forecasts: readonly Forecast[], count: number): Forecast[] {
  const counts = new Map<string, number>();
  return forecasts
    .toSorted((a, b) => b.promise - a.promise)
    .map((forecast) => {
      const { edit, promise } = forecast;
      const key = `${lineOf(forecast)} ${edit.kind}`;
      const earlier = counts.get(key) ?? 0;
      counts.set(key, earlier + 1);
      return { forecast, priority: (promise / Math.sqrt(edit.plausibility)) * REPETITION ** earlier };
    })
    .sort((a, b) => b.priority - a.priority)
    .slice(0, count)
    .map(({ forecast }) => forecast);
}

/** Tries each edit that could still enter the first three, for as long as the work allows. */
export async function tryAll(forecasts: readonly Forecast[], trials: Trials, mostWork: number): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  const best = new Map<string, number>();
  let leastPromise = 0;
  for (const forecast of forecasts) {
    const { edit, promise } = forecast;
    const [top = 0, , third = 0] = [...best.values()].sort((a, b) => b - a);
    const own = best.get(lineOf(forecast)) ?? 0;
    const isTried =
      edit.plausibility > Math.max(own, CLOSE_SCORE * third) &&
      promise > leastPromise &&
      trials.engine.work < (top < CONVINCING ? PATIENCE : 1) * mostWork;
    const verdict = isTried ? await trials.judge(forecast) : UNTRIED;
    const proven = verdict.merit * edit.plausibility;
    if (proven > own) best.set(lineOf(forecast), proven);
    if (proven > top) leastPromise = HOPELESS * verdict.merit * promise;
    // Without proof, a line that serves every run well, such as the bus's, is the least likely.
    const guess = promise * UNPROVEN[isTried ? 'failed' : 'untried'] * (1 - 0.85 * forecast.familiarity);
    const score = Math.max(proven && proven + 0.05 * promise, guess);
    candidates.push({ ...forecast, ...verdict, score });
  }
  return candidates.sort(byScore);
}

/** Lets the best edits of the lines that are about level face more passing runs. */
export async function playOff(
  candidates: readonly Candidate[],
  trials: Trials,
  runs: readonly KnownRun[],
  mostWork: number,
): Promise<Candidate[]> {
  const limit = trials.engine.work + mostWork;
  const broken = new Set<Candidate>();
  const bestOfLines = candidates.filter(
    (one, i) => candidates.findIndex((other) => lineOf(other) === lineOf(one)) === i,
  );
  for (const run of runs) {
    const left = bestOfLines.filter((one) => one.isHarmless && !broken.has(one));
    const finalists = left.filter(({ score }) => score >= CLOSE_SCORE * left[0].score).slice(0, MOST_FINALISTS);
    if (finalists.length < 2 || trials.engine.work > limit) break;
    const failed = [];
    for (const one of finalists) if (await trials.breaks([one.edit, ...one.twins], run)) failed.push(one);
    // A run that fails with every edit tells nothing about them.
    if (failed.length < finalists.length) for (const one of failed) broken.add(one);
  }
  const brokenLines = new Set([...broken].map(lineOf));
  return candidates
    .map((one) => (one.isHarmless && brokenLines.has(lineOf(one)) ? { ...one, score: one.score * BREAK_FACTOR } : one))
    .sort(byScore);
}
