import { count } from '../support/phrases';
import { createColors } from 'picocolors';
import { adviceOn, placeOf, reachOf, SUSPECTS_SHOWN } from './cause-wording';
import { codeCoverageTotals, linesNeverRun } from './code-coverage';
import { type Failure, failuresAndUnjudged, withSeverity } from './failures';
import type { Cause, Finding, Report, RuleResult, ScenarioResult } from '../verdict/report';
import * as words from './wording';
import { groupBy } from '../support/group-by';

const FAILURES_IN_FULL = 10;
const FINDINGS_IN_FULL = 3;
const MOST_ITEMS = 10;
const MOST_UNCHECKED_RULES = 4;
const MOST_REASON_LINES = 12;
const WIDTH = 120;

type Colours = ReturnType<typeof createColors>;

export interface TerminalOptions {
  readonly colour: boolean;
  /** Files that were written beside the report. */
  readonly files?: readonly string[];
}

const oneLine = (text: string): string => words.printable(text).replace(/\s*\n\s*/g, ' ');
const clip = (text: string, width: number): string => (text.length > width ? `${text.slice(0, width - 3)}...` : text);
const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Breaks prose at spaces, to fit under a section's title. */
function wrap(text: string): string[] {
  const pieces = text.trim().match(new RegExp(`\\S.{0,${WIDTH - 5}}(?= |$)|\\S+`, 'g')) ?? [];
  // The bar keeps a piece that begins with colons from being read as a command to a CI runner.
  return pieces.map((piece, i) => (i > 0 ? '  ' : '') + piece.replace(/^::/, '| ::'));
}

function capped(lines: readonly string[], most = MOST_ITEMS): string[] {
  return lines.length > most + 1 ? [...lines.slice(0, most), `and ${lines.length - most} more`] : [...lines];
}

function someOf(names: readonly string[], most: number): string {
  return capped(names, most).join(', ');
}

function columns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widthOf = (column: number): number => cells.reduce((most, row) => Math.max(most, row[column].length), 0);
  const widths = cells[0]?.map((_, column) => Math.min(widthOf(column), WIDTH / 2));
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** A tool's own message keeps its lines. The bar keeps them from being read as commands to a CI runner. */
function quoted(reason = ''): string[] {
  const lines = words.printable(reason.replaceAll('\r\n', '\n')).trim().split('\n').filter(Boolean);
  return capped(lines, MOST_REASON_LINES).map((line) => `| ${line}`);
}

const detailLines = (details: readonly words.Detail[], colours: Colours): string[] =>
  details.map(([label, text]) => `${colours.dim(label.padEnd(8))}  ${oneLine(text)}`);

const ruleAndMessage = ({ rule, requirement, message }: Finding): string =>
  message.startsWith(rule) || rule === requirement ? message : `${rule}: ${message}`;

/** Leaves out the figures that the message has given already. */
function furtherDetails(finding: Finding): words.Detail[] {
  const { message, measuredNs, limitNs, uncertain, expected, seen } = finding;
  const says = (text: string | undefined): boolean => text !== undefined && message.includes(` ${text}`);
  const saysTimes = !uncertain && [measuredNs, limitNs].every((ns) => ns !== undefined && says(words.nsText(ns)));
  const saysValues = says(`expected ${expected}`) && says(seen);
  const repeated = [...(saysTimes ? ['measured'] : []), ...(saysValues ? ['expected', 'seen'] : [])];
  return words.detailsOf(finding).filter(([label]) => !repeated.includes(label));
}

function failureInFull(report: Report, failure: Failure, colours: Colours): string[] {
  const { title, findings, reason, artifacts } = failure;
  const requirements = findings.map((finding) => words.requirementOf(report, finding));
  const findingLines = findings.slice(0, FINDINGS_IN_FULL).flatMap((finding, i) => {
    const requirement = requirements[i];
    return [
      ...(i > 0 && requirement && requirement !== requirements[i - 1] ? [`also ${oneLine(requirement)}`] : []),
      `${colours.dim(words.circumstances(finding))}  ${oneLine(title === finding.rule ? finding.message : ruleAndMessage(finding))}`,
      ...indent(detailLines(furtherDetails(finding), colours)),
    ];
  });
  const rest = findings.slice(FINDINGS_IN_FULL);
  const restRules = oneLine(someOf([...new Set(rest.map(({ rule }) => rule))], MOST_ITEMS));
  return [
    `${colours.red(colours.bold('FAIL'))} ${colours.bold(oneLine(title))}  ${oneLine(requirements[0] ?? '')}`.trimEnd(),
    ...indent([
      ...findingLines,
      ...(rest.length > 0 ? [`and ${count(rest.length, 'more error')}: ${restRules}`] : []),
      ...quoted(reason),
      ...detailLines(words.commandsFor(artifacts), colours),
    ]),
  ];
}

