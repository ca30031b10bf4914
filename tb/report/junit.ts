import { causeLines } from './cause-wording';
import { failuresOf, looseFindings } from './failures';
import { type Attributes, type Element, element, serialise } from './markup';
import type { Artifacts, Finding, Report, ScenarioResult } from '../verdict/report';
import { commandsFor, findingLines, setting } from './wording';
import { groupBy } from '../support/group-by';
import { isError } from '../bench/outcome';

interface TestCase extends Pick<ScenarioResult, 'name' | 'status' | 'reason' | 'artifacts'> {
  readonly findings: readonly Finding[];
  readonly seconds: number;
  readonly properties: Attributes;
}

const OUTCOMES = { pass: undefined, fail: 'failure', error: 'error', skipped: 'skipped', waived: 'skipped' } as const;

function propertiesElement(properties: Attributes): Element | undefined {
  const given = Object.entries(properties).filter(([, value]) => value !== undefined);
  if (given.length === 0) return undefined;
  return element('properties', {}, ...given.map(([name, value]) => element('property', { name, value })));
}

function describe(report: Report, findings: readonly Finding[], artifacts?: Artifacts): string {
  const commands = commandsFor(artifacts).map((command) => command.join(' '));
  return [...findings.map((finding) => findingLines(report, finding).join('\n  ')), ...commands].join('\n');
}

function testCases(report: Report): TestCase[] {
  const { seed, verdict, artifacts } = report;
  const byScenario = groupBy(report.findings, ({ scenario }) => scenario ?? '');
  const cases: TestCase[] = report.scenarios.map((scenario) => ({
    ...scenario,
    findings: byScenario.get(scenario.name) ?? [],
    seconds: scenario.wallSeconds,
    properties: { seed, simulatedNs: scenario.simulatedNs, covers: scenario.covers.join(' ') || undefined },
  }));
  if (report.incomplete)
    cases.push({
      name: 'the whole run',
      status: 'error',
      reason: report.incomplete,
      findings: [],
      seconds: 0,
      properties: {},
    });
  // Whatever the scenarios do not account for becomes a case, so that a CI page never shows a bad run as green.
  const findings = looseFindings(report);
  const isExplained = cases.some(({ status }) => status === verdict);
  if (findings.length === 0 && (isExplained || (verdict === 'pass' && cases.length > 0))) return cases;
  const status = findings.some(isError) ? 'fail' : isExplained ? 'pass' : verdict;
  const reason = status === 'error' ? report.notes.join('\n') || 'nothing was checked' : undefined;
  return [...cases, { name: report.subject, status, reason, findings, artifacts, seconds: 0, properties: {} }];
}

/** A cause is told in full by its first scenario; the others point there. */
function byCause(
  report: Report,
  { name, findings, artifacts }: TestCase,
): { message: string; text: string } | undefined {
  const failure = failuresOf(report).find(({ cause }) => cause?.scenarios.includes(name));
  if (!failure?.cause) return undefined;
  const [first] = failure.cause.scenarios;
  const lines =
    name === first
      ? [...causeLines(report, failure.cause, failure), describe(report, findings.filter(isError))]
      : [`The same cause as in ${first}.`, describe(report, findings.filter(isError), artifacts)];
  return { message: failure.title, text: lines.join('\n') };
}

function testCaseElement(report: Report, testCase: TestCase): Element {
  const { name, status, reason, findings, artifacts, seconds, properties } = testCase;
  const errors = findings.filter(isError);
  const warnings = findings.filter((finding) => !isError(finding));
  const outcome = OUTCOMES[status];
  const message =
    status === 'waived' ? `waived: ${reason}` : status === 'fail' ? (errors[0]?.message ?? reason) : reason;
  const text = [status === 'error' && reason, describe(report, errors, artifacts)].filter(Boolean).join('\n');
  const told = report.causes && status === 'fail' ? byCause(report, testCase) : undefined;
  return element(
    'testcase',
    { name, classname: report.part, time: seconds.toFixed(3) },
    propertiesElement(properties),
    outcome === 'skipped'
      ? element(outcome, { message })
      : outcome && element(outcome, { message: told?.message ?? message, type: errors[0]?.rule }, told?.text ?? text),
    warnings.length > 0 && element('system-out', {}, describe(report, warnings)),
  );
}

/** The schema of Jenkins's xUnit plugin, junit-10.xsd, allows no properties in a case and no `skipped` on the root. */
export type JunitForm = 'default' | 'xunit';

export function junitReport(report: Report, form: JunitForm = 'default'): string {
  const { part, subject, level, seed, transactions, simulatedNs } = report;
  const cases = testCases(report);
  const counted = (outcome: string): number => cases.filter(({ status }) => OUTCOMES[status] === outcome).length;
  const totals = {
    tests: cases.length,
    failures: counted('failure'),
    errors: counted('error'),
    skipped: counted('skipped'),
    time: cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
  const suite = element(
    'testsuite',
    { name: setting(report), ...totals },
    propertiesElement({ part, subject, level, seed, transactions, simulatedNs }),
    ...cases.map((testCase) => testCaseElement(report, form === 'xunit' ? { ...testCase, properties: {} } : testCase)),
  );
  const skipped = form === 'xunit' ? undefined : totals.skipped;
  const root = element('testsuites', { name: `rtc-tb ${report.command}`, ...totals, skipped }, suite);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${serialise(root, 2)}`;
}
