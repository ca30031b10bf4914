import type { Logic } from '../../../model/kernel/logic';
import { formatDuration, fromNs, Instant, nsBetween, type Time, toNsText } from '../../../model/kernel/time';
import { FLAG_TAIL_NS, PULSE_NS, TICK_NS } from '../../../model/parts/family';
import type { Behaviour } from '../../../model/parts/part';
import { ITRPT, MASK, periodOf } from '../../../model/parts/registers';
import type { FindingLog } from '../finding-log';
import type { RuleName } from '../rules';
import { AdjustEvent } from './adjust-event';
import { type Answer, MAYBE } from './candidate';
import type { PeriodicEvents } from './periodic-events';

/** A clone may act on a write, or place an edge, a tick or two after the chip would. */
export const RESPONSE_NS = Math.ceil(2 * TICK_NS);
/** A disturbed pulse lasts until the 1/64 s stage carries, at the longest. */
const LONGEST_PULSE_NS = 2 * PULSE_NS + FLAG_TAIL_NS;

export interface StdpContext {
  readonly behaviour: Behaviour;
  readonly now: Time;
  readonly log: FindingLog;
  readonly events: PeriodicEvents;
  readonly latencyNs: number;
  /** Whether the divider is known to be running at its usual rate. */
  steady(): boolean;
  /** Whether STOP, and nothing else, is known to halt the divider. */
  stopped(): boolean;
  hours24(): boolean | undefined;
}

/** Judges STD.P and the IRQ flag: every edge needs a cause, and every cause its edge. */
export class StdpChecker {
  /** Register CE; nothing is judged while it is unknown. */
  control: number | undefined;
  /** Unset where the pin is not seen, or is X. */
  low: boolean | undefined;
  /** Whether the last fall can only have come from the divider, on time. */
  fellOnTime = false;
  private pinSeen = false;
  /** What the flag may and must be from the events alone, up to the last mark. */
  private maySet = true;
  private mustSet = false;
  /** An interrupt may be waiting behind MASK. */
  private hidden = true;
  private hiddenWasLow = false;
  /** RTC-4513: a read has cleared the flag of the present pulse. */
  private acknowledged = false;
  private exactPulse = false;
  private nextPulseExact = false;
  private endedByItself = false;
  private readonly toleranceNs: number;
  private readonly changed: Instant = Instant.never();
  private readonly disturbed: Instant = Instant.never();
  private readonly mayFallUntil: Instant = Instant.never();
  private readonly mayOpenUntil: Instant = Instant.never();
  private mustOpen = false;
  private readonly adjustEvent: AdjustEvent;

  constructor(private readonly context: StdpContext) {
    this.toleranceNs = RESPONSE_NS + context.latencyNs;
    this.adjustEvent = new AdjustEvent(context.behaviour, context.now, this.toleranceNs);
  }

  get masked(): boolean {
    return this.control !== undefined && (this.control & MASK) !== 0;
  }

  get interrupts(): boolean {
    return this.control !== undefined && (this.control & ITRPT) !== 0;
  }

  /** Whether events reach the pin, as far as is known. */
  get enabled(): boolean {
    return this.control !== undefined && !this.masked;
  }

  forget(): void {
    this.control = undefined;
    this.adjustEvent.forget();
    this.maySet = this.hidden = true;
    this.mustSet = this.mustOpen = this.exactPulse = this.nextPulseExact = false;
  }

  /** The first sample. */
  startWith(level: Logic): void {
    this.pinSeen = true;
    this.low = level <= 1 ? level === 0 : undefined;
  }

  /** Call before the divider is stopped, started or cleared, and {@link remark} after. */
  disturb(mayFallWithinNs: number): void {
    this.remark();
    this.adjustEvent.forget();
    this.disturbed.set(this.context.now);
    this.exactPulse = this.nextPulseExact = false;
    this.excuseFall(mayFallWithinNs);
    if (!this.interrupts) this.extend(this.mayOpenUntil, mayFallWithinNs);
    if (this.masked) this.hidden ||= this.maySet;
  }

