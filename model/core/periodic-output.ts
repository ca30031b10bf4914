import { type Logic, X, Z } from '../kernel/logic';
import { PULSE_NS, TICK_NS } from '../parts/family';
import { ITRPT, MASK, type Period, periodOf } from '../parts/registers';
import type { Freedoms } from './freedoms';

/** Register CE, the IRQ flag and STD.P. Pulses are timed in the ticks that `advance` is given. */
export class PeriodicOutput {
  control: number = MASK;
  pulseTicks: number = PULSE_NS / TICK_NS;
  flagSet = false;
  low = false;
  /** From power-on until the flag is cleared or set. */
  stateUndefined = false;
  private ticksSinceEvent = 0;

  constructor(private readonly freedoms: Freedoms) {}

  get masked(): boolean {
    return (this.control & MASK) !== 0;
  }

  get interrupts(): boolean {
    return (this.control & ITRPT) !== 0;
  }

  get period(): Period {
    return periodOf(this.control);
  }

  /** Whether an event would change anything. */
  get awaitsEvent(): boolean {
    return !this.masked && (!this.interrupts || !this.low || this.stateUndefined);
  }

  flag(): Logic {
    return this.masked || !this.flagSet ? 0 : this.stateUndefined ? X : 1;
  }

  pin(): Logic {
    return this.masked || !this.low ? Z : this.stateUndefined ? X : 0;
  }

  write(control: number): void {
    const rewritten = ((control ^ this.control) & ~MASK) !== 0;
    this.control = control;
    // The flag's tail does not outlive pulse mode.
    if (this.interrupts && this.flagSet !== this.low) this.clear();
    if (rewritten && this.freedoms.rewriteSetsFlag) this.fire();
    const survives = this.interrupts ? this.freedoms.pendingSurvivesMask : this.freedoms.pulseSurvivesMask;
    if (this.masked && !survives) this.clear();
  }

  fire(): void {
    if (!this.awaitsEvent) return;
    this.flagSet = this.low = true;
    this.stateUndefined = false;
    this.ticksSinceEvent = 0;
  }

  clear(): void {
    this.flagSet = this.low = this.stateUndefined = false;
  }

  /** The RTC-4513's way of clearing. */
  acknowledgeByRead(): void {
    if (this.interrupts || this.freedoms.readEndsPulse) this.clear();
    else this.flagSet = false;
  }

  advance(ticks: number): void {
    if (this.interrupts) return;
    this.ticksSinceEvent += ticks;
    if (this.ticksSinceEvent >= this.pulseTicks) this.low = false;
    if (this.ticksSinceEvent >= this.pulseTicks + Math.floor(this.freedoms.flagTailNs / TICK_NS)) this.clear();
  }

  /** Until STD.P opens by itself. */
  ticksUntilPulseEnds(): number {
    return this.low && !this.interrupts && !this.masked
      ? Math.max(1, this.pulseTicks - this.ticksSinceEvent)
      : Infinity;
  }
}