function causeInFull(report: Report, cause: Cause, failure: Failure, place: string, colours: Colours): string[] {
  const requirement = failure.findings[0] && words.requirementOf(report, failure.findings[0]);
  const suspects = cause.suspects
    .slice(0, SUSPECTS_SHOWN)
    .map((it) => [placeOf(it), clip(it.text.replace(/\s+/g, ' '), WIDTH / 2), it.why]);
  const prose = (texts: readonly string[]): string[] => texts.map(oneLine).flatMap(wrap);
  return [
    `${colours.red(colours.bold(`FAULT ${place}`))}  ${colours.bold(oneLine(cause.title))}`,
    ...indent([
      ...prose([cause.account]),
      ...prose(requirement ? [requirement] : []).map((line) => colours.dim(line)),
      ...columns(suspects).map((line, i) => `${colours.dim((i > 0 ? '' : 'suspects').padEnd(8))}  ${line}`),
      ...prose([...adviceOn(cause), reachOf(cause)]),
      ...detailLines(words.commandsFor(failure.artifacts), colours),
    ]),
  ];
}

function failuresInBrief(failures: readonly Failure[]): string[] {
  const rows = failures.map(({ title, findings: [first], reason }) =>
    first ? [title, first.requirement ?? first.rule, first.message] : [title, '', reason ?? ''],
  );
  return columns(rows).map((line) => clip(line, WIDTH - 2));
}

function warnings(report: Report): string[] {
  const unwaived = withSeverity(report, 'warning').filter((finding) => finding.waived === undefined);
  const groups = [...groupBy(unwaived, ({ rule, side }) => `${rule} ${side}`).values()];
  return capped(
    groups.map(([first, ...others]) => {
      const place = [report.scenarios.length > 1 && first.scenario, words.circumstances(first)]
        .filter(Boolean)
        .join(' ');
      const rest = others.length > 0 ? `; ${others.length} more of this rule` : '';
      return oneLine(`${ruleAndMessage(first)} (${place}${rest})`);
    }),
    2 * MOST_ITEMS,
  );
}

function unjudgedLines(unjudged: readonly ScenarioResult[], colours: Colours): string[] {
  const groups = [...groupBy(unjudged, ({ reason }) => reason ?? '').values()];
  const shown = groups.slice(0, MOST_ITEMS).flatMap((scenarios) => [
    oneLine(
      someOf(
        scenarios.map(({ name }) => name),
        3,
      ),
    ),
    ...indent([...quoted(scenarios[0].reason), ...detailLines(words.commandsFor(scenarios[0].artifacts), colours)]),
  ]);
  const hidden = groups.slice(MOST_ITEMS).flat().length;
  return hidden > 0 ? [...shown, `and ${hidden} more`] : shown;
}

/** One line for each reason, naming some of what it applies to. */
function byReason(items: readonly { name: string; reason?: string }[], most: number): string[] {
  const groups = [...groupBy(items, ({ reason }) => reason ?? '')];
  return groups.map(([reason, group]) =>
    oneLine(
      someOf(
        group.map(({ name }) => name),
        most,
      ) + (reason && `: ${reason}`),
    ),
  );
}

/** A limit that binds both sides is named once, and with its side only if the two fared differently. */
function ruleName({ rule, side, status, reason }: RuleResult, all: readonly RuleResult[]): string {
  const differs = all.some((other) => other.rule === rule && (other.status !== status || other.reason !== reason));
  return differs ? `${rule} (${side})` : rule;
}

/** A line for each status and reason. The HTML and JSON forms name every rule. */
function unjudgedRules({ rules }: Report): string[] {
  const statuses = [
    ['uncertain', 'too close to call', Infinity],
    ['partly checked', 'partly checked', MOST_UNCHECKED_RULES],
    ['not applicable', 'not applicable', MOST_ITEMS],
    ['not checked', 'not checked', MOST_UNCHECKED_RULES],
    ['off', 'turned off', MOST_ITEMS],
  ] as const;
  return statuses.flatMap(([status, label, most]) => {
    const groups = groupBy(
      rules.filter((rule) => rule.status === status),
      ({ reason }) => reason ?? '',
    );
    return [...groups].flatMap(([reason, group]) => {
      const names = [...new Set(group.map((rule) => ruleName(rule, rules)))];
      return wrap(oneLine(`${label}: ${someOf(names, most)}${reason && `: ${reason}`}`));
    });
  });
}

function margins(report: Report): string[] {
  // The suite drives the bus at its limits, so there a margin says nothing about the device.
  if (report.command === 'verify') return [];
  const rules = words.byMargin(report.rules);
  const width = Math.max(0, ...rules.map(({ marginNs }) => words.nsText(marginNs).length));
  return columns(
    rules.map(({ rule, side, limitNs, marginNs }) => [
      rule,
      `slack ${words.nsText(marginNs).padStart(width)}`,
      side,
      limitNs === undefined ? '' : `limit ${words.nsText(limitNs)}`,
    ]),
  );
}