  /** As {@link disturb}, for an adjustment. `carries`: whether it carries into the unit of the period. */
  adjust(carries: Answer, withinNs: number): void {
    const isQuiet = this.enabled && (this.pinSeen ? this.low === false : true) && !this.excused(this.mayFallUntil);
    this.disturb(withinNs);
    this.adjustEvent.start(isQuiet ? carries : MAYBE, withinNs);
  }

  /** Call before a write to one of S1 to H10. */
  timeWritten(): void {
    if (!this.enabled || periodOf(this.control as number) === '1/64 s') return;
    if (this.context.behaviour.digitWriteIsSilent) return;
    this.excuseFall(0);
  }

  /** The divider may or may not have run up to now, so no event is overdue and no pulse too long. */
  loseTrack(): void {
    this.disturbed.set(this.context.now);
    this.exactPulse = this.nextPulseExact = this.mustOpen = false;
    this.excuseFall(0);
    if (this.control !== undefined) this.context.events.mark(periodOf(this.control));
  }

  /** Folds the events so far into the flag, and watches afresh. */
  remark(): void {
    const { events } = this.context;
    if (this.enabled) {
      this.checkOverdue();
      this.maySet ||= events.mayHaveFired();
      // An event may have pulled the pin low again before it was seen to open.
      this.mustOpen &&= !events.mayHaveFired();
      this.mustSet ||= this.interrupts && events.mustHaveFired();
    }
    if (this.control !== undefined) events.mark(periodOf(this.control));
  }

  setControl(control: number): void {
    this.remark();
    const before = this.control;
    const rewritten = before === undefined || ((before ^ control) & ~MASK) !== 0;
    const wasMasked = this.masked;
    this.control = control;
    this.context.events.mark(periodOf(control));
    if (!rewritten && wasMasked === this.masked) return;
    this.adjustEvent.forget();
    this.disturbed.set(this.context.now);
    this.exactPulse = this.mustSet = false;
    this.hidden = rewritten || (wasMasked ? this.hidden : this.maySet || this.low !== false);
    this.hiddenWasLow = !rewritten && this.low === true;
    this.extend(this.mayOpenUntil, 0);
    this.mustOpen = this.masked;
    // A pulse that is decoded from the divider shows as soon as it is unmasked.
    if (!this.masked && (this.hidden || !this.interrupts)) this.excuseFall(0);
    else if (!this.masked) this.maySet = false;
  }

  /** IRQ is written with 1, which may shorten the next pulse. */
  flagKept(): void {
    this.nextPulseExact = false;
  }

  /** IRQ is written with 0, or on the RTC-4513 read as 1. */
  clearFlag(): void {
    this.remark();
    this.adjustEvent.forget();
    const pulseMayGoOn = this.context.behaviour.irqClearedBy === 'reading-CD' && !this.interrupts;
    this.maySet = this.hidden = this.excused(this.mayFallUntil) && !this.justRewritten;
    this.mustSet = false;
    this.acknowledged = true;
    this.extend(this.mayOpenUntil, 0);
    this.mustOpen ||= !pulseMayGoOn && this.control !== undefined && !this.maySet;
  }

  /** The flag may or may not have been cleared. */
  mayHaveClearedFlag(): void {
    this.adjustEvent.forget();
    this.mustSet = false;
    this.acknowledged = true;
    this.extend(this.mayOpenUntil, 0);
    this.remark();
    this.mustSet = false;
  }

  pinChanges(level: Logic): void {
    const low = level <= 1 ? level === 0 : undefined;
    if (low === this.low) return;
    if (this.control !== undefined) {
      this.checkOverdue();
      if (low === false && this.low) this.opens();
      else if (low && this.low === false) this.falls();
    }
    if (low === false) this.mustOpen = false;
    if (this.low === undefined) this.exactPulse = false;
    this.low = low;
    this.changed.set(this.context.now);
    if (this.control === undefined) return;
    if (low === false && this.interrupts && !this.masked) this.mustSet = false;
    this.context.events.mark(periodOf(this.control));
    if (low) this.maySet = true;
  }

