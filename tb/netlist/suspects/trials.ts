import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import { buildCircuit } from '../circuit/circuit';
import type { Edit, Forecast } from './edit';
import type { EditedNetlist } from './edited-netlist';
import { type Cost, MeteredEngine } from './metered-engine';
import { type Replay, replay } from './replay';

const MOST_RISKY_RUNS = 3;
/** A slice can miss a risk, so an edit that mends something always faces this many of the nearest runs. */
const NEAREST_RUNS = 3;
/** Enough to tell an edit that breaks one thing from one that breaks all. */
export const MOST_BREAKS = 2;
/** A trial may cost this many times what its recording did, and this much more. */
const SLACK = { factor: 1.3, work: 120_000, edges: 20_000, rules: 50 } as const;

export interface KnownRun {
  readonly steps: readonly Step[];
  /** Of a run that has not been recorded, only a guess of its work is known. */
  readonly cost: Pick<Cost, 'work'> & Partial<Cost>;
}

export interface KnownFailure extends KnownRun {
  readonly targetNs: number;
  /** If it waited in vain for an edge of STD.P. A pulse that now comes in time may be over when the replay looks. */
  readonly waitedFromNs?: number;
  /** The times of all its errors. */
  readonly errors: readonly number[];
}

/** The runs of one search. Those that have not been recorded are made ready when they are first needed. */
export interface TrialRuns {
  readonly failing: readonly KnownFailure[];
  /** The recorded ones first. */
  readonly passing: readonly (() => Promise<KnownRun>)[];
  /** They fail for other requirements, and the right edit would mend them too. */
  readonly blocked: readonly (() => Promise<KnownRun>)[];
  /** The passing runs that edits have broken, the latest first. */
  breakers: number[];
  /** Whether a passing run's replay passes with no edit, where that is known. */
  readonly isSound: Map<number, boolean>;
}

/** How an edit has done so far. */
export interface Verdict {
  /** From 0, if nothing is mended, to 1, if every failing run passes. */
  mended: number;
  /** Whether the error that was reported is gone from the first failing run. */
  mendsFirst: boolean;
  /** The share of the blocked runs that still fail, once they have been played. */
  stillBlocked?: number;
  /** The passing runs that it has been played on, and how many of them it broke. */
  readonly faced: Set<number>;
  breaks: number;
}

export const untried = (): Verdict => ({ mended: 0, mendsFirst: false, faced: new Set(), breaks: 0 });

/** Replays runs with one edit at a time. */
export class Trials {
  readonly engine: MeteredEngine;

  /** Throws Unsupported. */
  constructor(
    private readonly device: RtlDevice,
    private readonly edited: EditedNetlist,
    private readonly runs: TrialRuns,
    dividers: ReadonlySet<string>,
  ) {
    this.engine = new MeteredEngine(buildCircuit(edited.netlist, device.dut), device.dut.clocking);
    const { fields } = this.engine.circuit;
    this.engine.isDivider = (field) => dividers.has(fields[field].name);
  }

  /** Plays the failing runs and, if that helps, the passing runs that are most at risk. */
  async judge(forecast: Forecast): Promise<Verdict> {
    const { edit, twins, reach, risks } = forecast;
    const { failing, passing, breakers } = this.runs;
    const verdict = untried();
    const cost = (run: number): number => failing[run].cost.work / (reach[run] ** 2 + 0.001);
    for (const run of [...failing.keys()].sort((a, b) => cost(a) - cost(b))) {
      const { share, isTargetGone } = await this.mended([edit, ...twins], failing[run]);
      if (verdict.mended + share === 0) return verdict;
      verdict.mended += share / failing.length;
      if (run === 0) verdict.mendsFirst = isTargetGone;
    }
    const nearest = [...passing.keys()].slice(0, NEAREST_RUNS);
    for (const run of new Set([...breakers.slice(0, 2), ...risks.slice(0, MOST_RISKY_RUNS), ...nearest]))
      if (verdict.breaks < MOST_BREAKS) await this.face(forecast, verdict, run);
    return verdict;
  }

  /** Plays the blocked runs, or else one more passing run. Returns false if none is left. */
  async examine(forecast: Forecast, verdict: Verdict): Promise<boolean> {
    const { passing, blocked, breakers } = this.runs;
    if (verdict.stillBlocked === undefined) {
      verdict.stillBlocked = 0;
      for (const run of blocked)
        if (await this.fails([forecast.edit, ...forecast.twins], await run()))
          verdict.stillBlocked += 1 / blocked.length;
      return true;
    }
    const next = [...breakers, ...forecast.risks, ...passing.keys()].find((run) => !verdict.faced.has(run));
    if (next !== undefined) await this.face(forecast, verdict, next);
    return next !== undefined;
  }

  private async face({ edit, twins }: Forecast, verdict: Verdict, index: number): Promise<void> {
    const { runs } = this;
    const run = await runs.passing[index]();
    verdict.faced.add(index);
    if (runs.isSound.get(index) === false || !(await this.fails([edit, ...twins], run))) return;
    if (!runs.isSound.has(index)) runs.isSound.set(index, !(await this.fails([], run)));
    if (!runs.isSound.get(index)) return;
    verdict.breaks++;
    runs.breakers = [index, ...runs.breakers.filter((other) => other !== index)];
  }

  private async fails(edits: readonly Edit[], run: KnownRun): Promise<boolean> {
    const { errors, isWhole } = await this.play(edits, run, (found) => found.errors.size > 0);
    // An edit that keeps a run from ending within its work has set something racing.
    return errors.size > 0 || !isWhole;
  }

  private async mended(edits: readonly Edit[], run: KnownFailure): Promise<{ share: number; isTargetGone: boolean }> {
    const { errors: old, targetNs, waitedFromNs = Infinity } = run;
    const isFresh = (ns: number): boolean => !old.includes(ns);
    const errorsOf = ({ errors, stdpChanges }: Replay): number[] => {
      const edgeCame = stdpChanges.some((ns) => ns > waitedFromNs && ns < targetNs);
      return [...errors.keys()].filter((ns) => ns !== targetNs || !edgeCame);
    };
    const isHopeless = (trial: Replay, now: number): boolean => {
      const errors = errorsOf(trial);
      const isUnchanged = now > targetNs && old.every((ns) => ns > targetNs || errors.includes(ns));
      return isUnchanged || errors.some((ns) => isFresh(ns) && ns < old[0]);
    };
    const trial = await this.play(edits, run, isHopeless);
    if (!trial.isWhole || isHopeless(trial, Infinity)) return { share: 0, isTargetGone: false };
    const errors = errorsOf(trial);
    const fresh = errors.filter(isFresh).length;
    const share = old.filter((ns) => !errors.includes(ns)).length / (old.length + fresh);
    return {
      share: errors.length === 0 ? 1 : 0.2 + 0.5 * share,
      isTargetGone: !errors.includes(targetNs) && fresh === 0,
    };
  }

  private play(
    edits: readonly Edit[],
    { steps, cost }: KnownRun,
    isDecided: Parameters<typeof replay>[2],
  ): Promise<Replay> {
    const { engine } = this;
    const state = engine.initialState();
    for (const { register, value } of edits.map((edit) => this.edited.switches.get(edit)!))
      for (const { name, self } of engine.circuit.fields) if (name === register) state[self.value] = value;
    const most = (kind: keyof Cost): number => SLACK.factor * (cost[kind] ?? Infinity) + SLACK[kind];
    const start = engine.starter({ work: most('work'), edges: most('edges'), rules: most('rules') }, state);
    return replay(this.device.running(start), steps, isDecided);
  }
}
