import type { Clocking, Metronome, TickedClock, UniformClock } from '../../dut/clocking';
import type { Machine } from './machine';

/** Every metronome repeats exactly after this long. */
export const EPOCH_SECONDS = 256;
const EPOCH_PS = EPOCH_SECONDS * 1e12;

/** Gives a machine the clock edges that a simulator's socket would, at the same picoseconds. */
export interface Clocks {
  /** In picoseconds from the present epoch: when the last thing happened. */
  readonly now: number;
  readonly clocksRun: number;
  /** Does the next thing, if one is due by `target`, and says whether there was one. */
  step(target: number): boolean;
  /** `now` is when the inputs changed. */
  inputsChanged(now: number, fast: boolean, crystal: boolean): void;
  /** Moves the zero of time forward. */
  rebase(epochs: number): void;
}

/** When each beat of a metronome begins. */
class Beats {
  private bar = 0;
  private barStart = 0;

  constructor(private readonly metronome: Metronome) {}

  startOf(beat: number): number {
    const { hz, beats, periodPs } = this.metronome;
    const bar = Math.floor(beat / beats) * beats;
    if (bar !== this.bar) {
      // In three steps, so that no product passes 2^53.
      const seconds = Math.floor(bar / hz);
      const scaled = (bar - seconds * hz) * 1e6;
      this.barStart = seconds * 1e12 + Math.floor(scaled / hz) * 1e6 + Math.floor(((scaled % hz) * 1e6) / hz);
      this.bar = bar;
    }
    return this.barStart + (beat - bar) * periodPs;
  }

  /** The last beat that has begun by `time`. */
  at(time: number): number {
    let beat = Math.floor((time / 1e12) * this.metronome.hz);
    while (this.startOf(beat + 1) <= time) beat++;
    while (this.startOf(beat) > time) beat--;
    return beat;
  }
}

class UniformClocks implements Clocks {
  now = 0;
  clocksRun = 0;
  private readonly beats: Beats;
  /** Edge 2n is the rise of clock n. */
  private edge = 0;
  private running = true;
  private target = -1;
  private edgesByTarget = 0;

  constructor(
    private readonly clocking: UniformClock,
    private readonly machine: Machine,
  ) {
    this.beats = new Beats(clocking.metronome);
  }

  step(target: number): boolean {
    const { beats, machine } = this;
    const { lowPs, highPs } = this.clocking;
    if (target !== this.target) {
      const beat = beats.at(target);
      const into = target - beats.startOf(beat);
      this.target = target;
      this.edgesByTarget = 2 * beat + Number(into >= lowPs) + Number(into >= lowPs + highPs);
    }
    const due = this.edgesByTarget - this.edge;
    if (due <= 0) return false;
    // A clock that was stopped when it should have risen stays low for that period.
    const isHigh = machine.state[machine.engine.circuit.clock] === 1;
    let done: number;
    if (isHigh !== (this.edge % 2 === 1)) done = 1;
    else if (!this.running && !isHigh) done = due;
    else this.clocksRun += (done = machine.edges(this.running ? due : 1)) / 2;
    const last = (this.edge += done) - 1;
    this.now = beats.startOf(Math.floor(last / 2)) + lowPs + (last % 2) * highPs;
    return true;
  }

  inputsChanged(now: number, _: boolean, crystal: boolean): void {
    this.now = now;
    this.running = crystal || !this.clocking.stoppable;
  }

  rebase(epochs: number): void {
    this.edge -= 2 * epochs * EPOCH_SECONDS * this.clocking.metronome.hz;
    this.now -= epochs * EPOCH_PS;
    this.target = -1;
  }
}

class TickedClocks implements Clocks {
  now = 0;
  clocksRun = 0;
  private readonly beats: Beats;
  private fast = false;
  private crystal = true;
  /** The next beat, and when it is due. */
  private beat = 0;
  private due: number;
  /** The burst of clocks that is under way. Between bursts, `start` is when to look for the next. */
  private start: number;
  private edgesDone = 0;
  private edgeCount = 0;