  /** `spanNs`: the device may have taken the value that long ago. */
  judgeFlag(set: boolean, spanNs: number): void {
    if (this.control === undefined) return;
    const { events, log } = this.context;
    log.exercised.add('irq-flag');
    this.checkOverdue();
    if (this.excused(this.mayFallUntil, spanNs) || this.excused(this.mayOpenUntil, spanNs)) return;
    let problem: string | undefined;
    if (this.masked) {
      // The datasheets say both that the flag follows the open pin, and that it stays set until 0 is written.
      if (set && this.hidden && this.context.behaviour.irqClearedBy === 'writing-0') {
        const message =
          'the IRQ flag of an interrupt that MASK=1 hides reads 1, though the flag is meant to follow STD.P';
        if (this.hiddenWasLow) log.report('irq-flag', () => ({ message, severity: 'warning' }), 'hidden');
      } else if (set) {
        problem = 'MASK is 1';
      }
    } else if (this.pinSeen) {
      if (this.low !== undefined && set !== this.low && !this.flagMayDiffer(set, spanNs))
        problem = `STD.P is ${this.low ? 'low' : 'open'}`;
    } else if (set) {
      if (!this.maySet && !events.mayHaveFired()) problem = 'no event has come since it was last clear';
      this.maySet = true;
      this.mustSet = this.interrupts;
    } else if (spanNs < this.toleranceNs) {
      if (this.interrupts && (this.mustSet || events.mustHaveFired())) problem = 'an interrupt is pending';
      this.maySet = this.mustSet = false;
      events.mark(periodOf(this.control));
    }
    if (problem) this.report('irq-flag', `the IRQ flag reads ${Number(set)} while ${problem}`);
  }

  /** Looks for an edge that should have come by now. */
  checkOverdue(): void {
    if (this.control === undefined) return;
    const { events, log, now } = this.context;
    if (this.adjustEvent.takeOverdue()) {
      if (this.pinSeen)
        this.report('stdp-event', `STD.P has stayed open through ADJ's carry into the ${periodOf(this.control)}s`);
      else this.mustSet ||= this.interrupts;
    }
    if (!this.pinSeen) return;
    log.exercised.add(this.masked ? 'stdp-masked' : 'stdp-event');
    if (this.low === false) {
      this.mustOpen = false;
      if (this.masked || !this.context.steady() || !events.mustHaveFired()) return;
      this.report(
        'stdp-event',
        `STD.P has stayed open through an event; it is set to one each ${periodOf(this.control)}`,
      );
      events.mark(periodOf(this.control));
    } else if (this.mustOpen && !this.excused(this.mayOpenUntil)) {
      this.mustOpen = false;
      const level = this.low ? 'low' : 'X';
      if (this.masked) this.report('stdp-masked', `STD.P is ${level} while MASK is 1`);
      else if (!events.mayHaveFired())
        this.report('stdp-release', `STD.P is still ${level} after the IRQ flag was cleared`);
    } else if (this.low && this.enabled && !this.interrupts && this.context.steady()) {
      if (this.adjustEvent.takeLongPulse())
        return this.report('stdp-release', 'the pulse that ADJ caused is still low 9.8 ms after the adjustment');
      const lowNs = Math.min(nsBetween(this.changed, now), nsBetween(this.disturbed, now));
      if (lowNs < LONGEST_PULSE_NS + this.toleranceNs) return;
      this.report('stdp-release', `STD.P has been low for ${formatDuration(fromNs(lowNs))} in pulse mode`);
      this.disturbed.set(now);
    }
  }

