import type { ClockCore } from '../core/clock-core';
import { allX, allZ, type Logic, unknownBits } from '../kernel/logic';
import type { Scheduler, Timer } from '../kernel/scheduler';
import { Instant, nsBetween } from '../kernel/time';
import type { Limit, Part } from '../parts/part';
import { PINS } from '../parts/pins';
import type { FrontEnd } from './front-end';
import type { IntervalSink } from './interval-sink';
import { ParallelMeter } from './parallel-meter';
import {
  BOTH_STROBES,
  isCs1High,
  isSelected,
  NO_STROBE,
  NOTHING_LATCHED,
  READ,
  strobesOf,
  throughLatch,
  WRITE,
} from './parallel-pins';

const FLOATING = allZ(0xf);
const INVALID = allX(0xf);

/** The parallel parts' pins. A write that breaks a limit leaves its register X, and such a read gives X. */
export class ParallelFrontEnd implements FrontEnd, IntervalSink {
  output: Logic = FLOATING;
  private pins: Logic = NOTHING_LATCHED | PINS.cs1.bits;
  private latched: Logic = this.pins;
  private lastData: Logic = 0;
  private access: number = NO_STROBE;
  private started = false;
  private violated = false;
  private lastWritten: number | undefined;
  private readonly readBegan: Instant = new Instant();
  private readonly meter: ParallelMeter;
  private readonly validTimer: Timer;
  private readonly floatTimer: Timer;

  constructor(
    part: Part,
    private readonly scheduler: Scheduler,
    private readonly core: ClockCore,
    private readonly onOutput: () => void,
  ) {
    this.meter = new ParallelMeter(part, scheduler.now, this);
    this.validTimer = scheduler.timer(() => this.show(this.registerRead()));
    this.floatTimer = scheduler.timer(() => this.show(FLOATING));
  }

  get dueData(): Logic {
    return this.validTimer.pending ? this.registerRead() : this.lastData;
  }

  sense(pins: Logic): void {
    const before = this.started ? this.pins : pins;
    const latched = this.latch(pins, this.latched);
    const selected = isSelected(latched);
    const access = selected ? strobesOf(pins) : NO_STROBE;
    const ended = access === this.access ? NO_STROBE : this.access;
    if (ended === WRITE) this.endWrite(PINS.d.of(before));
    if (ended !== NO_STROBE) this.lastWritten = ended & WRITE ? this.address() : undefined;
    this.violated = ended === BOTH_STROBES;
    this.meter.step(before, pins, selected);
    if (this.violated && this.lastWritten !== undefined) this.core.spoil(this.lastWritten);
    if (ended === READ) this.endRead();

    const addressMoved = ((latched ^ this.latched) & PINS.a.mask) !== 0;
    const begins = access !== this.access;
    this.started = true;
    this.pins = pins;
    this.latched = latched;
    this.access = access;
    if (access === READ && (begins || addressMoved)) this.beginRead();
    if (isCs1High(before) !== isCs1High(pins)) this.core.select(isCs1High(pins));
  }

  interval(limit: Limit, ns: number): void {
    if (ns < limit.ns) this.violated = true;
  }

  latch(pins: Logic, latched: Logic): Logic {
    return throughLatch(pins, latched);
  }

  /** Nothing while an address line is X or Z. */
  address(): number | undefined {
    const address = PINS.a.of(this.latched);
    return unknownBits(address) === 0 ? address : undefined;
  }

  endWrite(data: Logic): void {
    const address = this.address();
    if (address === undefined) for (let any = 0; any < 16; any++) this.core.spoil(any);
    else if (unknownBits(data) !== 0) this.core.spoil(address);
    else this.core.write(address, data);
  }

  beginRead(): void {
    this.readBegan.set(this.scheduler.now);
    this.floatTimer.cancel();
    const delayNs = this.core.freedoms.readDelayNs;
    if (delayNs > 0) this.validTimer.startAfter(delayNs);
    this.show(delayNs > 0 ? INVALID : this.registerRead());
  }

  endRead(): void {
    const { readDelayNs, floatDelayNs } = this.core.freedoms;
    const justInTime = this.validTimer.pending && nsBetween(this.readBegan, this.scheduler.now) >= readDelayNs;
    this.validTimer.cancel();
    // Data that is valid only from this moment has to be seen before it floats.
    const holdNs = justInTime ? Math.max(floatDelayNs, 1) : floatDelayNs;
    if (holdNs === 0) return this.show(FLOATING);
    this.floatTimer.startAfter(holdNs);
    if (this.violated) this.show(INVALID);
    else if (justInTime) this.show(this.registerRead());
  }

  private registerRead(): Logic {
    const address = this.address();
    return (this.lastData = address === undefined ? INVALID : this.core.read(address));
  }

  private show(output: Logic): void {
    this.output = output;
    this.onOutput();
  }
}
