import type { RtlDevice } from '../../dut/rtl-device';
import type { Step } from '../../vector/step';
import { buildCircuit } from '../circuit/circuit';
import type { Edit, Forecast } from './edit';
import type { EditedNetlist } from './edited-netlist';
import { MeteredEngine } from './metered-engine';
import { type Replay, replay } from './replay';

const MOST_RISKY_RUNS = 3;
/** A slice can miss a risk, so an edit that mends something always faces these, and one that mends all twice as many. */
export const NEAREST_RUNS = 3;
/** An edit that breaks a passing run may still be on the right line. */
export const BREAK_FACTOR = 0.45;
/** An edit that leaves blocked runs failing may only have switched a feature off. */
const [MENDS_NOT_ALL, MENDS_NO_OTHER] = [0.8, 0.65];
/** A trial may cost this many times what its recording did, and this much more. */
const SLACK = { factor: 1.3, work: 120_000 } as const;

export interface KnownRun {
  readonly steps: readonly Step[];
  readonly work: number;
}

export interface KnownFailure extends KnownRun {
  readonly targetNs: number;
  /** If it waited in vain for an edge of STD.P. A pulse that now comes in time may be over when the replay looks. */
  readonly waitedFromNs?: number;
  /** The times of all its errors. */
  readonly errors: readonly number[];
}

export interface Verdict {
  /** From 0, if nothing is mended, to 1, if every failing run passes and no passing run fails. */
  readonly merit: number;
  /** Whether the error that was reported is gone from the first failing run. */
  readonly mendsFirst: boolean;
  /** Whether it mends something, and has broken no passing run so far. */
  readonly isHarmless: boolean;
}

/** Replays runs with one edit at a time. */
export class Trials {
  readonly engine: MeteredEngine;
  /** The passing runs that edits have broken, the latest first. */
  private breakers: number[] = [];

  /** Throws Unsupported. */
  constructor(
    private readonly device: RtlDevice,
    private readonly edited: EditedNetlist,
    private readonly failing: readonly KnownFailure[],
    private readonly passing: readonly KnownRun[],
    /** They fail for other requirements, and the right edit would mend them too. */
    private readonly blocked: readonly KnownRun[],
    dividers: ReadonlySet<string>,
  ) {
    this.engine = new MeteredEngine(buildCircuit(edited.netlist, device.dut), device.dut.clocking);
    const { fields } = this.engine.circuit;
    this.engine.isDivider = (field) => dividers.has(fields[field].name);
  }

  async judge({ edit, twins, reach, risks }: Forecast): Promise<Verdict> {
    const edits = [edit, ...twins];
    const { failing, passing } = this;
    const cost = (run: number): number => failing[run].work / (reach[run] ** 2 + 0.001);
    const shares = failing.map(() => 0);
    let mendsFirst = false;
    for (const [turn, run] of [...failing.keys()].sort((a, b) => cost(a) - cost(b)).entries()) {
      const { share, isTargetGone } = await this.mended(edits, failing[run]);
      if (turn === 0 && share === 0) return { merit: 0, mendsFirst, isHarmless: false };
      shares[run] = share;
      if (run === 0) mendsFirst = isTargetGone;
    }
    const merit = shares.reduce((sum, share) => sum + share) / shares.length;
    const cheapFirst = risks.toSorted((a, b) => passing[a].work - passing[b].work);
    const tried = new Set([
      ...this.breakers.slice(0, 3),
      ...cheapFirst.slice(0, MOST_RISKY_RUNS),
      ...passing.slice(0, merit < 1 ? NEAREST_RUNS : 2 * NEAREST_RUNS).keys(),
    ]);
    for (const run of tried) {
      if (!(await this.fails(edits, passing[run]))) continue;
      this.breakers = [run, ...this.breakers.filter((other) => other !== run)];
      return { merit: merit * BREAK_FACTOR, mendsFirst, isHarmless: false };
    }
    return { merit: merit * (await this.breadthOf(edits)), mendsFirst, isHarmless: true };
  }

  async fails(edits: readonly Edit[], run: KnownRun): Promise<boolean> {
    const { errors, isWhole } = await this.play(edits, run, (found) => found.errors.size > 0);
    // An edit that keeps a run from ending within its work has set something racing.
    return errors.size > 0 || !isWhole;
  }

  private async breadthOf(edits: readonly Edit[]): Promise<number> {
    const { blocked } = this;
    let failures = 0;
    for (const run of blocked) failures += Number(await this.fails(edits, run));
    return failures === 0 ? 1 : MENDS_NOT_ALL - ((MENDS_NOT_ALL - MENDS_NO_OTHER) * failures) / blocked.length;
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
    { steps, work }: KnownRun,
    isDecided: Parameters<typeof replay>[2],
  ): Promise<Replay> {
    const { engine } = this;
    const state = engine.initialState();
    for (const { register, value } of edits.map((edit) => this.edited.switches.get(edit)!))
      for (const { name, self } of engine.circuit.fields) if (name === register) state[self.value] = value;
    return replay(this.device.running(engine.starter(SLACK.factor * work + SLACK.work, state)), steps, isDecided);
  }
}
