import type { CallRecord } from './judge-call';
import type { LegalChip } from './legal-chips';

/** A call that begins this long before a carry meets none. */
export const FAR_FROM_THE_CARRY_NS = 750_000_000;
/** The accesses of one sweep, in all. A call of 280 accesses is still aimed at each. */
const MOST_ACCESSES = 80_000;
const FEWEST_AIMS = 8;
/** BUSY and STOP are aimed at the first few of a call's writes to a control register. */
const MOST_CONTROL_WRITES = 3;
const JUST_NS = 50;

export interface Aims {
  /** From the start of the call to the carry, in rising order. */
  readonly carryAfterNs: readonly number[];
  /** Whether the call is too long to aim at each of its accesses. */
  readonly thinned: boolean;
}

/**
 * Where to put the carry, given how the call goes without one: between each two accesses, and with `atBusy`
 * so that a write to a control register meets the start, the middle and the end of BUSY and of a late STOP.
 */
export function aimsFor({ beganNs, endedNs, events }: CallRecord, { freedoms }: LegalChip, atBusy: boolean): Aims {
  const times = [beganNs, ...events.accesses.map(({ ns }) => ns)].map((ns) => ns - beganNs);
  const between = times.map((ns, i) => (ns + (times[i + 1] ?? Math.max(endedNs - beganNs, ns + 2 * JUST_NS))) / 2);
  const leadNs = freedoms.busyNs * freedoms.busyLead;
  const tailNs = freedoms.busyNs - leadNs;
  const distances = [leadNs, -tailNs, freedoms.stopLagNs]
    .filter((ns) => Math.abs(ns) > 2 * JUST_NS)
    .flatMap((ns) => [ns / 2, ns - Math.sign(ns) * JUST_NS, ns + Math.sign(ns) * JUST_NS]);
  const writes = events.accesses
    .filter(({ writesControl }) => writesControl)
    .slice(0, atBusy ? MOST_CONTROL_WRITES : 0);
  const aroundBusy = writes.flatMap(({ ns }) => distances.map((distance) => ns - beganNs + distance));

  const affordable = Math.max(FEWEST_AIMS, Math.floor(MOST_ACCESSES / times.length));
  const stride = Math.ceil(between.length / affordable);
  const all = [...between.filter((_, i) => i % stride === 0), ...aroundBusy].map(Math.round);
  return { carryAfterNs: [...new Set(all)].sort((a, b) => a - b), thinned: stride > 1 };
}
