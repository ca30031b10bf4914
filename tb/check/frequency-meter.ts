import { type Logic, unknownBits } from '../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { BUSY_MAX_NS } from '../../model/parts/family';
import * as R from '../../model/parts/registers';
import type { Report } from '../verdict/report';

type Estimate = NonNullable<Report['frequency']>;

const PERIOD_NS: Readonly<Record<R.Period, number>> = { '1/64 s': 1e9 / 64, second: 1e9, minute: 60e9, hour: 3600e9 };
/** A figure that is less certain than this says nothing about a crystal. */
const USELESS_PPM = 500;
/** S1 alone tells the elapsed seconds only while the clock cannot be five seconds off. */
const LONGEST_GAP_NS = 3 * 3600e9;

/** A read of S1: the clock showed `seconds` at `ns` after the first read. */
interface Reading {
  readonly ns: number;
  readonly seconds: number;
}

/** Measures the oscillator's error over the longest stretches in which the host left the clock alone. */
export class FrequencyMeter {
  private best: Estimate | undefined;
  private control: number | undefined;
  private readonly firstEdge: Instant = Instant.never();
  private readonly lastEdge: Instant = new Instant();
  private periods = 0;
  private readonly firstRead: Instant = Instant.never();
  private readonly heldSince: Instant = Instant.never();
  private last: Reading = { ns: 0, seconds: 0 };
  /** The early readings that came soonest after a carry and latest before one. They bound the phase best. */
  private afterCarry: Reading = this.last;
  private beforeCarry: Reading = this.last;
  private slowest = -Infinity;
  private fastest = Infinity;

  constructor(
    private readonly now: Time,
    private readonly resolutionNs: number,
  ) {}

  write(address: number, value: Logic): void {
    if (address === R.CE && value !== this.control) {
      this.endEdges();
      this.control = unknownBits(value) === 0 ? value : undefined;
    } else if (address === R.CD && !(value & R.ADJ)) {
      this.hold((value & R.HOLD) !== 0);
    } else if (address < R.H1 || address === R.CD || address === R.CF) {
      this.interrupt();
    }
  }

  read(address: number, value: Logic): void {
    if (address === R.CE && unknownBits(value) === 0) this.control ??= value;
    if (address === R.S1 && value <= 9) this.readSeconds(value);
  }

  /** `natural`: the edge can only have come from the divider. */
  edge(natural: boolean): void {
    if (this.control === undefined || !natural || this.held) return;
    if (this.firstEdge.happened)
      this.periods += Math.round(nsBetween(this.lastEdge, this.now) / PERIOD_NS[R.periodOf(this.control)]);
    else this.firstEdge.set(this.now);
    this.lastEdge.set(this.now);
  }

  /** The clock may have been set, stopped or lost. */
  interrupt(): void {
    this.endEdges();
    this.endReads();
  }

  finish(): Estimate | undefined {
    this.interrupt();
    return this.best;
  }

  private hold(on: boolean): void {
    // A carry under HOLD comes late or is lost.
    if (on && !this.heldSince.happened) this.heldSince.set(this.now);
    if (on || !this.heldSince.happened) return;
    if (nsBetween(this.heldSince, this.now) > 0.9e9) this.interrupt();
    this.heldSince.forget();
  }

  private get held(): boolean {
    return this.heldSince.happened;
  }

  private readSeconds(digit: number): void {
    const time = this.held ? this.heldSince : this.now;
    if (this.firstRead.happened && nsBetween(this.firstRead, time) - this.last.ns > LONGEST_GAP_NS) this.endReads();
    if (!this.firstRead.happened) {
      this.firstRead.set(time);
      this.last = this.afterCarry = this.beforeCarry = { ns: 0, seconds: digit };
      return;
    }
    const ns = nsBetween(this.firstRead, time);
    const guess = this.last.seconds + (ns - this.last.ns) / 1e9;
    const reading = { ns, seconds: digit + 10 * Math.round((guess - digit) / 10) };
    const slackNs = 2 * (BUSY_MAX_NS + this.resolutionNs);
    const shownNs = (since: Reading): number => (reading.seconds - since.seconds) * 1e9;
    for (const early of [this.beforeCarry, this.afterCarry].filter((other) => ns > other.ns)) {
      this.slowest = Math.max(this.slowest, (shownNs(early) - 1e9 - slackNs) / (ns - early.ns));
      this.fastest = Math.min(this.fastest, (shownNs(early) + 1e9 + slackNs) / (ns - early.ns));
    }
    const lead = (of: Reading): number => of.seconds * 1e9 - of.ns;
    if (ns < 2.5e9 && lead(reading) > lead(this.afterCarry)) this.afterCarry = reading;
    if (ns < 2.5e9 && lead(reading) < lead(this.beforeCarry)) this.beforeCarry = reading;
    this.last = reading;
  }

  private endEdges(): void {
    if (this.periods > 0 && this.control !== undefined) {
      const spanNs = nsBetween(this.firstEdge, this.lastEdge);
      const rate = (this.periods * PERIOD_NS[R.periodOf(this.control)]) / spanNs;
      this.offer(rate, Math.max(this.resolutionNs, 1) / spanNs, 'STD.P');
    }
    this.firstEdge.forget();
    this.periods = 0;
  }

  private endReads(): void {
    if (this.fastest >= this.slowest)
      this.offer((this.fastest + this.slowest) / 2, (this.fastest - this.slowest) / 2, 'time reads');
    this.firstRead.forget();
    this.slowest = -Infinity;
    this.fastest = Infinity;
  }

  private offer(rate: number, uncertainty: number, from: Estimate['from']): void {
    const uncertaintyPpm = Math.ceil(uncertainty * 1e9) / 1000;
    if (uncertaintyPpm < (this.best?.uncertaintyPpm ?? USELESS_PPM))
      this.best = { ppm: Math.round((rate - 1) * 1e9) / 1000 + 0, uncertaintyPpm, from };
  }
}
