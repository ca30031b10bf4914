import { HEADER_BITS } from '../../../model/bus/serial-meter';
import { highBits, type Logic, lowBits } from '../../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../../model/kernel/time';
import { PINS } from '../../../model/parts/pins';
import { CE, MI1, READ_MODE, Y1, Y10 } from '../../../model/parts/registers';
import { count } from '../../support/phrases';
import type { Observation } from '../../verdict/report';

/** All four bits of these read back as written, and seldom count on within a second. */
const STEADY_REGISTERS = [MI1, Y1, Y10, CE];
const STEADY_NS = 1e9;
/** The header, a nibble, and the bit that a later launch would push out. */
const KEPT_BITS = HEADER_BITS + 5;

/** Finds which rise of CLK launches the first bit read, by the place at which a value that was written comes back. */
export class FirstBit {
  private readonly written: Map<number, { value: Logic; time: Time }> = new Map();
  private readonly votes = { 8: 0, 9: 0 };
  /** DATA before each rise of CLK in this frame. */
  private bits?: number[];

  constructor(private readonly now: Time) {}

  pins(before: Logic, pins: Logic): void {
    const [rose, fell] = [lowBits(before) & highBits(pins), highBits(before) & lowBits(pins)];
    if (rose & PINS.ce.bits) this.bits = [];
    const { bits } = this;
    if (!bits) return;
    if ((rose & PINS.clk.bits || fell & PINS.ce.bits) && bits.length < KEPT_BITS) bits.push(PINS.data.of(before));
    if (fell & PINS.ce.bits) this.vote(bits);
  }

  write(address: number, value: Logic): void {
    if (STEADY_REGISTERS.includes(address)) this.written.set(address, { value, time: new Instant(this.now) });
  }

  forget(): void {
    this.written.clear();
    this.bits = undefined;
  }

  report(assumedEdge: number): Observation[] {
    const edge = this.votes[9] > this.votes[8] ? 9 : 8;
    const [agreeing, all] = [this.votes[edge], this.votes[8] + this.votes[9]];
    if (agreeing * 2 <= all) return [];
    const advice = edge === assumedEdge ? '' : `; check again with --first-read-edge ${edge}`;
    const text = `is launched by the ${edge}th rise of CLK in ${agreeing} of ${count(all, 'telling frame')}${advice}`;
    return [{ subject: 'First serial bit', text }];
  }

  private vote(bits: readonly number[]): void {
    this.bits = undefined;
    const nibbleAt = (start: number): Logic =>
      bits.slice(start, start + 4).reduce((all, bit, i) => all | (bit << i), 0);
    const known = this.written.get(nibbleAt(4));
    if (bits.length < KEPT_BITS || nibbleAt(0) !== READ_MODE || !known) return;
    const fitting = ([8, 9] as const).filter((edge) => nibbleAt(edge) === known.value);
    if (fitting.length === 1 && nsBetween(known.time, this.now) < STEADY_NS) this.votes[fitting[0]]++;
  }
}
