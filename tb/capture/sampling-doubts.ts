import {
  ADDRESS,
  ALE,
  DATA,
  isAleHigh,
  isSelected,
  NO_STROBE,
  NOTHING_LATCHED,
  READ,
  strobesOf,
  throughLatch,
  WRITE,
} from '../../model/bus/parallel-pins';
import { HEADER_BITS, SerialMeter } from '../../model/bus/serial-meter';
import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import { limitNs, type Part, type TimingRule } from '../../model/parts/part';
import { PINS } from '../../model/parts/pins';
import type { FilteredStep } from './glitch-filter';

/** `value`: the read that ends here may have had another. `access`: one may have been missed or misread. */
export type Doubt = 'value' | 'access' | undefined;

/** Finds where legal traffic could look the same as what was sampled, and yet mean something else. */
export interface SamplingDoubts {
  /** For the first step, and the first after a gap, `before` is `step`. */
  step(before: FilteredStep, step: FilteredStep): Doubt;
}

const MODE_BITS = 4;
const STROBES = PINS.rd_n.bits | PINS.wr_n.bits;

/** Holds what was sampled against the shortest levels that the part allows. */
class Resolution {
  constructor(
    private readonly part: Part,
    readonly sampleNs: number,
  ) {}

  /** Whether a level that is seen for `ns` may have lasted for the sum of these limits. */
  mayLast(ns: number, ...rules: TimingRule[]): boolean {
    return ns + this.sampleNs > rules.reduce((sum, rule) => sum + limitNs(this.part, rule), 0);
  }

  /** Whether what the filter took out of these bits may have been a legal level. */
  hides({ hidden, pulses, pulseNs }: FilteredStep, bits: number, ...rules: TimingRule[]): boolean {
    return (hidden & bits) !== 0 && this.mayLast(pulses & bits ? pulseNs : this.sampleNs, ...rules);
  }
}

/** A host keeps to one length for each of its intervals, so one that is far shorter than all before it is not the host's. */
class HostLengths {
  private shortestNs?: number;

  constructor(private readonly sampleNs: number) {}

  note(ns: number): void {
    this.shortestNs = Math.min(this.shortestNs ?? ns, ns);
  }

  allow(ns: number): boolean {
    return ns + 1.5 * this.sampleNs > (this.shortestNs ?? 0);
  }
}

class ParallelDoubts implements SamplingDoubts {
  private latched = NOTHING_LATCHED;
  private aleWasHigh = true;
  private aleWasHidden = false;
  /** The pins whose change would show that the present strobe is two, with a rest between them that was not seen. */
  private signsOfTwo = 0;
  private readonly lengths: Record<'read' | 'write' | 'ale', HostLengths>;
  private readonly strobeFell: Instant = Instant.never();
  private readonly aleRose: Instant = Instant.never();
  private readonly addressChanged: Instant = Instant.never();
  private readonly dataChanged: Instant = Instant.never();
  private readonly dataLastHidden: Instant = Instant.never();

  constructor(
    private readonly resolution: Resolution,
    private readonly now: Time,
  ) {
    const [read, write, ale] = [0, 1, 2].map(() => new HostLengths(resolution.sampleNs));
    this.lengths = { read, write, ale };
  }

  step(before: FilteredStep, step: FilteredStep): Doubt {
    const { now } = this;
    const [was, strobe] = [strobesOf(before.levels), strobesOf(step.levels)];
    const latched = throughLatch(step.levels, this.latched);
    const moved = ((latched ^ this.latched) & ADDRESS) | ((before.levels ^ step.levels) & DATA);
    const wasSelected = isSelected(this.latched);
    const atEnd = strobe !== was && was !== NO_STROBE ? this.strobeEnds(before, was) : undefined;
    this.latched = latched;
    if (moved & ADDRESS) this.addressChanged.set(now);
    if (moved & DATA) this.dataChanged.set(now);
    if (before.hidden & DATA) this.dataLastHidden.set(now);
    if (strobe !== was) this.strobeFell.set(now);

    const latchInDoubt = this.latchInDoubt(before, step, was === NO_STROBE && strobe !== NO_STROBE);
    this.signsOfTwo = strobe === was && strobe !== NO_STROBE ? this.signsOfTwo | this.signsOfRest(step, strobe) : 0;
    const isTwo = (moved & this.signsOfTwo) !== 0 && (wasSelected || isSelected(latched));
    if (latchInDoubt || isTwo || (strobe === NO_STROBE && this.hidesStrobe(step))) return 'access';
    return wasSelected ? atEnd : undefined;
  }

  private strobeEnds(last: FilteredStep, strobe: number): Doubt {
    const { resolution } = this;
    const widthNs = nsBetween(this.strobeFell, this.now);
    if (this.strobeFell.happened && this.signsOfTwo === 0) this.lengthsOf(strobe).note(widthNs);
    if (strobe === WRITE) return resolution.hides(last, DATA, 'tDS', 'tDH') ? 'access' : undefined;
    const dataMayBeNew =
      ((last.hidden & DATA) !== 0 || this.isRecent(this.dataLastHidden)) &&
      !resolution.mayLast(widthNs - 3 * resolution.sampleNs, 'tRD');
    // The address may move, and the chip let go, as /RD rises. The least skew shows that under the strobe.
    return dataMayBeNew || this.isRecent(this.addressChanged) || this.isRecent(this.dataChanged) ? 'value' : undefined;
  }

