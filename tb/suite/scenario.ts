import { formatDuration, fromNs } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { omissionReason } from '../bench/applicability';
import { CAPABILITIES, type Capability, type DeviceTraits } from '../bench/device';
import { READ_ONLY } from '../bench/needs-writes';
import type { Feature } from '../verdict/features';
import { ALWAYS, findRequirement } from './requirements';
import { appliesTo, omittedFeature } from './requirements/requirement';
import type { Rtc } from './rtc';

/** Most scenarios only need to set and read the time well within a second. */
const DEFAULT_GRAIN_NS = 5_000_000;
/** Every scenario widens its margins by the device's latency, and keeps its meaning up to this much. */
const HARMLESS_LATENCY_NS = 150_000;

export interface ScenarioTraits {
  /** The first decides which parts it runs on, and is what its checks are about until it says otherwise. */
  readonly covers: readonly string[];
  /** Left out at `--level quick`. */
  readonly level?: 'full';
  readonly needs?: readonly Capability[];
  /** Features that it relies on besides that of its first requirement. */
  readonly uses?: readonly Feature[];
  /** The slowest register access with which its timing still holds. */
  readonly grainNs?: number;
  /** Narrows it to some of the parts that its first requirement applies to. */
  readonly when?: (part: Part) => boolean;
}

export interface Scenario extends ScenarioTraits {
  readonly name: string;
  run(rtc: Rtc): Promise<void>;
}

export const scenario = (name: string, traits: ScenarioTraits, run: Scenario['run']): Scenario => ({
  name,
  ...traits,
  run,
});

export const runsOn = (it: Scenario, part: Part): boolean =>
  appliesTo(findRequirement(it.covers[0]), part) && (it.when?.(part) ?? true);

export const coveredOn = (it: Scenario, part: Part): string[] =>
  it.covers.filter((id) => appliesTo(findRequirement(id), part));

/** Why a device cannot run it, if it cannot. */
export function skipReason(it: Scenario, traits: DeviceTraits): string | undefined {
  const features: Feature[] = [...(it.uses ?? []), ...(it.needs?.includes('stdp') ? ['stdp' as const] : [])];
  const omitted =
    omittedFeature(findRequirement(it.covers[0]), traits.omits) ??
    features.find((feature) => traits.omits.has(feature));
  if (omitted) return omissionReason(omitted);
  const missing = it.needs?.find((capability) => !traits.has.has(capability));
  if (missing) return CAPABILITIES[missing];
  // Random sequences and sweeps are made of writes. Any other scenario is skipped when it comes to one.
  if (traits.readOnly && it.covers[0] === ALWAYS) return READ_ONLY;
  if (traits.seesOnlyRegisters && it.covers[0].startsWith('SER-')) return CAPABILITIES.bits;
  const grainNs = it.grainNs ?? DEFAULT_GRAIN_NS;
  const mostLatencyNs = Math.max(grainNs, HARMLESS_LATENCY_NS);
  const suits = ({ accessNs, latencyNs }: Pick<DeviceTraits, 'accessNs' | 'latencyNs'>): boolean =>
    accessNs <= grainNs && latencyNs <= mostLatencyNs;
  if (suits(traits)) return undefined;
  const limit =
    traits.accessNs > grainNs
      ? `an access must take at most ${formatDuration(fromNs(grainNs))} of RTC time`
      : `"latencyNs" and a write together must take at most ${formatDuration(fromNs(mostLatencyNs))}`;
  const faster = traits.fasterClocks?.find(suits);
  return `the device's clock is too slow: ${faster ? `it needs ${faster.setting}` : limit}`;
}