  constructor(
    private readonly clocking: TickedClock,
    private readonly machine: Machine,
  ) {
    this.beats = new Beats(clocking.metronome);
    this.start = this.due = clocking.metronome.periodPs;
  }

  step(target: number): boolean {
    const { lowPs, highPs, group } = this.clocking;
    const periodPs = lowPs + highPs;
    if (this.edgeCount > 0) return this.runBurst(target);
    if (this.start > target) return false;
    if (this.start >= this.due) this.beginBeat(target);
    else if (!this.fast) this.start = this.due;
    else {
      // Each group begins only if the clock is still fast and no beat is due.
      const last = Math.min(target, this.due - 1);
      this.edgeCount = 2 * group * (Math.floor((last - this.start) / (group * periodPs)) + 1);
    }
    return true;
  }

  inputsChanged(now: number, fast: boolean, crystal: boolean): void {
    this.now = now;
    this.fast = fast;
    this.crystal = crystal;
    if (this.edgeCount === 0) this.start = now;
  }

  rebase(epochs: number): void {
    this.now -= epochs * EPOCH_PS;
    this.start -= epochs * EPOCH_PS;
    this.moveOn(-epochs * EPOCH_SECONDS * this.clocking.metronome.hz);
  }

  private runBurst(target: number): boolean {
    const { lowPs, highPs } = this.clocking;
    const periodPs = lowPs + highPs;
    const whole = Math.floor((target - this.start) / periodPs);
    const byTarget = 2 * whole + Number(target - this.start - whole * periodPs >= lowPs);
    const due = Math.min(byTarget, this.edgeCount) - this.edgesDone;
    if (due <= 0) return false;
    const done = this.machine.edges(due);
    this.clocksRun += done / 2;
    this.edgesDone += done;
    this.now = this.start + Math.floor(this.edgesDone / 2) * periodPs + (this.edgesDone % 2) * lowPs;
    if (this.edgesDone === this.edgeCount) {
      this.start = this.now;
      this.edgeCount = this.edgesDone = 0;
    }
    return true;
  }

  private beginBeat(target: number): void {
    const { machine, clocking } = this;
    const { clocksPerBeat, lowPs, highPs, metronome } = clocking;
    const isIdle = !this.fast && target - this.due > 2 * metronome.periodPs;
    // The last beat before the target may not be over by then.
    const idleBeats = isIdle ? this.beats.at(target - metronome.periodPs) - this.beat : 0;
    if (!this.crystal) {
      this.moveOn(Math.max(idleBeats, 1));
      return;
    }
    const skipped = idleBeats > 0 ? machine.skipBeats(idleBeats) : 0;
    if (skipped > 0) {
      this.clocksRun += skipped * clocksPerBeat;
      this.moveOn(skipped - 1);
      this.start = this.now = this.due + clocksPerBeat * (lowPs + highPs);
    } else {
      this.now = this.start;
      this.edgeCount = 2 * clocksPerBeat;
      machine.tick();
    }
    this.moveOn(1);
  }

  private moveOn(beats: number): void {
    this.beat += beats;
    this.due = this.beats.startOf(this.beat) + this.clocking.metronome.periodPs;
  }
}

class NoClocks implements Clocks {
  now = 0;
  readonly clocksRun = 0;

  step(): boolean {
    return false;
  }

  inputsChanged(now: number): void {
    this.now = now;
  }

  rebase(epochs: number): void {
    this.now -= epochs * EPOCH_PS;
  }
}

export function clocksFor(clocking: Clocking, machine: Machine): Clocks {
  if (clocking.kind === 'none') return new NoClocks();
  return clocking.kind === 'uniform' ? new UniformClocks(clocking, machine) : new TickedClocks(clocking, machine);
}
