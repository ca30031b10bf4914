import { UNSTATED_FLOAT_NS } from '../../model/parts/family';
import type { Limit, Part, TimingRule } from '../../model/parts/part';
import type { Timing } from './bus-master';

export type FullTiming = Readonly<Record<TimingRule, number>>;

const AT_LIMITS = new WeakMap<Part, FullTiming>();

/** Every interval exactly at the part's limit. */
export function timingAtLimits(part: Part): FullTiming {
  if (!AT_LIMITS.has(part)) {
    const limits = Object.values<Limit>(part.limits).map((limit) => [limit.rule, limit.ns]);
    AT_LIMITS.set(part, Object.freeze({ tDR: UNSTATED_FLOAT_NS, ...Object.fromEntries(limits) }));
  }
  return AT_LIMITS.get(part)!;
}

const RELAXED: Readonly<Record<Part['bus'], Timing>> = {
  parallel: {
    ...{ tAW: 200, tAR: 200, tWA: 200, tRA: 200, tWW: 600, tDS: 700, tDH: 200, tRD: 600, tDR: 400, tRCV: 400 },
    ...{ 'tAW-ALE': 300, tAS: 300, tAH: 200, tALW: 200, tALR: 200, tWAL: 200, tRAL: 200 },
  },
  serial: { tWH: 500, tWL: 500, tCS: 500, tCH: 500, tCR: 800, tCKS: 200, tCKH: 200, tDS: 500, tDH: 500 },
};

/** Slow enough that a clone with a bus timing fault still gets everything else judged. */
export function relaxedTiming(part: Part): FullTiming {
  return { ...timingAtLimits(part), ...RELAXED[part.bus] };
}
