import type { Scheduler, Timer } from '../kernel/scheduler';
import { CRYSTAL_HZ, TICK_NS } from '../parts/family';
import { Calendar, Reached } from './calendar';
import { Divider } from './divider';
import type { Freedoms } from './freedoms';
import { Oscillator } from './oscillator';
import { PeriodicOutput } from './periodic-output';

const TICKS_AT_64_HZ = CRYSTAL_HZ / 64;
const UNIT_OF = { second: Reached.Second, minute: Reached.Minute, hour: Reached.Hour } as const;

/**
 * All that moves by itself: oscillator, divider, counters and periodic output. It is worked out on demand by
 * {@link catchUp}; the one timer is set for the next change of STD.P.
 */
export class Timebase {
  readonly oscillator: Oscillator;
  readonly divider: Divider;
  readonly calendar: Calendar = new Calendar();
  readonly periodic: PeriodicOutput;
  held = false;
  /** Whether BUSY was 1 when HOLD was set. */
  busyLatched = false;
  keptCarries = 0;
  /** Set by each step of the seconds; the RTC-4513's fr flag. */
  secondsStepped = false;
  private carryUnderWay = false;
  private ticksDone = 0;
  private plannedTick = Infinity;
  private readonly wakeUp: Timer;

  constructor(
    scheduler: Scheduler,
    private readonly freedoms: Freedoms,
    private readonly onOutputChange: () => void,
  ) {
    this.oscillator = new Oscillator(scheduler.now);
    this.divider = new Divider(freedoms.dividerPhase, freedoms.unclearedTicks);
    this.periodic = new PeriodicOutput(freedoms);
    this.wakeUp = scheduler.timer(() => this.change(() => undefined));
  }

  /** Makes a change at the present time, and plans for what follows from it. */
  change(action: () => void): void {
    this.catchUp();
    action();
    this.plan();
  }

  catchUp(): void {
    const ticks = this.oscillator.ticks - this.ticksDone;
    if (ticks === 0) return;
    this.ticksDone += ticks;
    const { divider, periodic } = this;
    const passes64Hz = (divider.count % TICKS_AT_64_HZ) + ticks >= TICKS_AT_64_HZ;
    const carries = divider.advance(ticks);
    if (this.pulseRuns) periodic.advance(ticks);
    if (!divider.running) return;
    if (passes64Hz && periodic.period === '1/64 s') periodic.fire();
    if (carries > 0) this.carry(carries);
  }

  carry(carries: number): void {
    if (!this.held) return this.count(carries);
    if (this.carryUnderWay) {
      this.carryUnderWay = false;
      this.count(1);
      if (--carries === 0) return;
    }
    this.keep(carries);
    if (this.firesWhileHeld) this.periodic.fire();
  }

  keep(carries: number): void {
    this.keptCarries = Math.min(1, this.keptCarries + carries);
  }

  count(seconds: number): void {
    this.secondsStepped = true;
    this.announce(this.calendar.addSeconds(seconds));
  }

  /** Raises the periodic event if a carry reached its unit. */
  announce(reached: Reached): void {
    const period = this.periodic.period;
    if (period !== '1/64 s' && reached >= UNIT_OF[period]) this.periodic.fire();
  }

  hold(hasBusy: boolean): void {
    this.held = true;
    this.busyLatched = hasBusy && this.isBusy();
    this.carryUnderWay = this.busyLatched && this.divider.count >= CRYSTAL_HZ / 2;
  }

  release(): void {
    const seconds = this.keptCarries;
    this.held = this.carryUnderWay = false;
    this.keptCarries = 0;
    if (seconds === 0) return;
    if (!this.firesWhileHeld) return this.count(seconds);
    this.secondsStepped = true;
    this.calendar.addSeconds(seconds);
  }

  /** Without ticks nothing ever ends the busy state. */
  isBusy(): boolean {
    if (!this.oscillator.running) return true;
    if (!this.divider.running) return false;
    const { busyNs, busyLead } = this.freedoms;
    const phaseNs = (this.divider.count + this.oscillator.fraction) * TICK_NS;
    return (this.divider.carried && phaseNs < busyNs * (1 - busyLead)) || phaseNs >= 1e9 - busyNs * busyLead;
  }

  setFrequency(hertz: number): void {
    this.change(() => {
      this.oscillator.setFrequency(hertz);
      this.plannedTick = NaN;
    });
  }

  plan(): void {
    const untilPulseEnds = this.pulseRuns ? this.periodic.ticksUntilPulseEnds() : Infinity;
    const untilEvent = this.divider.running ? this.ticksUntilEvent() : Infinity;
    const tick = this.oscillator.running ? this.ticksDone + Math.min(untilPulseEnds, untilEvent) : Infinity;
    if (tick === Infinity) this.wakeUp.cancel();
    else if (tick !== this.plannedTick) this.wakeUp.startAt(this.oscillator.timeOf(tick));
    this.plannedTick = tick;
    this.onOutputChange();
  }

  private get pulseRuns(): boolean {
    return this.divider.running || (this.divider.stopped && this.freedoms.pulseEndsUnderStop);
  }

  private get firesWhileHeld(): boolean {
    return this.freedoms.heldCarryFiresOnTime && this.periodic.period === 'second';
  }

  private ticksUntilEvent(): number {
    if (!this.periodic.awaitsEvent) return Infinity;
    const { period } = this.periodic;
    const count = this.divider.count;
    if (period === '1/64 s') return TICKS_AT_64_HZ - (count % TICKS_AT_64_HZ);
    if (this.held && !this.carryUnderWay && !this.firesWhileHeld) return Infinity;
    return (period === 'second' ? 1 : this.calendar.secondsUntil(UNIT_OF[period])) * CRYSTAL_HZ - count;
  }
}