  private falls(): void {
    const { events } = this.context;
    const excused = this.excused(this.mayFallUntil);
    this.exactPulse = !excused && this.nextPulseExact;
    this.nextPulseExact = !excused;
    this.acknowledged = false;
    this.fellOnTime = !excused && !this.masked && !events.mayBeLate();
    if (this.adjustEvent.takeEvent()) {
      const message = `STD.P goes low at an ADJ that makes no carry into the ${periodOf(this.control as number)}s`;
      this.context.log.report('stdp-event', () => ({ message, severity: 'warning' }), 'ADJ');
    }
    if (this.masked) {
      if (!this.excused(this.mayOpenUntil)) this.report('stdp-masked', 'STD.P goes low while MASK is 1');
    } else if (excused) {
      return;
    } else if (events.observe()) {
      this.digitsSettle();
    } else if (this.context.steady()) {
      this.exactPulse = false;
      this.report(
        'stdp-event',
        `STD.P goes low with no event due; it is set to one each ${periodOf(this.control as number)}`,
      );
    }
  }

  private digitsSettle(): void {
    const { behaviour, events } = this.context;
    const ns = behaviour.digitsSettleNs?.[this.context.hours24() ? 'hours24' : 'hours12'];
    // The flag, from which the datasheets count, may follow the pin.
    if (ns !== undefined && this.context.steady()) events.settleWithin(ns + this.toleranceNs);
  }

  private opens(): void {
    const { now, log } = this.context;
    log.exercised.add('stdp-release');
    this.endedByItself = !this.interrupts;
    if (this.excused(this.mayOpenUntil) || this.masked) return;
    const widthNs = nsBetween(this.changed, now);
    if (this.interrupts)
      return this.report('stdp-release', 'STD.P opens in interrupt mode before the IRQ flag is cleared');
    if (this.context.behaviour.stopFreezesPulse && this.context.stopped())
      return this.report('stdp-release', 'a pulse on STD.P ends while STOP is 1');
    if (!this.exactPulse || !this.context.steady() || Math.abs(widthNs - PULSE_NS) <= this.toleranceNs) return;
    log.report('stdp-release', () => ({
      message: `an STD.P pulse lasts ${formatDuration(fromNs(widthNs))}, and must last 7.8125ms`,
      measuredNs: widthNs,
      limitNs: PULSE_NS,
      fromNs: toNsText(this.changed),
    }));
  }

  private flagMayDiffer(set: boolean, spanNs: number): boolean {
    const { events, now } = this.context;
    const sinceEdgeNs = nsBetween(this.changed, now) - spanNs;
    if (sinceEdgeNs <= this.toleranceNs || events.mayBeFiring()) return true;
    if (this.interrupts) return false;
    if (!set) return this.acknowledged || !this.exactPulse || sinceEdgeNs + spanNs >= PULSE_NS - this.toleranceNs;
    const tailNs = Math.min(sinceEdgeNs, nsBetween(this.disturbed, now) - spanNs);
    return (
      (this.endedByItself || !this.changed.happened || this.hidden) &&
      (tailNs <= this.context.behaviour.flagTailNs + 4 * this.toleranceNs || !this.context.steady())
    );
  }

  /** After a rewrite of CE the manuals have the host clear the flag, so that clearing is final. */
  private get justRewritten(): boolean {
    return nsBetween(this.context.now, this.mayFallUntil) <= this.toleranceNs;
  }

  private excuseFall(withinNs: number): void {
    this.extend(this.mayFallUntil, withinNs);
    this.maySet ||= !this.masked;
    this.mustOpen &&= this.masked;
  }

  private extend(deadline: Instant, ns: number): void {
    const { now } = this.context;
    if (nsBetween(now, deadline) < ns + this.toleranceNs) deadline.set(now).addNs(Math.ceil(ns + this.toleranceNs));
  }

  private excused(deadline: Time, spanNs: number = 0): boolean {
    return nsBetween(deadline, this.context.now) <= spanNs;
  }

  private report(rule: RuleName, message: string): void {
    this.context.log.report(rule, () => ({ message }));
  }
}
