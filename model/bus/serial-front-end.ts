import type { ClockCore } from '../core/clock-core';
import { allX, allZ, type Logic, unknownBits, X, Z } from '../kernel/logic';
import type { Scheduler, Timer } from '../kernel/scheduler';
import { type Limit, limitNs, type Part } from '../parts/part';
import { PINS } from '../parts/pins';
import { READ_MODE, WRITE_MODE } from '../parts/registers';
import type { FrontEnd } from './front-end';
import type { IntervalSink } from './interval-sink';
import { HEADER_BITS, SerialMeter } from './serial-meter';

/** The RTC-4513's pins. From a broken limit to the end of its frame, what is written or read is X. */
export class SerialFrontEnd implements FrontEnd, IntervalSink {
  /** The rises of CLK in this frame. */
  clocks = 0;
  mode: Logic = 0;
  address = 0;
  /** The nibble being shifted in or out. */
  nibble: Logic = 0;
  dueData: Logic = 0;
  private data: Logic = Z;
  private nextBit: Logic = Z;
  private pins: Logic | undefined;
  private violated = false;
  private lastWritten: number | undefined;
  private readonly meter: SerialMeter;
  private readonly turnOnTimer: Timer;
  private readonly validTimer: Timer;

  constructor(
    private readonly part: Part,
    scheduler: Scheduler,
    private readonly core: ClockCore,
    private readonly onOutput: () => void,
  ) {
    this.meter = new SerialMeter(part, scheduler.now, this);
    this.turnOnTimer = scheduler.timer(() => this.show(X));
    this.validTimer = scheduler.timer(() => this.show(this.nextBit));
  }

  get output(): Logic {
    return PINS.data.replace(allZ(0xf), this.data);
  }

  sense(pins: Logic): void {
    const { meter } = this;
    const before = this.pins ?? pins;
    this.pins = pins;
    if (!meter.inFrame) this.violated = false;
    meter.step(before, pins);
    if (meter.opened) this.open();
    if (meter.clocked) this.clock(PINS.data.of(before));
    if (meter.closed) this.close();
  }

  interval(limit: Limit, ns: number): void {
    if (ns >= limit.ns) return;
    this.violated = true;
    const endsAWrite = limit.rule === 'tDH' || limit.rule === 'tCH' || limit.rule === 'tWH';
    if (endsAWrite && this.lastWritten !== undefined) this.core.spoil(this.lastWritten);
  }

  open(): void {
    this.clocks = this.mode = this.nibble = 0;
    this.lastWritten = undefined;
    this.core.select(true);
  }

  clock(data: Logic): void {
    const bit = this.clocks++ % 4;
    if (this.clocks <= HEADER_BITS || this.mode === WRITE_MODE) {
      this.nibble = (bit === 0 ? 0 : this.nibble) | (data << bit);
      this.lastWritten = undefined;
      if (bit === 3) this.take(this.nibble);
    }
    const bitsShown = this.clocks - this.core.freedoms.firstReadEdge;
    if (this.mode === READ_MODE && bitsShown >= 0) this.launch(bitsShown);
  }

  take(nibble: Logic): void {
    if (this.clocks === 4) {
      this.mode = nibble;
    } else if (this.clocks === HEADER_BITS) {
      this.address = nibble & 0xf;
      this.violated ||= unknownBits(nibble) !== 0;
    } else {
      if (this.violated || unknownBits(nibble) !== 0) this.core.spoil(this.address);
      else this.core.write(this.address, nibble);
      this.lastWritten = this.address;
      this.address = this.following(this.address);
    }
  }

  following(address: number): number {
    return (address + 1) & 0xf;
  }

  launch(bitsShown: number): void {
    const bit = bitsShown % 4;
    if (bit === 0) this.nibble = this.violated ? allX(0xf) : this.core.read(this.address);
    if (bit === 3) {
      this.core.finishRead(this.address, this.nibble);
      this.address = this.following(this.address);
    }
    // The host still holds its last address bit when the first one is launched.
    const turnOnNs = this.clocks === HEADER_BITS ? limitNs(this.part, 'tDH') : 0;
    const validNs = Math.max(this.core.freedoms.readDelayNs, turnOnNs);
    this.nextBit = this.dueData = (this.nibble >>> bit) & X;
    if (turnOnNs < validNs) this.turnOnTimer.startAfter(turnOnNs);
    this.validTimer.startAfter(validNs);
  }

  close(): void {
    this.turnOnTimer.cancel();
    this.nextBit = Z;
    this.validTimer.startAfter(this.core.freedoms.floatDelayNs);
    this.core.select(false);
  }

  private show(data: Logic): void {
    this.data = data;
    this.onOutput();
  }
}
