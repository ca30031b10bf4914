import { groupBy } from '../../support/group-by';
import type { Cause, Finding, Report, RequirementResult, ScenarioResult, Symptom } from '../report';
import { missingFeatures } from './missing-features';

type Showing = ScenarioResult & { symptom: Symptom };

/** What a clock that never counts spoils: any scenario that waited for a carry, even one that passed. */
export const ALL_WAITING = 'waiting';
const SECOND_NS = 1e9;

const byRank = (a: Showing, b: Showing): number =>
  a.symptom.rank - b.symptom.rank || a.name.localeCompare(b.name, 'en', { numeric: true });

/** Whether the first symptom follows from the others, whatever their rank. */
export function isExplained({ subject, reliesOn }: Symptom, others: readonly Symptom[]): boolean {
  const spoiled = new Set(others.flatMap((other) => [other.subject, ...other.spoils]));
  return [subject, ...reliesOn].some((need) => need.split('+').every((part) => spoiled.has(part)));
}

/**
 * For each scenario with a symptom, the one that shows its cause. A symptom is explained only by more basic ones, and
 * more symptoms explain only more. So what a shard has found blocked is blocked in the whole run too.
 */
function traceRoots(showing: readonly Showing[]): Map<string, Showing> {
  const roots = new Map<string, Showing>();
  const spoiledBy = new Map<string, Showing>();
  const subjects = new Map<string, Showing>();
  for (const it of showing) {
    const { subject, spoils, reliesOn } = it.symptom;
    const explanations = reliesOn.flatMap((need) => {
      const parts = need.split('+').map((part) => spoiledBy.get(part));
      return parts.every((part) => part !== undefined) ? parts : [];
    });
    const root = explanations.sort(byRank)[0] ?? subjects.get(subject) ?? it;
    roots.set(it.name, root);
    if (!subjects.has(subject)) subjects.set(subject, root);
    for (const what of [subject, ...spoils]) if (!spoiledBy.has(what)) spoiledBy.set(what, root);
  }
  return roots;
}

/** Whether a scenario has tested its own requirement and found it broken. A lost simulator stays on show. */
const failsOnItsOwn = (it: Showing, root: Showing): boolean =>
  it === root ||
  it.status === 'error' ||
  (it.status === 'fail' && it.symptom.subject === root.symptom.subject && !it.symptom.aside);

function causeOf(report: Report, failed: readonly Showing[]): Cause {
  const [{ name, symptom }] = failed;
  const { features, title = symptom.title } = missingFeatures(failed, report.scenarios);
  const errors = report.findings.filter(({ scenario, severity }) => scenario === name && severity === 'error');
  const before = report.causes?.find(({ scenarios }) => scenarios[0] === name);
  return {
    title,
    subject: symptom.subject,
    requirement: errors[0]?.requirement,
    account: symptom.account,
    hint: symptom.hint,
    steps: before?.steps,
    scenarios: failed.map((it) => it.name),
    blocks: [],
    suspects: before?.suspects ?? [],
    ...(features.length > 0 && { omits: [...new Set([...report.omits, ...features])] }),
  };
}

export const blockedReason = (title: string): string => `blocked by "${title}"`;

function restate(
  requirement: RequirementResult,
  scenarios: readonly ScenarioResult[],
  findings: readonly Finding[],
): RequirementResult {
  const { id, status } = requirement;
  if (status === 'waived' || status === 'not applicable') return requirement;
  if (findings.some((finding) => finding.requirement === id && finding.severity === 'error')) return requirement;
  const blockedBy = scenarios.find((it) => it.blockedBy !== undefined && it.covers.includes(id))?.blockedBy;
  if (blockedBy !== undefined)
    return { ...requirement, status: 'not tested', reason: blockedReason(blockedBy), blockedBy };
  if (status !== 'failed') return requirement;
  return scenarios.some(({ checks }) => checks[id] > 0)
    ? { ...requirement, status: 'passed' }
    : { ...requirement, status: 'not tested', reason: 'no check for it ran' };
}

/**
 * Groups the symptoms into causes, and takes back each failure that a more basic cause explains. It may be applied
 * again to reports that were joined. A `blockedBy` that is there already names a scenario or one of the report's causes.
 */
export function withCauses(report: Report): Report {
  const showing = report.scenarios.filter((it): it is Showing => it.symptom !== undefined).sort(byRank);
  if (report.verdict !== 'fail' || showing.length === 0) return report;
  const roots = traceRoots(showing);
  const rootOf = (it: Showing): Showing => roots.get(it.name) as Showing;
  const failed = showing.filter((it) => failsOnItsOwn(it, rootOf(it)));
  const causes = new Map(
    [...groupBy(failed, (it) => rootOf(it).name)].map(([name, group]) => [name, causeOf(report, group)]),
  );
  const standstill = showing.find(({ symptom }) => symptom.spoils.includes(ALL_WAITING));

  const blockerOf = (it: ScenarioResult): string | undefined => {
    if (it.symptom) return it.name;
    if (it.blockedBy !== undefined)
      return report.causes?.find(({ title }) => title === it.blockedBy)?.scenarios[0] ?? it.blockedBy;
    return it.status === 'pass' && Number(it.simulatedNs) >= SECOND_NS ? standstill?.name : undefined;
  };
  const withdrawn = new Set<string | undefined>();
  const scenarios = report.scenarios.map((it): ScenarioResult => {
    const cause = causes.get(roots.get(blockerOf(it) ?? '')?.name ?? '');
    if (!cause || cause.scenarios.includes(it.name)) return it;
    withdrawn.add(it.name);
    if (it.symptom?.aside === 'checkers') return { ...it, status: 'pass', symptom: undefined };
    cause.blocks.push(it.name);
    return { ...it, status: 'skipped', reason: blockedReason(cause.title), blockedBy: cause.title, checks: {} };
  });
  const findings = report.findings.filter(({ scenario, severity }) => severity !== 'error' || !withdrawn.has(scenario));
  const requirements = report.requirements.map((it) => restate(it, scenarios, findings));
  return { ...report, scenarios, findings, causes: [...causes.values()], requirements };
}
