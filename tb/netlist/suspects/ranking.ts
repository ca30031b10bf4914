import type { Forecast } from './edit';
import { type Candidate, lineOf, provenOf, scoreOf } from './score';
import { type Rules, Standings } from './standings';
import { untried } from './trials';

/** Each further edit of one kind on one line counts for this much of the one before. */
const REPETITION = { constant: 0.9, other: 0.84 } as const;
/** The search goes on until some edit scores this much, and goes far while none scores the second. */
const [CONVINCING, FAIR] = [0.83, 0.62];
/** The plausibility of a common slip. */
const COMMON = 0.8;
/** An edit that scores this much has brought in a signal that is worth trying elsewhere. */
const HELPFUL = 0.28;
/** What a line is worth that is near no edit that has helped. */
const COLD = 0.4;
/** With less effort, the later rounds are left out. */
const THOROUGH = 0.5;

export interface Contest extends Rules {
  readonly forecasts: readonly Forecast[];
  /** The edits, at any site, that bring in one of these signals. */
  withGuards(nets: ReadonlySet<number>): Forecast[];
  /** The edits of which the slices can tell nothing. */
  guesses(): Forecast[];
}

const promiseOf = ({ promise }: Forecast): number => promise;

/** The most promising first, with room for many lines and for the rarer slips. */
function shortlist(forecasts: readonly Forecast[], worthOf: (forecast: Forecast) => number = promiseOf): Forecast[] {
  const counts = new Map<string, number>();
  return forecasts
    .map((forecast) => ({ forecast, worth: worthOf(forecast) }))
    .sort((a, b) => b.worth - a.worth)
    .map(({ forecast, worth }) => {
      const key = `${lineOf(forecast)} ${forecast.edit.kind}`;
      const earlier = counts.get(key) ?? 0;
      counts.set(key, earlier + 1);
      return {
        forecast,
        priority: worth * (forecast.edit.kind === 'constant' ? REPETITION.constant : REPETITION.other) ** earlier,
      };
    })
    .sort((a, b) => b.priority - a.priority)
    .map(({ forecast }) => forecast);
}

export async function tryInRounds(contest: Contest): Promise<Candidate[]> {
  const { forecasts, withGuards, guesses, size, effort } = contest;
  const standings = new Standings(contest);
  const { verdicts } = standings;
  const listed = shortlist(forecasts);
  // The slices underrate an edit that needs several nets to flip, and overrate the harm of one that moves a counter.
  const common = forecasts.filter(({ edit }) => edit.plausibility >= COMMON);
  const worthOf = ({ edit, reach }: Forecast): number => edit.plausibility * Math.max(...reach) ** 0.1;
  const nearHelp = (some: readonly Forecast[], worth: (one: Forecast) => number): Forecast[] => {
    const warmth = standings.warmth();
    return shortlist(some, (one) => worth(one) * (COLD + (warmth.get(lineOf(one)) ?? 0)));
  };
  /** A signal that helps on one line is likely the one that is missing, though perhaps on another. */
  const followed = new Set<number>();
  const withHelpfulSignals = (): Forecast[] => {
    const helpful = [...verdicts].flatMap(([{ edit }, verdict]) =>
      provenOf(edit, verdict) >= HELPFUL ? (edit.guard ?? []) : [],
    );
    const nets = new Set(helpful.filter((net) => !followed.has(net)));
    for (const net of nets) followed.add(net);
    return nets.size > 0 ? nearHelp(withGuards(nets), worthOf) : [];
  };

  await standings.round(listed);
  await standings.round(
    shortlist(common, (one) => worthOf(one) / Math.sqrt(1 + one.risks.length)),
    0.7,
  );
  await standings.examine(0.5);
  await standings.round(withHelpfulSignals(), 1.5);
  const guessed = guesses();
  await standings.round(nearHelp([...common, ...guessed.filter(({ edit }) => edit.plausibility >= COMMON)], worthOf));
  if (standings.top < CONVINCING && effort >= THOROUGH) {
    await standings.round(shortlist(guessed), 1.5);
    for (const [index, more] of [forecasts, guessed, forecasts].entries())
      if (index === 0 || standings.top < FAIR) await standings.round(nearHelp(more, promiseOf));
    await standings.round(withHelpfulSignals(), 1.5);
  }
  await standings.examine(1);

  // A guess that has mended nothing says nothing of its line.
  const known = new Set(forecasts);
  const tried = [...verdicts].flatMap(([one, { mended }]) => (mended > 0 || known.has(one) ? one : []));
  return [...new Set([...listed.slice(0, 2 * size), ...tried])]
    .map((forecast) => {
      const verdict = verdicts.get(forecast) ?? untried();
      return { ...forecast, ...verdict, score: scoreOf(forecast, verdict, verdicts.has(forecast)) };
    })
    .sort((a, b) => b.score - a.score);
}
