import { InputError } from '../../model/input-error';
import { withCauses } from './causes/group';
import { markIncomplete } from './incomplete';
import type { CoverageGroup, Report, RequirementStatus, RuleResult, WaiverResult } from './report';
import { joinCodeCoverage } from './source-coverage';
import { groupBy } from '../support/group-by';

export interface Shard {
  /** For messages. */
  readonly file: string;
  readonly report: Report;
}

// Where shards differ, the earliest status wins: a shard that did not meet something knows least about it.
const REQUIREMENT_ORDER: readonly RequirementStatus[] = ['failed', 'waived', 'passed', 'not applicable', 'not tested'];
export const RULE_ORDER: readonly RuleResult['status'][] = [
  'failed',
  'uncertain',
  'partly checked',
  'passed',
  'off',
  'not applicable',
  'not checked',
];
const MOST_NAMED = 10;

const placeOf = ({ report }: Shard): NonNullable<Report['shard']> => report.shard ?? { index: 1, count: 1 };
const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

function requireOneRun([first, ...others]: readonly Shard[]): void {
  const traitsOf = (shard: Shard): Record<string, string | number | undefined> => {
    const { part, command, subject, level, seed } = shard.report;
    return { part, command, device: subject, level, seed, 'number of shards': placeOf(shard).count };
  };
  for (const other of others) {
    for (const [trait, expected] of Object.entries(traitsOf(first))) {
      const found = traitsOf(other)[trait];
      if (found === expected) continue;
      throw new InputError(
        `${other.file}: its ${trait} is ${found ?? 'not set'}, but in ${first.file} it is ${expected ?? 'not set'}`,
      );
    }
  }
}

function requireEachShardOnce(shards: readonly Shard[]): void {
  const { count } = placeOf(shards[0]);
  const byIndex = groupBy(shards, (shard) => String(placeOf(shard).index));
  for (const [index, [first, second]] of byIndex) {
    if (!second) continue;
    const what = first.report.shard ? `shard ${index}/${count}` : 'the whole run, made without --shard,';
    throw new InputError(`${second.file}: ${what} is in ${first.file} already`);
  }
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < MOST_NAMED; index++) {
    if (!byIndex.has(String(index))) missing.push(`${index}/${count}`);
  }
  if (missing.length === 0) return;
  const unnamed = count - shards.length - missing.length;
  throw new InputError(
    `no report of shard ${missing.join(', ')}${unnamed > 0 ? ` and ${unnamed} more` : ''} was given`,
  );
}

function combine<Item>(items: readonly Item[], keyOf: (item: Item) => string, join: (same: Item[]) => Item): Item[] {
  return [...groupBy(items, keyOf).values()].map(join);
}

function foremost<Item extends { status: string }>(items: readonly Item[], order: readonly Item['status'][]): Item {
  return items.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status))[0];
}

function joinRule(same: RuleResult[]): RuleResult {
  const margins = same.flatMap(({ marginNs }) => marginNs ?? []);
  return { ...foremost(same, RULE_ORDER), ...(margins.length > 0 && { marginNs: Math.min(...margins) }) };
}

function joinCoverage([first, ...others]: CoverageGroup[]): CoverageGroup {
  let { missed } = first;
  for (const other of others) {
    if (missed.length > 0) missed = missed.filter(Set.prototype.has, new Set(other.missed));
  }
  return { ...first, missed };
}

/** One result for each rule, from those of several runs. */
export const joinRules = (rules: readonly RuleResult[]): RuleResult[] =>
  combine(rules, ({ rule, side }) => `${side} ${rule}`, joinRule);

/** One result for each group, from those of several runs. */
export const joinCoverageGroups = (groups: readonly CoverageGroup[]): CoverageGroup[] =>
  combine(groups, ({ name }) => name, joinCoverage);

const joinWaiver = (same: WaiverResult[]): WaiverResult => ({
  ...same[0],
  matched: sum(same.map(({ matched }) => matched)),
});

function verdictOf(reports: readonly Report[]): Report['verdict'] {
  if (reports.some(({ verdict }) => verdict === 'fail')) return 'fail';
  // A shard whose scenarios were all skipped judged nothing, which is no fault of the run as a whole.
  const wasIdle = ({ scenarios }: Report): boolean => scenarios.every(({ status }) => status === 'skipped');
  const isClean = reports.every((report) => report.verdict === 'pass' || wasIdle(report));
  return isClean && reports.some(({ verdict }) => verdict === 'pass') ? 'pass' : 'error';
}

/** Joins all the shards of one run, given in any order. */
export function mergeReports(shards: readonly Shard[]): Report {
  requireOneRun(shards);
  requireEachShardOnce(shards);
  const reports = shards.toSorted((a, b) => placeOf(a).index - placeOf(b).index).map(({ report }) => report);
  const all = <Item>(list: (report: Report) => Item[]): Item[] => reports.flatMap(list);
  // Each shard that needed it has run the scenario that shows why a way of setting or counting fails.
  const firstIn = new Map(
    reports
      .toReversed()
      .flatMap((report) => report.scenarios.filter(({ symptom }) => symptom).map(({ name }) => [name, report])),
  );
  const isFirst = (report: Report, name: string = ''): boolean => (firstIn.get(name) ?? report) === report;
  const causes = all((report) => report.causes ?? []);
  const merged: Report = withCauses({
    ...reports[0],
    shard: undefined,
    verdict: verdictOf(reports),
    transactions: sum(reports.map(({ transactions }) => transactions)),
    simulatedNs: String(reports.reduce((total, { simulatedNs }) => total + BigInt(simulatedNs), 0n)),
    scenarios: all((report) => report.scenarios.filter(({ name }) => isFirst(report, name))),
    findings: all((report) => report.findings.filter(({ scenario }) => isFirst(report, scenario))),
    ...(causes.length > 0 && { causes }),
    requirements: combine(
      all((report) => report.requirements),
      ({ id }) => id,
      (same) => foremost(same, REQUIREMENT_ORDER),
    ),
    rules: joinRules(all((report) => report.rules)),
    coverage: joinCoverageGroups(all((report) => report.coverage)),
    codeCoverage: joinCodeCoverage(reports.map((report) => report.codeCoverage)),
    waivers: combine(
      all((report) => report.waivers),
      ({ match, reason }) => `${match}\n${reason}`,
      joinWaiver,
    ),
    omits: [...new Set(all((report) => report.omits))],
    notes: [...new Set(all((report) => report.notes))],
  });
  const gaps = reports.flatMap(({ incomplete }, i) =>
    incomplete ? [`shard ${i + 1}/${reports.length} ${incomplete}`] : [],
  );
  return gaps.length > 0 ? markIncomplete(merged, gaps.join('; ')) : merged;
}
