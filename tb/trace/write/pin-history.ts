import { type Logic, toBitText } from '../../../model/kernel/logic';
import { fromBigNs, Instant, isBefore, nsBetween, type Time, toNsText } from '../../../model/kernel/time';
import type { Excerpt, Finding } from '../../verdict/report';
import type { PinRow } from './rows';

/** A scenario reports a wrong digit only after it has read them all. */
const REMEMBERED = 512;
const CHANGES_BEFORE = 10;
const MOST_CHANGES_BEFORE = 18;
const CHANGES_AFTER = 3;
/** A change later than this has nothing to do with the finding. */
const RELATED_NS = 10_000;

export interface PinChange {
  readonly time: Time;
  readonly pins: Logic;
}

interface OpenExcerpt {
  readonly excerpt: Excerpt;
  readonly moment: Time;
  changesAfter: number;
}

/** The latest pin changes, and the excerpts that are cut from them. */
export class PinHistory {
  private readonly ring = new Float64Array(REMEMBERED * 3);
  private next = 0;
  private hasWrapped = false;
  private open: OpenExcerpt[] = [];

  constructor(private readonly rows: readonly PinRow[]) {}

  add(time: Time, pins: Logic): void {
    const { ring, next } = this;
    ring[next] = time.s;
    ring[next + 1] = time.ns;
    ring[next + 2] = pins;
    this.next = next + 3;
    if (this.next === ring.length) {
      this.next = 0;
      this.hasWrapped = true;
    }
    if (this.open.length > 0) this.open = this.open.filter((open) => this.extend(open, { time, pins }));
  }

  /** Oldest first. */
  latest(): PinChange[] {
    const { ring } = this;
    const changes = Array.from({ length: REMEMBERED }, (_, i) => ({
      time: { s: ring[i * 3], ns: ring[i * 3 + 1] },
      pins: ring[i * 3 + 2],
    }));
    const split = this.next / 3;
    return [...(this.hasWrapped ? changes.slice(split) : []), ...changes.slice(0, split)];
  }

  /** The excerpt goes on growing for a few more changes. */
  excerptFor(finding: Finding): Excerpt | undefined {
    const changes = this.latest();
    if (changes.length === 0) return undefined;
    // A finding's time is rounded down to whole nanoseconds.
    const moment = new Instant(timeOf(finding.timeNs)).addNs(1);
    const countBefore = (time: Time): number => changes.filter((change) => isBefore(change.time, time)).length;
    const wanted = Math.min(
      countBefore(moment) - CHANGES_BEFORE,
      countBefore(timeOf(finding.fromNs ?? finding.timeNs)) - 1,
    );
    const first = Math.max(0, wanted, countBefore(moment) - MOST_CHANGES_BEFORE);
    const open = { excerpt: { pins: this.rows.map((row) => row.name), changes: [] }, moment, changesAfter: 0 };
    if (changes.slice(first).every((change) => this.extend(open, change))) this.open.push(open);
    return open.excerpt;
  }

  /** False once the excerpt is complete. */
  private extend(open: OpenExcerpt, { time, pins }: PinChange): boolean {
    if (nsBetween(open.moment, time) > RELATED_NS) return false;
    const values = this.rows.map(({ slice }) => toBitText(slice.of(pins), slice.width));
    open.excerpt.changes.push({ timeNs: toNsText(time), values });
    return isBefore(time, open.moment) || ++open.changesAfter < CHANGES_AFTER;
  }
}

export const timeOf = (nsText: string): Time => fromBigNs(BigInt(nsText));
