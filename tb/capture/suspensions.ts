import { type Rule, type RuleName, RULES } from '../check/rules';
import type { TrafficRouter } from '../check/traffic-router';
import { count } from '../support/phrases';
import type { RuleResult } from '../verdict/report';

/** For how much of a capture the judge had to look away. */
export interface Suspensions extends Pick<TrafficRouter, 'corruptions' | 'unjudgedReads'> {
  readonly gaps: number;
  /** Places where the samples could not tell what the access was. */
  readonly doubts: number;
}

const CONTROL_READ_RULES: readonly string[] = ['control-value', 'busy-flag', 'adjust-flag', 'irq-flag'];

/** A rule that was suspended for a part of the capture has not simply passed. */
export function markSuspended(result: RuleResult, suspensions: Suspensions): RuleResult {
  const { gaps, doubts, corruptions, unjudgedReads } = suspensions;
  const rule: Rule | undefined = RULES[result.rule as RuleName];
  const needsHistory = rule !== undefined && (rule.side === 'device' || rule.protocol);
  const isControl = CONTROL_READ_RULES.includes(result.rule);
  const reads = result.rule === 'read-value' ? unjudgedReads.digits : isControl ? unjudgedReads.controls : 0;
  const causes = [
    doubts > 0 && `in ${count(doubts, 'place')} that the samples leave in doubt`,
    needsHistory && gaps > 0 && `across ${count(gaps, 'gap')}`,
    rule?.side === 'device' && corruptions > gaps + doubts && 'after accesses that may have written anything',
    reads > 0 && `for ${count(reads, 'read')} that broke a limit or had too few samples`,
  ].filter(Boolean);
  if (causes.length === 0) return result;
  const reason = `suspended ${causes.join(', and ')}`;
  if (result.status === 'passed') return { ...result, status: 'partly checked', reason };
  return reads > 0 && result.status === 'not checked' ? { ...result, reason } : result;
}