  private hidesStrobe(step: FilteredStep): boolean {
    const { resolution } = this;
    const raw = step.levels ^ step.hidden;
    const seenNs = step.pulses & STROBES ? step.pulseNs : resolution.sampleNs;
    if (!resolution.hides(step, STROBES, 'tWW') || !this.lengthsOf(strobesOf(raw)).allow(seenNs)) return false;
    if (step.pulses & STROBES) return isSelected(throughLatch(raw, this.latched));
    // What looks like ringing at a strobe's end is a further access if it has an address of its own.
    return this.isRecent(this.addressChanged) && isSelected(this.latched) && resolution.hides(step, STROBES, 'tRCV');
  }

  private signsOfRest(step: FilteredStep, strobe: number): number {
    const { resolution } = this;
    const lowNs = nsBetween(this.strobeFell, this.now);
    if (!resolution.mayLast(lowNs, 'tWW')) return 0;
    if (!resolution.hides(step, STROBES, 'tRCV')) return resolution.mayLast(0, 'tRCV') ? ADDRESS : 0;
    return strobe === WRITE && this.lengths.write.allow(lowNs) ? ADDRESS | DATA : ADDRESS;
  }

  private latchInDoubt(before: FilteredStep, step: FilteredStep, strobeFalls: boolean): boolean {
    const { resolution, lengths } = this;
    const [wasHigh, isHigh] = [isAleHigh(before.levels), isAleHigh(step.levels)];
    if (isHigh && !wasHigh) this.aleRose.set(this.now);
    const isHidden =
      step.pulses & ALE &&
      resolution.hides(step, ALE, 'tAW-ALE') &&
      (!this.aleWasHigh || lengths.ale.allow(step.pulseNs));
    const mayBeUnseen = !this.aleWasHigh && resolution.mayLast(0, 'tAW-ALE');
    const lacksPulse = strobeFalls && !isHigh && (mayBeUnseen || this.aleWasHidden);
    this.aleWasHigh = isHigh || (this.aleWasHigh && !strobeFalls);
    this.aleWasHidden = !isHigh && (this.aleWasHidden || Boolean(isHidden));
    if (isHigh || !wasHigh) return lacksPulse;
    if (this.aleRose.happened) lengths.ale.note(nsBetween(this.aleRose, this.now));
    const mayHaveLed = ((before.levels ^ step.levels) & ADDRESS) !== 0 && resolution.mayLast(0, 'tAS');
    return mayHaveLed || [before, step].some((each) => resolution.hides(each, ADDRESS, 'tAS', 'tAH'));
  }

  private lengthsOf(strobe: number): HostLengths {
    return strobe === READ ? this.lengths.read : this.lengths.write;
  }

  private isRecent(change: Time): boolean {
    return nsBetween(change, this.now) < 1.5 * this.resolution.sampleNs;
  }
}

class SerialDoubts implements SamplingDoubts {
  private readonly meter: SerialMeter;
  /** The host's set-up times in the mode, where DATA is certainly its own and has both levels. */
  private readonly setUps: HostLengths;
  private sawMode = false;
  private readonly dataChanged: Instant = Instant.never();

  constructor(
    private readonly resolution: Resolution,
    private readonly now: Time,
    part: Part,
  ) {
    this.meter = new SerialMeter(part, now, { interval() {} });
    this.setUps = new HostLengths(resolution.sampleNs);
  }

  step(before: FilteredStep, step: FilteredStep): Doubt {
    const { meter, resolution } = this;
    const { hostSends } = meter;
    meter.step(before.levels, step.levels);
    const changed = ((before.levels ^ step.levels) & PINS.data.mask) !== 0;
    if (changed) this.dataChanged.set(this.now);
    if (meter.inFrame && resolution.hides(step, step.pulses & (PINS.clk.bits | PINS.ce.bits), 'tWH')) return 'access';
    if (!meter.clocked || !(hostSends || meter.opened)) return undefined;
    if (meter.clocks <= MODE_BITS) this.setUps.note(nsBetween(this.dataChanged, this.now));
    this.sawMode ||= meter.clocks === HEADER_BITS && meter.hostSends !== meter.chipSends;
    if (this.sawMode && !this.setUps.allow(resolution.sampleNs)) return undefined;
    const mayHaveLed = changed && resolution.mayLast(0, 'tDS');
    const hidesBit = [before, step].some((each) => resolution.hides(each, PINS.data.bits, 'tDS', 'tDH'));
    return mayHaveLed || hidesBit ? 'access' : undefined;
  }
}

export function samplingDoubts(part: Part, now: Time, sampleNs: number): SamplingDoubts {
  const resolution = new Resolution(part, sampleNs);
  return part.bus === 'serial' ? new SerialDoubts(resolution, now, part) : new ParallelDoubts(resolution, now);
}
