import { type Time, toNsText } from '../../model/kernel/time';
import type { Finding } from '../verdict/report';
import { type RuleName, RULES } from './rules';

export type FindingDetails = Partial<Omit<Finding, 'rule' | 'count'>> & { message: string };

export interface RuleSwitches {
  /** Makes every warning about the host's habits an error. */
  readonly strict?: boolean;
  /** Rules that report nothing. */
  readonly off?: readonly string[];
}

/** Collects findings. Repeats of a rule are counted under the first, so memory stays bounded. */
export class FindingLog {
  readonly findings: Finding[] = [];
  /** The rules that had something to judge. */
  readonly exercised: Set<string> = new Set();
  private readonly firsts: Map<string, Finding> = new Map();
  private readonly off: ReadonlySet<string>;

  constructor(
    private readonly now: Time,
    private readonly switches: RuleSwitches,
    private readonly onFirst: (finding: Finding) => void,
  ) {
    this.off = new Set(switches.off);
  }

  isOff(rule: string): boolean {
    return this.off.has(rule);
  }

  /** `describe` runs only for the first of a rule's findings, or of each `variant` of them. */
  report(rule: RuleName, describe: () => FindingDetails, variant: string = ''): void {
    const { side, severity } = RULES[rule];
    this.add(rule, variant, () => ({ side, severity: this.switches.strict ? 'error' : severity, ...describe() }));
  }

  add(rule: string, variant: string, describe: () => FindingDetails & Pick<Finding, 'side' | 'severity'>): void {
    if (this.off.has(rule)) return;
    const key = variant ? `${rule} ${variant}` : rule;
    const first = this.firsts.get(key);
    if (first) {
      first.count++;
      return;
    }
    const { severity, side, ...details } = describe();
    const finding: Finding = { rule, severity, side, timeNs: toNsText(this.now), ...details, count: 1 };
    this.firsts.set(key, finding);
    this.findings.push(finding);
    this.onFirst(finding);
  }
}
