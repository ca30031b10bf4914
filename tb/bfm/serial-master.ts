import { type Logic, Z } from '../../model/kernel/logic';
import { Instant, nsBetween } from '../../model/kernel/time';
import { limitNs } from '../../model/parts/part';
import { PINS } from '../../model/parts/pins';
import { READ_MODE, WRITE_MODE } from '../../model/parts/registers';
import type { BusMaster, FrameMaster, OnValue, Timing } from './bus-master';
import type { BusMode } from '../../model/parts/pins';
import type { HostTimeline } from './host-timeline';
import { type FullTiming, timingAtLimits } from './timing';
import { HEADER_BITS } from '../../model/bus/serial-meter';

/**
 * The RTC-4513's three wires. Within a frame the cursor rests on the last rise of CLK; the fall that
 * follows it, and the end of the data's hold time, are queued with the next bit.
 */
export class SerialMaster implements BusMaster, FrameMaster {
  readonly frame: FrameMaster = this;
  private timing: FullTiming;
  private idleLevel = 0;
  private bitsInFrame = 0;
  private mode = 0;
  private readonly clockRose: Instant = Instant.never();
  private readonly clockFell: Instant = Instant.never();
  private readonly ceChanged: Instant = Instant.never();

  constructor(
    private readonly host: HostTimeline,
    private readonly firstReadEdge: 8 | 9 = 8,
  ) {
    this.timing = timingAtLimits(host.board.part);
    host.drive(0, PINS.clk.replace(PINS.ce.replace(host.pins, 0), 0));
  }

  setTiming(timing: Timing): void {
    this.timing = { ...this.timing, ...timing };
  }

  setMode(mode: BusMode): void {
    const level = mode === 'idle-high' ? 1 : 0;
    if (level === this.idleLevel) return;
    this.idleLevel = level;
    this.host.advanceNs(this.remaining(this.ceChanged, this.timing.tCKH));
    this.host.setPin('clk', level);
    (level ? this.clockRose : this.clockFell).set(this.host.cursor);
  }

  write(address: number, values: readonly number[]): void {
    this.open();
    this.send(WRITE_MODE);
    this.send(address);
    for (const value of values) this.send(value);
    this.close();
  }

  read(address: number, count: number, onValue: OnValue): void {
    this.open();
    this.send(READ_MODE);
    this.send(address);
    for (let i = 0; i < count; i++) this.receive(onValue);
    this.close();
  }

  open(): void {
    const { tCR, tCKS } = this.timing;
    const clockSettles = Math.max(this.remaining(this.clockRose, tCKS), this.remaining(this.clockFell, tCKS));
    this.host.advanceNs(Math.max(this.remaining(this.ceChanged, tCR), clockSettles));
    this.setCe(1);
    this.bitsInFrame = 0;
    this.mode = 0;
  }

  send(nibble: number): void {
    for (let bit = 0; bit < 4; bit++) this.sendBit((nibble >> bit) & 1);
  }

  sendBit(bit: number): void {
    if (this.bitsInFrame < 4) this.mode |= bit << this.bitsInFrame;
    this.clock(bit);
    if (this.bitsInFrame === HEADER_BITS && this.mode === READ_MODE) {
      // The chip is about to drive the line, so a hold time longer than tRD would hide its first bit.
      this.host.advanceNs(Math.min(this.timing.tDH, this.timing.tWH, Math.max(this.turnaroundNs(), 0)));
      this.host.setPin('data', Z);
    }
  }

  receive(onValue: OnValue): void {
    let nibble: Logic = 0;
    const sample = (bit: number): void => {
      nibble |= PINS.data.of(this.host.board.pins.value) << bit;
      if (bit === 3) onValue(nibble);
    };
    for (let bit = 0; bit < 4; bit++) {
      if (this.firstReadEdge === HEADER_BITS) {
        this.clock(Z, () => sample(bit));
      } else {
        this.clock(Z);
        this.host.advanceNs(Math.max(this.timing.tWH, this.timing.tRD));
        this.host.call(0, sample, bit);
      }
    }
  }

  close(): void {
    const { host, timing } = this;
    let endNs = this.remaining(this.clockRose, timing.tCH);
    const changes: [number, 'clk' | 'data', Logic][] = [[this.remaining(this.clockRose, timing.tDH), 'data', Z]];
    if (this.idleLevel === 0 && this.bitsInFrame > 0) {
      const fallNs = this.remaining(this.clockRose, timing.tWH);
      changes.push([fallNs, 'clk', 0]);
      this.clockFell.set(host.cursor).addNs(fallNs);
      endNs = Math.max(endNs, fallNs + Math.max(timing.tCKH, 1));
    }
    this.queue(changes);
    host.advanceNs(Math.max(endNs, changes[changes.length - 1][0]));
    this.setCe(0);
  }

  /** One clock, up to its rise. */
  private clock(data: Logic, beforeRise?: () => void): void {
    const { host, timing } = this;
    const first = this.bitsInFrame++ === 0;
    const changes: [number, 'clk' | 'data', Logic][] = [];
    let riseNs = first ? this.remaining(this.ceChanged, timing.tCS) : 0;
    if (PINS.clk.of(host.pins) !== 0) {
      const fallNs = first
        ? this.remaining(this.ceChanged, Math.max(timing.tCKS, 1))
        : this.remaining(this.clockRose, timing.tWH);
      changes.push([fallNs, 'clk', 0]);
      riseNs = Math.max(riseNs, fallNs + timing.tWL);
    }
    const releaseNs = first ? 0 : this.remaining(this.clockRose, timing.tDH);
    if (data !== Z) riseNs = Math.max(riseNs, releaseNs + timing.tDS);
    if (data === Z || releaseNs < riseNs - timing.tDS) changes.push([Math.min(releaseNs, riseNs), 'data', Z]);
    if (data !== Z) changes.push([riseNs - timing.tDS, 'data', data]);
    this.queue(changes);
    host.advanceNs(riseNs);
    if (beforeRise) host.call(0, beforeRise);
    host.drive(0, PINS.clk.replace(host.pins, 1));
    this.clockRose.set(host.cursor);
  }

  /** The part's own hold time, unless the device is so slow that it needs longer. */
  private turnaroundNs(): number {
    const part = this.host.board.part;
    return this.timing.tRD > limitNs(part, 'tRD') ? this.timing.tDH : 2 * limitNs(part, 'tDH');
  }

  private queue(changes: [number, 'clk' | 'data', Logic][]): void {
    const { host } = this;
    // `sort` takes longer to start than to order three items.
    for (let i = 1; i < changes.length; i++)
      for (let k = i; k > 0 && changes[k][0] < changes[k - 1][0]; k--)
        [changes[k - 1], changes[k]] = [changes[k], changes[k - 1]];
    for (const [offsetNs, pin, value] of changes)
      host.drive(offsetNs, (pin === 'clk' ? PINS.clk : PINS.data).replace(host.pins, value));
  }

  private setCe(level: number): void {
    this.host.setPin('ce', level);
    this.ceChanged.set(this.host.cursor);
  }

  /** How much of an interval that began at `since` lies beyond the cursor. */
  private remaining(since: Instant, intervalNs: number): number {
    return Math.max(0, intervalNs - nsBetween(since, this.host.cursor));
  }
}
