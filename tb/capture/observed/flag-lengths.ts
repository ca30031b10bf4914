import { highBits, type Logic, lowBits } from '../../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../../model/kernel/time';
import { FLAG_TAIL_NS, HOLD_SAMPLE_NS, PULSE_NS } from '../../../model/parts/family';
import type { Part } from '../../../model/parts/part';
import { ADJ, BUSY, CD, HOLD, IRQ } from '../../../model/parts/registers';
import type { Observation } from '../../verdict/report';
import { Bounds } from './bounds';

/** Polls that are further apart say nothing about BUSY or ADJ, which are far shorter. */
const LONGEST_POLL_NS = 1_000_000;

/** Times BUSY, ADJ and the IRQ flag's tail from the host's reads of CD. */
export class FlagLengths {
  private readonly busy = new Bounds();
  private readonly adjust = new Bounds();
  private readonly tail = new Bounds();
  private held?: boolean;
  private readonly released = Instant.never();
  /** When the chip last took BUSY, until that is read. */
  private readonly polled = Instant.never();
  private readonly lastIdle = Instant.never();
  private readonly firstBusy = Instant.never();
  private readonly adjustBegan = Instant.never();
  private readonly pulseBegan = Instant.never();
  private readonly pulseEnded = Instant.never();

  constructor(
    private readonly part: Part,
    private readonly now: Time,
  ) {}

  stdp(low: boolean): void {
    const isWholePulse = Math.abs(this.since(this.pulseBegan) - PULSE_NS) < PULSE_NS / 50;
    this.forgetPulse();
    if (low) this.pulseBegan.set(this.now);
    else if (isWholePulse) this.pulseEnded.set(this.now);
  }

  write(address: number, value: Logic): void {
    if (address > CD || (address === CD && !(highBits(value) & IRQ))) this.forgetPulse();
    if (address > CD) this.adjustBegan.forget();
    if (address !== CD) return;
    if (highBits(value) & ADJ) this.adjustBegan.set(this.now);
    const hold = (highBits(value) & HOLD) !== 0;
    // The chip may miss a shorter release, and then keeps the BUSY that it had.
    if (hold && this.held === false && this.since(this.released) >= HOLD_SAMPLE_NS) this.polled.set(this.now);
    if (!hold) this.polled.forget();
    if (!hold && this.held !== false) this.released.set(this.now);
    this.held = hold;
  }

  /** The value was taken between `began` and now. */
  read(address: number, value: Logic, began: Time): void {
    if (address !== CD) return;
    const poll = (bounds: Bounds, start: Instant, bit: number, withinNs: number): void => {
      if (this.since(start) > withinNs) return;
      if (highBits(value) & bit) return bounds.lastsFor(Math.max(0, nsBetween(start, began)));
      if (lowBits(value) & bit) bounds.isOverBy(this.since(start));
      start.forget();
    };
    poll(this.adjust, this.adjustBegan, ADJ, LONGEST_POLL_NS);
    poll(this.tail, this.pulseEnded, IRQ, 2 * FLAG_TAIL_NS);
    if (this.part.behaviour.irqClearedBy === 'reading-CD') this.forgetPulse();
    if (this.part.behaviour.hasBusy && this.polled.happened) this.pollBusy((highBits(value) & BUSY) !== 0);
  }

  forget(): void {
    this.held = undefined;
    this.forgetPulse();
    for (const moment of [this.polled, this.lastIdle, this.firstBusy, this.adjustBegan]) moment.forget();
  }

  report(): Observation[] {
    return [
      ...this.busy.report('BUSY', 'lasts'),
      ...this.adjust.report('ADJ', 'lasts'),
      ...this.tail.report('IRQ flag after a pulse', 'stays set for'),
    ];
  }

  private pollBusy(isBusy: boolean): void {
    const { polled, firstBusy, lastIdle } = this;
    if (nsBetween(firstBusy, polled) > LONGEST_POLL_NS) firstBusy.forget();
    if (isBusy) {
      if (!firstBusy.happened) firstBusy.set(polled);
      this.busy.lastsFor(nsBetween(firstBusy, polled));
    } else {
      const ns = nsBetween(lastIdle, polled);
      if (firstBusy.happened && ns < LONGEST_POLL_NS) this.busy.isOverBy(ns);
      firstBusy.forget();
      lastIdle.set(polled);
    }
    polled.forget();
  }

  private forgetPulse(): void {
    this.pulseBegan.forget();
    this.pulseEnded.forget();
  }

  private since(moment: Time): number {
    return nsBetween(moment, this.now);
  }
}
