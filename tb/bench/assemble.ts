import type { Part } from '../../model/parts/part';
import type { Device } from './device';
import { isError, type Outcome } from './outcome';
import { joinCoverageGroups, joinRules } from '../verdict/merge';
import { type Report, REPORT_VERSION, type WaiverResult } from '../verdict/report';

/** A waiver changes the status of a scenario whose simulator died, but not that it judged nothing. */
const wasLost = ({ result, findings }: Outcome): boolean =>
  result.status === 'error' || findings.some(({ rule }) => rule === 'simulation');

function verdictOf(outcomes: readonly Outcome[]): Report['verdict'] {
  const ran = outcomes.filter(({ result }) => result.status !== 'skipped');
  // A simulator that never got as far as one access has not shown the device to be wrong.
  const neverStarted = ran.every((outcome) => wasLost(outcome) && outcome.result.transactions === 0);
  if (neverStarted) return 'error';
  if (ran.some(({ findings }) => findings.some(isError))) return 'fail';
  return ran.some(({ result }) => result.status === 'error') ||
    ran.every(({ result }) => result.status === 'waived' && result.transactions === 0)
    ? 'error'
    : 'pass';
}

/** The report of a `verify`, a `run` or a `host`. */
export function assembleReport(
  command: 'verify' | 'run' | 'host',
  part: Part,
  device: Device,
  outcomes: readonly Outcome[],
  waivers: WaiverResult[],
): Report {
  const results = outcomes.map(({ result }) => result);
  const verdict = verdictOf(outcomes);
  return {
    version: REPORT_VERSION,
    command,
    verdict,
    part: part.name,
    subject: device.name,
    transactions: results.reduce((total, { transactions }) => total + transactions, 0),
    simulatedNs: String(results.reduce((total, { simulatedNs }) => total + BigInt(simulatedNs), 0n)),
    scenarios: results,
    findings: outcomes.flatMap(({ findings }) => findings),
    requirements: [],
    rules: joinRules(outcomes.flatMap(({ rules }) => rules)),
    coverage: joinCoverageGroups(outcomes.flatMap(({ coverage }) => coverage)),
    waivers,
    omits: [...device.traits.omits],
    notes: [
      ...(results.every(({ status }) => status === 'skipped')
        ? ['No scenario could run, so nothing was checked.']
        : []),
      ...(device.notes ?? []),
    ],
  };
}
