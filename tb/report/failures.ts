import type { Artifacts, Cause, Finding, Report, ScenarioResult } from '../verdict/report';
import { groupBy } from '../support/group-by';

/** A cause with its first scenario's errors; without causes, a failed scenario, or one error that belongs to none. */
export interface Failure {
  readonly title: string;
  readonly findings: readonly Finding[];
  /** What the findings do not explain. */
  readonly reason?: string;
  readonly artifacts?: Artifacts;
  readonly cause?: Cause;
}

export const withSeverity = (report: Report, severity: Finding['severity']): Finding[] =>
  report.findings.filter((finding) => finding.severity === severity);

/** The findings that name no scenario, or one that the report does not list. */
export function looseFindings(report: Report): Finding[] {
  const names = new Set<string | undefined>(report.scenarios.map(({ name }) => name));
  return report.findings.filter((finding) => !names.has(finding.scenario));
}

function artifactsFor({ command, artifacts, scenarios }: Report, { side }: Finding): Artifacts | undefined {
  // Without a DUT file a capture's accesses play on the reference model, which lacks the device's fault.
  if (command === 'check' && side === 'device' && artifacts?.replay) {
    return { ...artifacts, replay: [...artifacts.replay, '--dut', 'YOUR-CLONE.dut.json'] };
  }
  return artifacts ?? (scenarios.length === 1 ? scenarios[0].artifacts : undefined);
}

function failureOf(report: Report, cause: Cause): Failure {
  const [name] = cause.scenarios;
  const findings = withSeverity(report, 'error').filter(({ scenario }) => scenario === name);
  const artifacts = report.scenarios.find((it) => it.name === name)?.artifacts;
  return { title: cause.title, findings, artifacts, cause };
}

export function failuresOf(report: Report): Failure[] {
  // Scenarios whose simulator died are listed apart, by what the simulator said.
  const causes = report.causes?.filter(({ subject }) => subject !== 'simulation');
  if (causes) return causes.map((cause) => failureOf(report, cause));
  const errors = withSeverity(report, 'error');
  const alone = (finding: Finding): Failure => ({
    title: finding.rule,
    findings: [finding],
    artifacts: artifactsFor(report, finding),
  });
  // A capture is one long scenario at most, and its errors have nothing to do with each other.
  if (report.command === 'check' && errors.length > 0) return errors.map(alone);

  const loose = looseFindings(report).filter((finding) => finding.severity === 'error');
  const byScenario = groupBy(errors, (finding) => finding.scenario ?? '');
  const ofScenarios = report.scenarios.flatMap(({ name, status, reason, artifacts }): Failure[] => {
    const findings = byScenario.get(name);
    if (findings) return [{ title: name, findings, artifacts }];
    return status === 'fail' ? [{ title: name, findings: [], reason, artifacts }] : [];
  });
  return [...ofScenarios, ...loose.map(alone)];
}

/** Puts a scenario whose simulator died in one list only: with the failures if it had found a fault by then. */
export function failuresAndUnjudged(report: Report): { failures: Failure[]; unjudged: ScenarioResult[] } {
  const lost = new Map(report.scenarios.filter(({ status }) => status === 'error').map((it) => [it.name, it]));
  const failures = failuresOf(report).flatMap((failure): Failure[] => {
    const scenario = lost.get(failure.title);
    if (!scenario) return [failure];
    const findings = failure.findings.filter(({ rule }) => rule !== 'simulation');
    if (findings.length === 0) return [];
    lost.delete(failure.title);
    return [{ ...failure, findings, reason: scenario.reason }];
  });
  return { failures, unjudged: [...lost.values()] };
}
