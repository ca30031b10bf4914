import { append } from '../../support/group-by';
import { type Edit, type Forecast, marksChanged, shareReached } from './edit';
import { type Evidence, hasSeen, type Moment } from './evidence';
import { type Marks, RIGHT } from './sensitivity';
import { originOf, type Site } from './site';

export interface FailingEvidence extends Evidence {
  readonly wrongBits: number;
}

/** For each run, the marks that an edit changes while watched condition n is at level v, at 2n + v. */
export type MarksByCondition = readonly Int32Array[];

/** Says from the slices which edits reach the wrong bits and leave the right ones alone. */
export class Forecaster {
  /** The failing ones first. */
  readonly runs: readonly Evidence[];
  private readonly familiarities: Map<Site, number> = new Map();

  constructor(
    readonly failing: readonly FailingEvidence[],
    readonly passing: readonly Evidence[],
  ) {
    this.runs = [...failing, ...passing];
  }

  /** Each edit by itself, and together with its twins. Those that reach no wrong bit are left out. */
  plain(edits: readonly Edit[]): Forecast[] {
    const families = new Map<string, Edit[]>();
    for (const edit of edits) if (edit.kind !== 'signal') append(families, `${originOf(edit.site)} ${edit.text}`, edit);
    const isFamily = (family: Edit[]): boolean =>
      family.length > 1 && new Set(family.map(({ site }) => site)).size === family.length;
    return [...[...families.values()].filter(isFamily), ...edits.map((edit) => [edit])].flatMap((family) => {
      const changedIn = (run: Evidence, edit: Edit): Marks =>
        run.moments.get(edit.site)!.reduce((all, moment) => all | marksChanged(edit, moment), 0);
      const marksIn = (run: Evidence): Marks => family.reduce((all, edit) => all | changedIn(run, edit), 0);
      const [edit] = this.failing.flatMap((run) => family.filter((one) => changedIn(run, one) & ~RIGHT));
      if (!edit) return [];
      return { ...this.weigh(edit, this.runs.map(marksIn)), twins: family.filter((other) => other !== edit) };
    });
  }

  byCondition(site: Site, changedAt: (moment: Moment) => Marks): MarksByCondition {
    return this.runs.map(({ moments, conditions }) => {
      const table = new Int32Array(32 * conditions.length);
      for (const moment of moments.get(site)!) {
        const changed = changedAt(moment);
        for (let i = 0; changed !== 0 && i < table.length; i++) if (hasSeen(moment, i)) table[i] |= changed;
      }
      return table;
    });
  }

  /** `marks` are those that the edit changes in each run. */
  weigh(edit: Edit, marks: readonly Marks[], familiarity: number = this.familiarityOf(edit.site)): Forecast {
    const { failing, passing } = this;
    const reach = failing.map(({ wrongBits }, run) => shareReached(marks[run], wrongBits));
    const risks: number[] = [];
    let harm = 0;
    for (let run = 0; run < marks.length; run++) {
      if (!(marks[run] & RIGHT)) continue;
      if (run >= failing.length) risks.push(run - failing.length);
      // A failing run is the nearest of all, and a trial in which one of its right bits flips is lost.
      harm += run < failing.length ? (0.3 + 2 / (1 + passing.length)) / failing.length : 1 / passing.length;
    }
    const reached = reach.reduce((sum, share) => sum + Math.sqrt(share), 0) / reach.length;
    const promise = (edit.plausibility * reached ** 1.5) / (1 + 2 * harm);
    return { edit, twins: [], reach, risks, familiarity, promise };
  }

  private familiarityOf(site: Site): number {
    if (!this.familiarities.has(site)) {
      const servesWell = ({ moments }: Evidence): boolean =>
        moments.get(site)!.some((moment) => moment.marks.some((given) => given & RIGHT));
      this.familiarities.set(site, this.runs.filter(servesWell).length / this.runs.length);
    }
    return this.familiarities.get(site)!;
  }
}
