import { append, groupBy } from '../../support/group-by';
import type { Forecast } from './edit';
import type { Neighbours } from './neighbours';
import { lineOf, provenOf } from './score';
import type { Site } from './site';
import { MOST_BREAKS, type Trials, type Verdict } from './trials';

/** Of a round, whatever the work. An edit in a divider makes every run dear. */
const SHARE_ALWAYS_TRIED = 0.2;
const CLOSE_SCORE = 0.75;
const LINES_EXAMINED = 3;
/** An edit far behind the best needs no further proof. */
const RIVAL_SCORE = 0.4;
const COMPILE_WORK = 200_000;
const FINALISTS = { lines: 8, ofALine: 3 } as const;

export interface Rules {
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

const changeOf = ({ edit: { bits, text }, twins }: Forecast): string => `${bits[0].position} ${text} ${twins.length}`;

/** The edits that have been tried. */
export class Standings {
  readonly verdicts: Map<Forecast, Verdict> = new Map();
  /** An edit may be proposed in several ways. */
  private readonly tried: Map<Site, string[]> = new Map();
  private readonly menders: Forecast[] = [];

  constructor(private readonly rules: Rules) {}

  get top(): number {
    return this.provenOf(this.byLine()[0]?.[0]);
  }

  /** Tries the first edits that are still open. */
  async round(list: readonly Forecast[], share: number = 1): Promise<void> {
    const { verdicts } = this;
    const { size, trialsOf, roundWork, effort } = this.rules;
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
    for (let work = share * this.rules.examWork, next = nextOf(); next && work > 0;) {
      const finalists = this.byLine()
        .slice(0, FINALISTS.lines)
        .flatMap((edits) => edits.slice(0, FINALISTS.ofALine));
      const trials = this.rules.trialsOf(finalists);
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
      for (const [line, nearness] of this.rules.neighbours.of(best.edit.site, best.edit.guard))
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
    return forecast ? provenOf(forecast.edit, this.verdicts.get(forecast)!) : 0;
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
