import type { Side } from '../../verdict/report';
import type { TimingRule } from '../../../model/parts/part';

/**
 * One bus's part of the checker module, in Verilog. Times are in picoseconds. It may use `now`, `first`, `NEVER`, each
 * pin by its name with `_was` for the step before and `_is` for this one, and the calls of {@link Calls}.
 */
export interface BusRules {
  readonly pins: readonly (readonly [name: string, width: number])[];
  /** Declarations and tasks, among them `step`, which takes the settled pins of one time. */
  readonly body: string;
}

/** Verilog statements that hold an interval to a part's limit. Where the part has no such limit they do nothing. */
export interface Calls {
  atLeast(rule: TimingRule, interval: string): string;
  atMost(rule: TimingRule, interval: string, side?: Side): string;
  /** For an interval that is still not over, so that being at the limit is already too late. */
  overdue(rule: TimingRule, interval: string): string;
  /** The limit itself, as an expression. */
  limit(rule: TimingRule): string;
}
