import { allZ, type Logic, lowBits, type Slice, unknownBits } from '../../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../../model/kernel/time';
import type { Part } from '../../../model/parts/part';
import { DATA_PIN, PINS } from '../../../model/parts/pins';
import { Y10 } from '../../../model/parts/registers';
import type { Observation, RuleResult } from '../../verdict/report';
import type { Watcher } from '../../verdict/watcher';
import { Bounds } from './bounds';
import { FirstBit } from './first-bit';
import { FlagLengths } from './flag-lengths';

/** A later change of the data pins is someone else's. */
const LONGEST_RELEASE_NS = 1000;

/** Reports what a device did where the datasheets leave it open. It judges nothing. */
export class Observer implements Watcher {
  private readonly flags: FlagLengths;
  private readonly firstBit?: FirstBit;
  private readonly data: Slice;
  private readonly release = new Bounds();
  private before: Logic = 0;
  private present?: Logic;
  private readonly accessBegan = new Instant();
  private readonly readEnded = Instant.never();
  private frameReads = false;
  private dataAtFall: Logic = 0;
  /** The last write to Y10, which holds any value and counts once in ten years. */
  private year?: { atFall: Logic; atRise: Logic };
  private writeEdge?: 'falls' | 'rises';
  private keepsImpossible?: boolean;

  constructor(
    private readonly part: Part,
    private readonly now: Time,
    private readonly sampleNs: number,
  ) {
    this.flags = new FlagLengths(part, now);
    if (part.bus === 'serial') this.firstBit = new FirstBit(now);
    this.data = PINS[DATA_PIN[part.bus]];
  }

  pins(pins: Logic): void {
    const before = (this.before = this.present ?? pins);
    this.present = pins;
    const changed = before ^ pins;
    this.firstBit?.pins(before, pins);
    if (changed & PINS.stdp.mask) this.flags.stdp(PINS.stdp.of(pins) === 0);
    if (changed & this.data.mask && this.readEnded.happened) this.dataMoves(pins);
    if (this.firstBit || !(changed & lowBits(pins) & (PINS.rd_n.bits | PINS.wr_n.bits))) return;
    this.accessBegins();
    this.dataAtFall = PINS.d.of(pins);
  }

  select(high: boolean): void {
    if (!this.firstBit) return;
    if (high) this.accessBegins();
    else if (this.frameReads) this.readEnds();
    this.frameReads = false;
  }

  transaction(kind: 'read' | 'write', address: number, value: Logic): void {
    if (kind === 'write') {
      this.flags.write(address, value);
      this.firstBit?.write(address, value);
      if (address === Y10) this.year = { atFall: this.firstBit ? value : this.dataAtFall, atRise: value };
      return;
    }
    this.flags.read(address, value, this.accessBegan);
    if (address === Y10) this.readYear(value);
    if (this.firstBit) this.frameReads = true;
    else this.readEnds();
  }

  /** After a gap, or an access that may have been missed. */
  forget(): void {
    this.flags.forget();
    this.firstBit?.forget();
    this.readEnded.forget();
    this.year = this.present = undefined;
  }

  report(rules: readonly RuleResult[], firstReadEdge: number): Observation[] {
    const { writeEdge, keepsImpossible, firstBit } = this;
    const { limitNs = 0, marginNs = limitNs } =
      rules.find(({ rule, side }) => rule === 'tRD' && side === 'device') ?? {};
    const delay = new Bounds();
    // Where the pins showed the value already, nothing was timed.
    if (marginNs < limitNs) {
      delay.lastsFor(limitNs - marginNs - this.sampleNs);
      delay.isOverBy(limitNs - marginNs + this.sampleNs);
    }
    const said = (subject: string, text?: string | false): Observation[] => (text ? [{ subject, text }] : []);
    return [
      ...(firstBit?.report(firstReadEdge) ?? []),
      ...delay.report(
        'Output delay',
        `from ${firstBit ? "CLK's rise" : "/RD's fall"} to valid data, at its longest, is`,
      ),
      ...this.release.report('Output release', `from ${firstBit ? "CE's fall" : "/RD's rise"} takes`),
      ...this.flags.report(),
      ...said('Write edge', writeEdge && `data is taken when /WR ${writeEdge}`),
      ...said(
        'Impossible digits',
        keepsImpossible !== undefined && `Y10 above 9 is ${keepsImpossible ? '' : 'not '}kept`,
      ),
    ];
  }

  private accessBegins(): void {
    this.accessBegan.set(this.now);
    this.readEnded.forget();
  }

  private readEnds(): void {
    if (this.looksReleased(this.before)) return;
    this.readEnded.set(this.now);
    if (this.present !== undefined) this.dataMoves(this.present);
  }

  /** An analyser shows no Z, but pull-ups do. They and a host that takes over are never sooner than the release. */
  private dataMoves(pins: Logic): void {
    const ns = nsBetween(this.readEnded, this.now);
    if (ns <= LONGEST_RELEASE_NS && !this.looksReleased(pins)) return;
    if (ns <= LONGEST_RELEASE_NS) this.release.isOverBy(ns + this.sampleNs);
    this.readEnded.forget();
  }

  private looksReleased(pins: Logic): boolean {
    const { bits, mask } = this.data;
    return (pins & mask) === bits || (pins & mask) === allZ(bits);
  }

  private readYear(value: Logic): void {
    if (!this.year || unknownBits(value | this.year.atRise) !== 0) return;
    const { atFall, atRise } = this.year;
    this.year = undefined;
    if (atFall !== atRise && unknownBits(atFall) === 0 && (value === atFall || value === atRise)) {
      this.writeEdge = value === atRise ? 'rises' : 'falls';
    }
    if (atRise > 9) this.keepsImpossible = value === atRise;
  }
}
