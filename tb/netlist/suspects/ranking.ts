import { append, groupBy } from '../../support/group-by';
import type { Forecast } from './edit';
import type { Neighbours } from './neighbours';
import { type Candidate, lineOf, meritOf, scoreOf } from './score';
import type { Site } from './site';
import { MOST_BREAKS, type Trials, untried, type Verdict } from './trials';

/** Each further edit of one kind on one line counts for this much of the one before. */
const REPETITION = { constant: 0.9, other: 0.84 } as const;
/** The search goes on until some edit scores this much, and goes far while none scores the second. */
const [CONVINCING, FAIR] = [0.83, 0.62];
/** The plausibility of a common slip. */
const COMMON = 0.8;
/** Of a round, whatever the work. An edit in a divider makes every run dear. */
const SHARE_ALWAYS_TRIED = 0.2;
const HELPFUL = 0.28;
/** What a line is worth that is near no edit that has helped. */
const COLD = 0.4;
/** With less effort, the later rounds are left out. */
const THOROUGH = 0.5;
const CLOSE_SCORE = 0.75;
const LINES_EXAMINED = 3;
/** An edit far behind the best needs no further proof. */
const RIVAL_SCORE = 0.4;
const COMPILE_WORK = 200_000;
const FINALISTS = { lines: 8, ofALine: 3 } as const;

export interface Contest {
  readonly forecasts: readonly Forecast[];
  /** The edits, at any site, that bring in one of these signals. */
  withGuards(nets: ReadonlySet<number>): Forecast[];
  /** The edits of which the slices can tell nothing. */
  guesses(): Forecast[];
  readonly neighbours: Neighbours;
  /** Compiles edits into one circuit. */
  trialsOf(forecasts: readonly Forecast[]): Trials;
  /** How many edits, and how much work, one round has. */
  readonly size: number;
  readonly roundWork: number;
  /** For each of the further examinations of the leaders. */
  readonly examWork: number;
  /** The share of the full search that this is. */
  readonly effort: number;
}

