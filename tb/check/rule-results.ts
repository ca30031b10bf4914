import type { Limit, Part, TimingRule } from '../../model/parts/part';
import type { PinName } from '../../model/parts/pins';
import type { Finding, RuleResult, Side } from '../verdict/report';
import { type RuleName, RULES } from './rules';

export type Exemption = Pick<RuleResult, 'status' | 'reason'>;

/** The rules that cannot be judged without a pin. */
export const RULES_OF_PIN: Readonly<Partial<Record<PinName, readonly (TimingRule | RuleName)[]>>> = {
  cs1: ['tC1S', 'tC1H', 'tCDR', 'tR', 'cs1-level'],
  ale: ['tAW-ALE', 'tAS', 'tAH', 'tALW', 'tALR', 'tWAL', 'tRAL'],
  stdp: ['stdp-masked', 'stdp-event', 'stdp-release', 'open-drain'],
};

const PARALLEL_ONLY: readonly RuleName[] = [
  'rd-wr-overlap',
  'cs1-level',
  'busy-flag',
  'access-while-busy',
  'hold-retry',
  'irq-cleared',
  'hour-mode-ignored',
];

/** Who has to keep each limit. The parallel tRD binds both: the host's strobe and the device's data. */
export function limitSides(part: Part, limit: Limit): Side[] {
  if (limit.bound === 'min' || limit.rule === 'tRF') return ['host'];
  return limit.rule === 'tRD' && part.bus === 'parallel' ? ['host', 'device'] : ['device'];
}

export function rulesOf(part: Part): RuleName[] {
  const foreign: readonly RuleName[] = part.bus === 'serial' ? PARALLEL_ONLY : ['fr-ignored', 'read-during-adjust'];
  return (Object.keys(RULES) as RuleName[]).filter((rule) => !foreign.includes(rule));
}

/** Every id that a rule switch may name for this part. */
export const ruleIds = (part: Part): string[] => [...Object.keys(part.limits), ...rulesOf(part)];

export interface RuleEvidence {
  readonly findings: readonly Finding[];
  exemption(rule: string): Exemption | undefined;
  exercised(rule: RuleName): boolean;
  marginNs(limit: Limit, side: Side): number | undefined;
}

export function ruleResults(part: Part, evidence: RuleEvidence): RuleResult[] {
  const outcome = (rule: string, exercised: boolean, side?: Side): Exemption => {
    const own = evidence.findings.filter((finding) => finding.rule === rule && (!side || finding.side === side));
    if (own.length > 0) return { status: own.every((finding) => finding.uncertain) ? 'uncertain' : 'failed' };
    return (
      evidence.exemption(rule) ??
      (exercised ? { status: 'passed' } : { status: 'not checked', reason: 'nothing exercised it' })
    );
  };
  const limits = Object.values<Limit>(part.limits).flatMap((limit) =>
    limitSides(part, limit).map((side): RuleResult => {
      const marginNs = evidence.marginNs(limit, side);
      return {
        rule: limit.rule,
        side,
        ...outcome(limit.rule, marginNs !== undefined, side),
        limitNs: limit.ns,
        marginNs,
      };
    }),
  );
  return [
    ...limits,
    ...rulesOf(part).map((rule) => ({ rule, side: RULES[rule].side, ...outcome(rule, evidence.exercised(rule)) })),
  ];
}