function coverage({ command, coverage: groups, codeCoverage, requirements, level, only, shard }: Report): string[] {
  const statuses = [...groupBy(requirements, ({ status }) => status)].map(([status, all]) => `${all.length} ${status}`);
  const bins = groups.reduce((sum, group) => sum + group.bins, 0);
  const missed = groups.reduce((sum, group) => sum + group.missed.length, 0);
  // Only a whole suite sets out to hit them all.
  const gaps =
    command === 'verify' && level !== 'quick' && !only && !shard
      ? groups.filter((group) => group.missed.length > 0)
      : [];
  const gapRows = gaps.map((group) => [
    group.name,
    `${group.bins - group.missed.length}/${group.bins}`,
    `missed ${capped(group.missed, 2).join('; ')}`,
  ]);
  const neverRan = codeCoverage && !only && !shard ? linesNeverRun(codeCoverage) : [];
  return [
    ...(statuses.length > 0 ? [`requirements: ${statuses.join(', ')}`] : []),
    ...(bins > 0 ? [`bins: ${bins - missed} of ${bins} hit`] : []),
    ...indent(capped(columns(gapRows), 5).map((line) => clip(line, WIDTH - 4))),
    ...(codeCoverage ? [codeCoverageTotals(codeCoverage)] : []),
    ...indent(neverRan.length > 0 ? wrap(oneLine(`never ran: ${someOf(neverRan, MOST_ITEMS)}`)) : []),
  ];
}

function waveforms(report: Report): string[] {
  const passed = report.scenarios.filter(({ status }) => status === 'pass' || status === 'waived');
  const artifacts = [
    ...passed.map((scenario) => scenario.artifacts),
    report.verdict === 'fail' ? undefined : report.artifacts,
  ];
  const views = artifacts.flatMap((each) => words.commandsFor(each).filter(([label]) => label === 'view'));
  return capped([...new Set(views.map(([, command]) => oneLine(command)))], 3);
}

function verdictLine(report: Report, colours: Colours): string {
  const paint = { pass: colours.green, fail: colours.red, error: colours.yellow }[report.verdict];
  const verdict = paint(colours.bold(report.verdict.toUpperCase()));
  return `${verdict}  ${oneLine(words.setting(report))}: ${words.totals(report)}`;
}

/** Notes first, since one may explain all the failures; then those; and the verdict on the last line, where a terminal leaves the eye. */
export function terminalReport(report: Report, { colour, files = [] }: TerminalOptions): string {
  const colours = createColors(colour);
  const { failures, unjudged } = failuresAndUnjudged(report);
  const inFull = report.causes ? failures : failures.slice(0, FAILURES_IN_FULL);
  const brief = failures.slice(inFull.length);
  const skipped = words.withStatus(report, 'skipped').filter((it) => !words.isBlocked(it));
  const sections: [title: string, lines: string[]][] = [
    [count(brief.length, 'more failure'), failuresInBrief(brief)],
    ['Warnings', warnings(report).flatMap(wrap)],
    ['Could not be judged', unjudgedLines(unjudged, colours)],
    ['Skipped', byReason(skipped, 3).flatMap(wrap)],
    ['Rules without a verdict', unjudgedRules(report)],
    ['Margins, tightest first', margins(report)],
    ['Omitted features', report.omits.length > 0 ? [oneLine(report.omits.join(', '))] : []],
    [
      'Waivers',
      columns(
        report.waivers.map(({ match, matched, reason }) => [match, words.waiverOutcome(report, matched), reason]),
      ),
    ],
    ['Coverage', coverage(report)],
    ['Signals', columns(Object.entries(report.mapping ?? {}))],
    ['Frequency', report.frequency ? [words.frequencyText(report.frequency)] : []],
    ['What this device did', columns(words.observedRows(report))],
    ['Waveforms', waveforms(report)],
    ['Reports', files.map(oneLine)],
  ];
  const notes = report.notes.map(oneLine).flatMap(wrap);
  const blocks = [
    ...(notes.length > 0 ? [[colours.yellow(colours.bold('Notes')), ...indent(notes)]] : []),
    ...inFull.map((failure, i) =>
      failure.cause
        ? causeInFull(report, failure.cause, failure, `${i + 1} of ${inFull.length}`, colours)
        : failureInFull(report, failure, colours),
    ),
    ...sections
      .filter(([, lines]) => lines.length > 0)
      .map(([title, lines]) => [colours.bold(title), ...indent(lines)]),
    [verdictLine(report, colours)],
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
