import type { Report } from '../verdict/report';
import { RATE_SCENARIO } from './scenarios/rate';

/** Names a cause that would explain most failures at once, and that may lie in the DUT file rather than the clone. */
export function diagnose({ scenarios, findings }: Report): string[] {
  const failed = scenarios.filter(({ status }) => status === 'fail');
  const storing = findings.find(({ rule, severity }) => rule === 'REG-1' && severity === 'error');
  const tried = scenarios.find(({ name }) => name === storing?.scenario)?.checks['REG-1'] ?? Infinity;
  if (storing && storing.count > tried / 2) {
    return [
      'Most written values do not read back, which fails nearly everything else. ' +
        "If there is a DUT file, first check its reset, its clock, and each pin's port and polarity.",
    ];
  }
  const rate = findings.find(({ scenario, severity }) => scenario === RATE_SCENARIO.name && severity === 'error');
  return rate && failed.length > 1
    ? [`The clock does not keep time, which fails other scenarios too: ${rate.context}.`]
    : [];
}
