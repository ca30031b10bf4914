import type { Forecast } from './edit';
import type { Trials, Verdict } from './trials';

/** What an edit is worth that was not tried, or mended nothing, against one that mends all. */
const UNPROVEN = { untried: 0.3, failed: 0.22 } as const;
/** Each further edit of one kind on one line counts for this much of the one before. */
const REPETITION = 0.84;
/** Until some edit scores this much, the search goes on beyond its second round. */
const CONVINCING = 0.78;
/** The plausibility of a common slip. */
const COMMON = 0.8;
/** Of a round, whatever the work. An edit in a divider makes every run dear. */
const SHARE_ALWAYS_TRIED = 0.2;
const HELPFUL = 0.4;
export const CLOSE_SCORE = 0.75;
const UNTRIED: Verdict = { merit: 0, mendsFirst: false, isHarmless: false };

export interface Candidate extends Forecast, Verdict {
  readonly score: number;
}

const lineOf = ({ edit: { site } }: Forecast): string => `${site.line} ${site.file}`;
export const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;

/** The most promising first, with room for many lines and for the rarer slips. */
function shortlist(
  forecasts: readonly Forecast[],
  worthOf: (forecast: Forecast) => number = ({ promise }) => promise,
): Forecast[] {
  const counts = new Map<string, number>();
  return forecasts
    .toSorted((a, b) => worthOf(b) - worthOf(a))
    .map((forecast) => {
      const key = `${lineOf(forecast)} ${forecast.edit.kind}`;
      const earlier = counts.get(key) ?? 0;
      counts.set(key, earlier + 1);
      return { forecast, priority: worthOf(forecast) * REPETITION ** earlier };
    })
    .sort((a, b) => b.priority - a.priority)
    .map(({ forecast }) => forecast);
}

/** The best proven score of each line. */
class Standings {
  private readonly best: Map<string, number> = new Map();

  get top(): number {
    return Math.max(0, ...this.best.values());
  }

  /** Whether an edit could still enter the first three. */
  isWorthTrying(forecast: Forecast): boolean {
    const [, , third = 0] = [...this.best.values()].sort((a, b) => b - a);
    const toBeat = Math.max(0.9 * (this.best.get(lineOf(forecast)) ?? 0), CLOSE_SCORE * third);
    return forecast.edit.plausibility > toBeat;
  }

  note(forecast: Forecast, proven: number): void {
    this.best.set(lineOf(forecast), Math.max(proven, this.best.get(lineOf(forecast)) ?? 0));
  }
}

export interface Contest {
  readonly forecasts: readonly Forecast[];
  /** The edits, at any site, that bring in one of these signals. */
  withGuards(nets: ReadonlySet<number>): Forecast[];
  /** Compiles edits into one circuit. */
  trialsOf(forecasts: readonly Forecast[]): Trials;
  /** How many edits, and how much work, one round has. */
  readonly size: number;
  readonly roundWork: number;
  /** The share of the full search that this is. */
  readonly effort: number;
}

export async function tryInRounds({
  forecasts,
  withGuards,
  trialsOf,
  size,
  roundWork,
  effort,
}: Contest): Promise<Candidate[]> {
  const standings = new Standings();
  const verdicts = new Map<Forecast, Verdict>();
  /** Returns the edits for which its work did not suffice. */
  const round = async (open: readonly Forecast[]): Promise<Forecast[]> => {
    const batch = open.filter((one) => standings.isWorthTrying(one)).slice(0, size);
    const trials = batch.length > 0 ? trialsOf(batch) : undefined;
    const fewest = verdicts.size + SHARE_ALWAYS_TRIED * size * Math.sqrt(effort);
    for (const forecast of batch) {
      if ((trials!.engine.work > roundWork && verdicts.size >= fewest) || !standings.isWorthTrying(forecast)) continue;
      verdicts.set(forecast, await trials!.judge(forecast));
      standings.note(forecast, verdicts.get(forecast)!.merit * forecast.edit.plausibility);
    }
    return batch.filter((one) => !verdicts.has(one) && standings.isWorthTrying(one));
  };
  const listed = shortlist(forecasts);
  // The slices underrate an edit that needs several nets to flip, and overrate the harm of one that moves a counter.
  const common = forecasts.filter(({ edit }) => edit.plausibility >= COMMON);
  const worthOf = ({ edit, reach }: Forecast): number => edit.plausibility * Math.max(...reach) ** 0.1;
  const safestFirst = shortlist(common, (one) => worthOf(one) / Math.sqrt(1 + one.risks.length));
  const regardless = shortlist(common, worthOf);
  let unfinished: Forecast[] = [];
  for (const [index, open] of [listed, safestFirst, regardless, listed].entries())
    if (index < 2 || standings.top < CONVINCING) unfinished = await round(open.filter((one) => !verdicts.has(one)));

  // A signal that helps on one line is likely the one that is missing, though perhaps on another.
  const helpful = [...verdicts].flatMap(([{ edit }, { merit, isHarmless }]) =>
    isHarmless && merit >= HELPFUL ? (edit.guard ?? []) : [],
  );
  const isNew = ({ edit }: Forecast): boolean =>
    ![...verdicts.keys()].some((other) => other.edit.site === edit.site && other.edit.text === edit.text);
  const guarded = helpful.length > 0 ? withGuards(new Set(helpful)).filter(isNew) : [];
  await round([
    ...shortlist(guarded, ({ edit, reach }) => edit.plausibility * Math.max(...reach) ** 0.5),
    ...(standings.top < CONVINCING ? [] : unfinished),
  ]);

  return [...new Set([...listed.slice(0, size), ...verdicts.keys()])]
    .map((forecast) => {
      const { edit, promise, familiarity } = forecast;
      const [isTried, verdict] = [verdicts.has(forecast), verdicts.get(forecast) ?? UNTRIED];
      const proven = verdict.merit * edit.plausibility;
      // Without proof, a line that serves every run well, such as the bus's, is the least likely.
      const guess = promise * UNPROVEN[isTried ? 'failed' : 'untried'] * (1 - 0.85 * familiarity);
      return { ...forecast, ...verdict, score: Math.max(proven && proven + 0.05 * promise, guess) };
    })
    .sort(byScore);
}
