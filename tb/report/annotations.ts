import { causeLines } from './cause-wording';
import { type Failure, failuresOf, withSeverity } from './failures';
import type { Finding, Report } from '../verdict/report';
import { commandsFor, findingLines, printable, withStatus } from './wording';

/** GitHub shows no more than this many of each level for one step. */
const MOST_PER_LEVEL = 10;

interface Annotation {
  readonly title: string;
  readonly lines: readonly string[];
  readonly file?: string;
  readonly line?: number;
}

const escapeMessage = (text: string): string => printable(text).replace(/[%\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => escapeMessage(text).replace(/[:,]/g, encodeURIComponent);

function command(level: 'error' | 'warning', { title, lines, file, line }: Annotation): string {
  const properties = Object.entries({ file, line, title })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
  return `::${level} ${properties.join(',')}::${escapeMessage(lines.join('\n'))}\n`;
}

/** Only `run` plays files that are in the repository; there a scenario is named by its file. */
function placeOf(report: Report, finding?: Finding): Pick<Annotation, 'file' | 'line'> {
  return report.command === 'run' && finding?.line !== undefined ? { file: finding.scenario, line: finding.line } : {};
}

function annotationOf(report: Report, failure: Failure): Annotation {
  const { title, findings, reason = 'failed', artifacts, cause } = failure;
  if (cause) {
    const suspect = cause.suspects.at(0);
    return { title, lines: causeLines(report, cause, failure), file: suspect?.file, line: suspect?.line };
  }
  const lines = findings[0] ? findingLines(report, findings[0]) : [reason];
  return {
    title,
    lines: [...lines, ...commandsFor(artifacts).map((line) => line.join(' '))],
    ...placeOf(report, findings[0]),
  };
}

/** Workflow commands that make GitHub Actions show each failure on the run's page. */
export function githubAnnotations(report: Report): string {
  const errors: Annotation[] = [
    ...failuresOf(report).map((failure) => annotationOf(report, failure)),
    ...withStatus(report, 'error').map(({ name, reason = 'could not be judged' }) => ({
      title: name,
      lines: [reason],
    })),
  ];
  const warnings: Annotation[] = [
    ...report.waivers
      .filter(({ matched }) => matched === 0 && !report.shard)
      .map(({ match, reason }) => ({ title: `Stale waiver ${match}`, lines: [`It excused nothing: ${reason}`] })),
    ...withSeverity(report, 'warning')
      .filter(({ waived }) => waived === undefined)
      .map((finding) => ({
        title: finding.scenario ?? finding.rule,
        lines: findingLines(report, finding),
        ...placeOf(report, finding),
      })),
  ];
  return [
    ...errors.slice(0, MOST_PER_LEVEL).map((annotation) => command('error', annotation)),
    ...warnings.slice(0, MOST_PER_LEVEL).map((annotation) => command('warning', annotation)),
  ].join('');
}
