import { Instant, nsBetween, type Time } from '../../../model/kernel/time';
import type { Behaviour } from '../../../model/parts/part';
import { type Answer, MAYBE, NO, YES } from './candidate';

/** What the last 30-second adjustment must and must not do to the event of the minute or hour. */
export class AdjustEvent {
  /** Whether it carries into the period's unit; MAYBE once anything else has had a say. */
  private carries: Answer = MAYBE;
  private withinNs = 0;
  private pulseIsLimited = false;
  private readonly started: Instant = Instant.never();

  constructor(
    private readonly behaviour: Behaviour,
    private readonly now: Time,
    private readonly toleranceNs: number,
  ) {}

  start(carries: Answer, withinNs: number): void {
    this.carries = carries;
    this.withinNs = withinNs + this.toleranceNs;
    this.started.set(this.now);
  }

  forget(): void {
    this.carries = MAYBE;
    this.pulseIsLimited = false;
  }

  /** An event has shown. Returns whether only an adjustment without a carry can have raised it. */
  takeEvent(): boolean {
    const carries = this.ageNs <= this.withinNs ? this.carries : MAYBE;
    this.carries = MAYBE;
    this.pulseIsLimited = carries === YES;
    return carries === NO;
  }

  /** True once, when the time for an event that had to come is over. */
  takeOverdue(): boolean {
    if (this.carries !== YES || !this.behaviour.adjustRaisesEvent || this.ageNs <= this.withinNs) return false;
    this.carries = MAYBE;
    return true;
  }

  /** True once, when the pulse of its event should have ended. */
  takeLongPulse(): boolean {
    const { adjustMaxNs, adjustPulseNs = Infinity } = this.behaviour;
    if (!this.pulseIsLimited || this.ageNs <= adjustMaxNs + adjustPulseNs + this.toleranceNs) return false;
    this.pulseIsLimited = false;
    return true;
  }

  private get ageNs(): number {
    return nsBetween(this.started, this.now);
  }
}
