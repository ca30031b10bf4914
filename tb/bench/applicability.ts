import type { Part } from '../../model/parts/part';
import { RULES_OF_PIN } from '../check/rule-results';
import type { Step } from '../vector/step';
import { CAPABILITIES, type Capability, type DeviceTraits } from './device';
import type { Feature } from '../verdict/features';

const SUPPLY_LIMITS = ['tCDR', 'tR'];

const RULES_OF_FEATURE: Readonly<Partial<Record<Feature, readonly string[]>>> = {
  stdp: RULES_OF_PIN.stdp,
  hold: ['busy-flag', 'access-while-busy', 'hold-retry'],
  busy: ['busy-flag', 'access-while-busy', 'hold-retry'],
  adjust: ['adjust-flag'],
  'irq-flag': ['irq-flag'],
};

export const omissionReason = (feature: Feature): string => `the device leaves out "${feature}"`;

/** The rules that a device cannot be held to, with the reason. */
export function inapplicableRules(part: Part, traits: DeviceTraits): Map<string, string> {
  const needed: Partial<Record<Capability, readonly string[]>> = {
    timing: Object.keys(part.limits).filter((rule) => !SUPPLY_LIMITS.includes(rule)),
    float: ['tDR', 'tRZ', 'data-drive', 'contention'],
    'open-drain': ['open-drain'],
    stdp: RULES_OF_PIN.stdp,
    'power-good': [...SUPPLY_LIMITS, 'supply-range', 'absolute-maximum'],
    ...(part.bus === 'parallel' && { cs1: RULES_OF_PIN.cs1, ale: RULES_OF_PIN.ale }),
  };
  const reasons = new Map<string, string>();
  for (const [capability, rules = []] of Object.entries(needed) as [Capability, readonly string[] | undefined][]) {
    if (!traits.has.has(capability)) for (const rule of rules) reasons.set(rule, CAPABILITIES[capability]);
  }
  for (const feature of traits.omits)
    for (const rule of RULES_OF_FEATURE[feature] ?? []) reasons.set(rule, omissionReason(feature));
  return reasons;
}

/** What a device must have for a step to mean anything. */
export function capabilityFor(step: Step): Capability | undefined {
  switch (step.kind) {
    case 'stdp':
      return 'stdp';
    case 'select':
      return 'cs0';
    case 'bus':
      return step.mode === 'ale' ? 'ale' : step.mode === 'idle-high' ? 'bits' : undefined;
    case 'pin':
      return step.pin === 'cs1' ? 'cs1' : undefined;
    case 'frame':
      return 'frames';
    case 'bits':
      return 'bits';
    case 'condition':
      return ({ vdd: 'power-good', cs1: 'cs1', crystal: 'crystal', temp: 'analog', xt: 'analog' } as const)[step.name];
    default:
      return undefined;
  }
}