/** The most promising first, with room for many lines and for the rarer slips. */
function shortlist(
  forecasts: readonly Forecast[],
  worthOf: (forecast: Forecast) => number = ({ promise }) => promise,
): Forecast[] {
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

const changeOf = ({ edit: { bits, text }, twins }: Forecast): string => `${bits[0].position} ${text} ${twins.length}`;

/** The edits that have been tried. */
class Standings {
  readonly verdicts: Map<Forecast, Verdict> = new Map();
  /** An edit may be proposed in several ways. */
  private readonly tried: Map<Site, string[]> = new Map();
  private readonly menders: Forecast[] = [];

  constructor(private readonly contest: Contest) {}

  get top(): number {
    return this.provenOf(this.byLine()[0]?.[0]);
  }

  /** Tries the first edits that are still open. */
  async round(list: readonly Forecast[], share: number = 1): Promise<void> {
    const { verdicts } = this;
    const { size, trialsOf, roundWork, effort } = this.contest;
    let isOpen = this.openEdits();
    const batch = list.filter(isOpen).slice(0, size);
    const trials = batch.length > 0 ? trialsOf(batch) : undefined;
    const fewest = verdicts.size + SHARE_ALWAYS_TRIED * size * Math.sqrt(effort);
    for (const forecast of batch) {
      if ((trials!.engine.work > share * roundWork && verdicts.size >= fewest) || !isOpen(forecast)) continue;
      verdicts.set(forecast, await trials!.judge(forecast));
      append(this.tried, forecast.edit.site, changeOf(forecast));
      if (verdicts.get(forecast)!.mended === 0) continue;
      this.menders.push(forecast);
      isOpen = this.openEdits();
    }
  }

  /** Lets the leading edits face further runs, one at a time, so that one that falls makes room for the next. */
  async examine(share: number): Promise<void> {
    const { verdicts } = this;
    const done = new Set<Forecast>();
    const nextOf = (): Forecast | undefined => {
      const leaders = this.byLine()
        .slice(0, LINES_EXAMINED)
        .map(([best]) => best);
      const isClose = (one: Forecast): boolean => this.provenOf(one) >= RIVAL_SCORE * this.provenOf(leaders[0]);
      return leaders
        .filter((one) => !done.has(one) && isClose(one) && verdicts.get(one)!.breaks < MOST_BREAKS)
        .sort((a, b) => verdicts.get(a)!.faced.size - verdicts.get(b)!.faced.size)[0];
    };
    for (let work = share * this.contest.examWork, next = nextOf(); next && work > 0;) {
      const finalists = this.byLine()
        .slice(0, FINALISTS.lines)
        .flatMap((edits) => edits.slice(0, FINALISTS.ofALine));
      const trials = this.contest.trialsOf(finalists);
      for (; next && finalists.includes(next) && trials.engine.work < work; next = nextOf())
        if (!(await trials.examine(next, verdicts.get(next)!))) done.add(next);
      work -= trials.engine.work + COMPILE_WORK;
    }
  }

  /** From 0 to 1: how near each line is to the edits that have helped most, even at a price. */
  warmth(): Map<string, number> {
    const warmth = new Map<string, number>();
    for (const [best] of this.byLine()) {
      const help = (this.provenOf(best) + this.verdicts.get(best)!.mended / 4) / 1.25;
      for (const [line, nearness] of this.contest.neighbours.of(best.edit.site, best.edit.guard))
        warmth.set(line, Math.max(warmth.get(line) ?? 0, help * nearness));
    }
    return warmth;
  }

  /** Whether an edit is untried, and could still enter the first three. */
  private openEdits(): (forecast: Forecast) => boolean {
    const best = new Map(this.byLine().map(([one]) => [lineOf(one), this.provenOf(one)]));
    const [, , third = 0] = best.values();
    return (forecast) =>
      !this.tried.get(forecast.edit.site)?.includes(changeOf(forecast)) &&
      forecast.edit.plausibility > Math.max(0.9 * (best.get(lineOf(forecast)) ?? 0), CLOSE_SCORE * third);
  }

  private provenOf(forecast: Forecast | undefined): number {
    return forecast ? meritOf(this.verdicts.get(forecast)!) * forecast.edit.plausibility : 0;
  }

  /** The edits that mend something, the best first. */
  private byLine(): Forecast[][] {
    return [
      ...groupBy(
        this.menders.sort((a, b) => this.provenOf(b) - this.provenOf(a)),
        lineOf,
      ).values(),
    ];
  }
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
  const promiseOf = ({ promise }: Forecast): number => promise;
  /** A signal that helps on one line is likely the one that is missing, though perhaps on another. */
  const followed = new Set<number>();
  const withHelpfulSignals = (): Forecast[] => {
    const helpful = [...verdicts].flatMap(([{ edit }, verdict]) =>
      meritOf(verdict) * edit.plausibility >= HELPFUL ? (edit.guard ?? []) : [],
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
    for (const [index, more] of [guessed, forecasts, guessed, forecasts].entries())
      if (index < 2 || standings.top < FAIR) await standings.round(nearHelp(more, promiseOf));
    await standings.round(withHelpfulSignals(), 1.5);
  }
  await standings.examine(1);

  // A guess that has mended nothing says nothing of its line.
  const known = new Set(forecasts);
  const tried = [...verdicts].flatMap(([one, { mended }]) => (mended > 0 || known.has(one) ? one : []));
  return [...new Set([...listed.slice(0, 2 * size), ...tried])]
    .map((forecast) => {
      const [isTried, verdict] = [verdicts.has(forecast), verdicts.get(forecast) ?? untried()];
      return { ...forecast, ...verdict, isTried, score: scoreOf(forecast, verdict, isTried) };
    })
    .sort((a, b) => b.score - a.score);
}
