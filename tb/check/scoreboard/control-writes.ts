import { Instant, nsBetween } from '../../../model/kernel/time';
import { HOLD_SAMPLE_NS } from '../../../model/parts/family';
import * as R from '../../../model/parts/registers';
import type { Feature } from '../../verdict/features';
import { type Answer, type Candidate, either, HELD, IN_RESET, MAYBE, NO, STOPPED, YES } from './candidate';
import type { Knowledge } from './knowledge';

/** What writes to CD and CF, and the chip select, do to the knowledge. */
export class ControlWrites {
  private readonly released: Instant = Instant.never();
  private busyAtRelease = false;
  private holdWasSet = false;

  constructor(private readonly known: Knowledge) {}

  writeD(value: number): void {
    const { known } = this;
    const { behaviour } = known.options.part;
    if (!behaviour.hasBusy) this.setCalendar((value & R.CAL) !== 0);
    if (behaviour.irqClearedBy === 'writing-0') {
      if (value & R.IRQ) known.stdp.flagKept();
      else known.stdp.clearFlag();
    }
    const wasAdjusting = known.adjustLeftNs > 0;
    this.setHold((value & R.HOLD) !== 0);
    if (value & R.ADJ) this.adjust(wasAdjusting);
    else if (wasAdjusting) this.doubtAdjust();
    else if (known.adjustUnknown && known.mayBeHeldBack === false) known.adjustUnknown = false;
  }

  writeF(value: number): void {
    const { known } = this;
    const { states, options } = known;
    const { all, any } = states.controls();
    const isReset = (value & R.RESET) !== 0;
    const wasReset: Answer = all & IN_RESET ? YES : any & IN_RESET ? MAYBE : NO;
    const wasTest = known.test;
    known.test = (value & R.TEST) !== 0 && !(isReset && options.part.behaviour.resetClearsTest);
    if (known.hourMode.write((value & R.HOURS_24) !== 0, isReset, wasReset)) states.forgetDigits(R.H1);

    const wanted = (value & R.STOP ? STOPPED : 0) | (isReset ? IN_RESET : 0);
    if (isReset || (all & (STOPPED | IN_RESET)) !== wanted || (any & (STOPPED | IN_RESET)) !== wanted) {
      const { transitions } = states;
      known.stdp.disturb(transitions.carryWindowNs);
      if (value & R.STOP) this.develop('stop', (candidate) => transitions.halt(candidate, STOPPED));
      if (isReset) this.develop('reset', (candidate) => transitions.reset(candidate, this.holdWasSet));
      else this.develop('reset', (candidate) => transitions.resume(candidate, IN_RESET));
      if (!(value & R.STOP)) this.develop('stop', (candidate) => transitions.resume(candidate, STOPPED));
      known.stdp.remark();
      if (known.adjustLeftNs > 0) this.doubtAdjust();
      if (isReset && options.part.behaviour.resetCancelsAdjust) known.endAdjust();
    }
    if (value & R.TEST || wasTest) this.leaveTestMode();
  }

  select(high: boolean): void {
    const { known } = this;
    const { states, options } = known;
    const { deselectClears, hasRamAndFlags } = options.part.behaviour;
    if (states.transitions.inLongRead) for (const candidate of states.candidates) candidate.outdated = false;
    states.transitions.inLongRead = false;
    if (high) {
      if (hasRamAndFlags)
        for (const candidate of states.candidates) candidate.stepped = candidate.settling ? MAYBE : NO;
      return;
    }
    if (deselectClears.cd & R.HOLD) this.setHold(false);
    if (deselectClears.cf & R.TEST) {
      if (known.test) this.leaveTestMode();
      known.test = false;
    }
    if (!(states.controls().any & IN_RESET)) return;
    known.stdp.disturb(states.transitions.carryWindowNs);
    // The RTC-4513's manual does not have CE clear RESET, but emulators do: both are accepted.
    const optional = !(deselectClears.cf & R.RESET);
    states.develop((candidate) => [
      ...(optional ? [candidate.copy()] : []),
      ...states.transitions.resume(candidate, IN_RESET),
    ]);
    known.stdp.remark();
    if (known.hourMode.resetDropped()) states.forgetDigits(R.H1);
  }

  /** The datasheets do not say what an adjustment does when something interferes with it. */
  doubtAdjust(): void {
    const { known } = this;
    if (!known.adjustInDoubt) known.forgetTime();
    known.adjustInDoubt = true;
    known.stdp.disturb(known.options.part.behaviour.adjustMaxNs);
  }

  private setCalendar(counts: boolean): void {
    const { rules, spare, states } = this.known;
    if (rules.dateCounts === counts) return;
    // A carry that is under way may see either setting.
    if (states.candidates.some((candidate) => candidate.settling)) states.forgetDigits(R.D1, R.Y10);
    rules.dateCounts = this.known.options.omits.has('cal-hw') ? undefined : counts;
    spare.calendarSwitched();
  }

  private setHold(on: boolean): void {
    const { known } = this;
    const { states, options } = known;
    const { all, any } = states.controls();
    this.holdWasSet ||= on;
    if (on ? all & HELD : !(any & HELD)) return;
    if (on) {
      const unnoticed =
        this.busyAtRelease &&
        nsBetween(this.released, options.now) < (options.part.behaviour.holdRetryNs ?? HOLD_SAMPLE_NS);
      const busyUnknown = unnoticed || known.adjustLeftNs > 0 || !known.oscillator.normal;
      this.develop('hold', (candidate) => states.transitions.hold(candidate, busyUnknown));
    } else {
      this.released.set(options.now);
      this.busyAtRelease = states.candidates.some((candidate) => candidate.busy !== NO);
      this.develop('hold', (candidate) => states.transitions.release(candidate));
    }
  }

  private adjust(wasAdjusting: boolean): void {
    const { known } = this;
    const { states, options } = known;
    const { adjustMaxNs } = options.part.behaviour;
    known.adjustLeftNs = adjustMaxNs + options.latencyNs + 1;
    known.adjustInDoubt = false;
    if (wasAdjusting || known.mayBeHeldBack || options.omits.has('adjust')) return this.doubtAdjust();
    const carries = states.candidates.map((candidate) => states.transitions.adjustCarries(candidate)).reduce(either);
    known.stdp.adjust(carries, adjustMaxNs + states.transitions.carryWindowNs);
    states.develop((candidate) => states.transitions.adjust(candidate));
    known.stdp.remark();
  }

  private leaveTestMode(): void {
    this.known.forgetTime();
    this.known.stdp.forget();
    this.known.spare.forget();
  }

  /** A feature that the device leaves out may have acted or not. */
  private develop(feature: Feature, change: (candidate: Candidate) => Candidate[]): void {
    const omitted = this.known.options.omits.has(feature);
    this.known.states.develop((candidate) => (omitted ? [candidate.copy(), ...change(candidate)] : change(candidate)));
  }
}
