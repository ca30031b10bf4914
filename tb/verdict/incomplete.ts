import type { Report, RequirementResult } from './report';

const unproven = (requirement: RequirementResult): RequirementResult =>
  requirement.status === 'passed'
    ? { ...requirement, status: 'not tested', reason: 'the run is incomplete, and not all of its checks may have run' }
    : requirement;

/** A run that ended early keeps its failures, but neither it nor a requirement has passed. */
export function markIncomplete(report: Report, why: string): Report {
  return {
    ...report,
    verdict: report.verdict === 'fail' ? 'fail' : 'error',
    incomplete: why,
    requirements: report.requirements.map(unproven),
    notes: [`The run is incomplete: ${why}.`, ...report.notes.filter((it) => !it.startsWith('The run is incomplete'))],
  };
}
