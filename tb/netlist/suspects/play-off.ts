import type { Forecast } from './edit';
import { byScore, type Candidate, CLOSE_SCORE } from './ranking';
import { BREAK_FACTOR, type KnownRun, type Trials } from './trials';

const MOST_FINALISTS = 10;

/** Lets the edits that are about level face further passing runs. `candidates` has the best first. */
export async function playOff(
  candidates: readonly Candidate[],
  trialsOf: (forecasts: readonly Forecast[]) => Trials,
  runs: readonly KnownRun[],
  mostWork: number,
): Promise<Candidate[]> {
  const finalists = candidates.filter(({ isHarmless }) => isHarmless).slice(0, MOST_FINALISTS);
  if (finalists.length < 2) return [...candidates];
  const trials = trialsOf(finalists);

  const broken = new Set<Candidate>();
  for (const run of runs) {
    const left = finalists.filter((one) => !broken.has(one));
    const level = left.filter(({ score }) => score >= CLOSE_SCORE * left[0].score);
    if (level.length < 2 || trials.engine.work > mostWork) break;
    const failed = [];
    for (const one of level) if (await trials.fails([one.edit, ...one.twins], run)) failed.push(one);
    // A run that fails with every edit tells nothing about them.
    if (failed.length < level.length) for (const one of failed) broken.add(one);
  }
  return candidates
    .map((one) => (broken.has(one) ? { ...one, score: one.score * BREAK_FACTOR, isHarmless: false } : one))
    .sort(byScore);
}
