import { count } from '../../support/phrases';
import { codeCoverageTotals, conditionsNotWhole, linesNeverRun } from '../code-coverage';
import { type Failure, failuresAndUnjudged, withSeverity } from '../failures';
import { type Child, type Element, element, serialise } from '../markup';
import { RULE_ORDER } from '../../verdict/merge';
import type { Report, RequirementStatus } from '../../verdict/report';
import * as words from '../wording';
import { badge, folded, quiet, table, tag } from './elements';
import { failureId, featureGrid } from './feature-grid';
import { FindingCards } from './finding-cards';
import { STYLE } from './style';
import { diagramDefinitions } from './timing-diagram';
import { groupBy } from '../../support/group-by';

const OPEN_FAILURES = 5;
const WORST_FIRST: readonly RequirementStatus[] = ['failed', 'waived', 'not tested', 'passed', 'not applicable'];
/** The page runs no script and loads nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

type LinkTo = (scenario: string) => Child;

function scenarioLinks(failures: readonly Failure[]): LinkTo {
  const ids = new Map(
    failures.flatMap(({ title, cause }, index) =>
      (cause ? [...cause.scenarios, ...cause.blocks] : [title]).map((name) => [name, failureId(index)]),
    ),
  );
  return (name) => (ids.has(name) ? tag('a', { href: `#${ids.get(name)}` }, name) : name);
}

function requirementMatrix({ requirements, scenarios }: Report, linkTo: LinkTo): Element[] {
  const sorted = requirements.toSorted((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
  const rows = sorted.map(({ id, text, source, status, reason }) => {
    const covering = scenarios.filter(({ covers, checks }) => covers.includes(id) || Object.hasOwn(checks, id));
    const checks = covering.reduce((sum, scenario) => sum + (scenario.checks[id] ?? 0), 0);
    const names = covering.map(({ name }) => tag('div', {}, linkTo(name)));
    const list = names.length > 3 ? [folded(count(names.length, 'scenario'), ...names)] : names;
    return [id, badge(status), { all: [text, quiet(source), quiet(reason)] }, { all: list }, checks];
  });
  return table(['Id', 'Status', 'Requirement', 'Scenarios', 'Checks'], rows);
}

function ruleTable({ rules }: Report): Element[] {
  const ns = (value?: number): Child => value !== undefined && words.nsText(value);
  const measuredFirst = [...words.byMargin(rules), ...rules.filter(({ marginNs }) => marginNs === undefined)];
  const sorted = measuredFirst.toSorted((a, b) => RULE_ORDER.indexOf(a.status) - RULE_ORDER.indexOf(b.status));
  return table(
    ['Rule', 'Status', 'Side', 'Limit', 'Slack', 'Remark'],
    sorted.map(({ rule, status, side, limitNs, marginNs, reason }) => [
      rule,
      badge(status),
      side,
      ns(limitNs),
      ns(marginNs),
      reason,
    ]),
  );
}

function missedBins(missed: readonly string[]): Child {
  const names = missed.join('; ');
  return missed.length > 6 ? folded(count(missed.length, 'bin'), names) : names;
}

function coverageTable({ coverage }: Report): Element[] {
  const rows = coverage.map(({ name, bins, missed }) => {
    const hit = bins - missed.length;
    return [name, tag('meter', { value: hit, max: bins }), `${hit}/${bins}`, missedBins(missed)];
  });
  return table(['Group', '', 'Hit', 'Missed'], rows);
}

function sourceCoverage({ codeCoverage }: Report): Element[] {
  if (!codeCoverage) return [];
  const gaps = [
    ['Lines that never ran', linesNeverRun(codeCoverage)],
    ['Conditions with an outcome never seen', conditionsNotWhole(codeCoverage)],
  ] as const;
  const lists = gaps.filter(([, places]) => places.length > 0).map(([what, places]) => folded(what, places.join(', ')));
  return [tag('p', {}, codeCoverageTotals(codeCoverage)), ...lists];
}

function scenarioTable({ scenarios }: Report, linkTo: LinkTo): Element[] {
  return table(
    ['Scenario', 'Status', 'Transactions', 'Simulated', 'Remark'],
    scenarios.map(({ name, status, transactions, simulatedNs, reason, blockedBy }) => {
      const simulated = words.timeText(simulatedNs).replaceAll(' ', '\u00a0');
      return [linkTo(name), badge(blockedBy === undefined ? status : 'blocked'), transactions, simulated, reason];
    }),
  );
}

function sections(report: Report, folder: string): [title: string, content: Element[]][] {
  const cards = new FindingCards(report, folder);
  const { failures, unjudged } = failuresAndUnjudged(report);
  const linkTo = scenarioLinks(failures);
  const warnings = [
    ...groupBy(withSeverity(report, 'warning'), ({ scenario, rule }) =>
      report.command === 'check' ? rule : (scenario ?? rule),
    ),
  ];
  const paragraphs = (texts: readonly string[]): Element[] => texts.map((text) => tag('p', {}, text));
  const waivers = report.waivers.map(({ match, reason, matched }) => [
    match,
    words.waiverOutcome(report, matched),
    reason,
  ]);
  return [
    ['Notes', paragraphs(report.notes)],
    ['Features', featureGrid(report)],
    [
      report.causes ? 'Faults' : 'Failures',
      failures.map((failure, i) =>
        failure.cause
          ? cards.causeCard(failure.cause, failure, i + 1, failureId(i))
          : cards.card(failure, i < OPEN_FAILURES, failureId(i)),
      ),
    ],
    [
      'Could not be judged',
      unjudged.map(({ name, reason, artifacts }, i) =>
        cards.card({ title: name, findings: [], reason, artifacts }, i === 0),
      ),
    ],
    ['Warnings', warnings.map(([title, findings]) => cards.card({ title, findings }, false))],
    ['Requirements', requirementMatrix(report, linkTo)],
    ['Rules and margins', ruleTable(report)],
    ['Coverage', [...coverageTable(report), ...sourceCoverage(report)]],
    ['Waivers', table(['Match', 'Outcome', 'Reason'], waivers)],
    ['Omitted features', paragraphs(report.omits.length > 0 ? [report.omits.join(', ')] : [])],
    ['Signals', table(['Pin', 'Signal'], Object.entries(report.mapping ?? {}))],
    ['Frequency', paragraphs(report.frequency ? [words.frequencyText(report.frequency)] : [])],
    ['What this device did', table(['Subject', 'Seen'], words.observedRows(report))],
    ['Scenarios', scenarioTable(report, linkTo)],
  ];
}

/** One self-contained page, to be saved in `folder`. */
export function htmlReport(report: Report, folder: string): string {
  const shown = sections(report, folder).filter(([, content]) => content.length > 0);
  const idOf = (title: string): string => title.toLowerCase().replaceAll(' ', '-');
  const verdict = report.verdict.toUpperCase();
  const head = tag(
    'head',
    {},
    element('meta', { charset: 'utf-8' }),
    element('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    tag('title', {}, `${verdict} ${words.setting(report)}`),
    ['style', {}, STYLE],
  );
  const body = tag(
    'body',
    {},
    report.findings.some(({ excerpt }) => excerpt) && diagramDefinitions(),
    tag('h1', {}, badge(verdict), ` ${words.setting(report)}`),
    tag('p', {}, words.totals(report)),
    tag('nav', {}, ...shown.map(([title]) => tag('a', { href: `#${idOf(title)}` }, title))),
    ...shown.map(([title, content]) => tag('section', { id: idOf(title) }, tag('h2', {}, title), ...content)),
  );
  return `<!doctype html>\n${serialise(tag('html', { lang: 'en' }, head, body))}\n`;
}
