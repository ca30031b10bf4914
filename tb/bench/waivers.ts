import picomatch from 'picomatch';
import type { Finding, WaiverResult } from '../verdict/report';
import type { Waiver } from './device';
import { isError, type Outcome } from './outcome';

/** `*` also matches `/`, and letter case is free. */
export const globMatcher = (glob: string): ((text: string) => boolean) =>
  picomatch(glob, { bash: true, nocase: true, dot: true });

/** The waivers of a DUT file, and what they have excused. */
export class Waivers {
  readonly results: WaiverResult[];
  private readonly matchers: ((text: string) => boolean)[];

  constructor(waivers: readonly Waiver[]) {
    this.results = waivers.map(({ match, reason }) => ({ match, reason, matched: 0 }));
    this.matchers = waivers.map(({ match }) => globMatcher(match));
  }

  matching({ scenario, requirement, rule }: Finding): WaiverResult[] {
    return this.results.filter((_, i) =>
      [scenario, requirement, rule].some((name) => name !== undefined && this.matchers[i](name)),
    );
  }

  /** The errors that no waiver excuses. */
  unexcused(findings: readonly Finding[]): Finding[] {
    return findings.filter((finding) => isError(finding) && this.matching(finding).length === 0);
  }

  apply({ result, findings }: Outcome): void {
    const errors = findings.filter(isError);
    for (const finding of errors) {
      const waivers = this.matching(finding);
      for (const waiver of waivers) waiver.matched++;
      if (waivers.length > 0) Object.assign(finding, { severity: 'warning', waived: waivers[0].reason });
    }
    if (errors.length > 0 && !errors.some(isError))
      Object.assign(result, { status: 'waived', reason: errors[0].waived });
  }
}
