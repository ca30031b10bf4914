import { formatTime, fromBigNs } from '../../model/kernel/time';
import { count, shellCommand } from '../support/phrases';
import type { Artifacts, Finding, Report, RuleResult, ScenarioResult } from '../verdict/report';

// The phrases that the terminal, JUnit, annotations and the HTML page share.

export type Detail = readonly [label: string, text: string];

export const timeText = (ns: string): string => formatTime(fromBigNs(BigInt(ns)));

/** Drops the noise that subtracting fractions of a nanosecond leaves. */
export const nsText = (ns: number): string => `${Number(ns.toFixed(6))} ns`;

/** Shows control characters, which could move a terminal's cursor or break an XML file, as `\x1b`. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) =>
    '\n\t'.includes(character) ? character : `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );

export function measurement({ measuredNs, limitNs, uncertain }: Finding): string | undefined {
  if (measuredNs === undefined) return undefined;
  const limit = limitNs === undefined ? '' : `, limit ${nsText(limitNs)}`;
  return `${nsText(measuredNs)}${limit}${uncertain ? ', within one sample of the limit' : ''}`;
}

/** `at 48.210 us, line 7, host side, 3 times` */
export function circumstances({ timeNs, line, side, count: times }: Finding): string {
  const repeats = times > 1 && count(times, 'time');
  return [`at ${timeText(timeNs)}`, line !== undefined && `line ${line}`, `${side} side`, repeats]
    .filter(Boolean)
    .join(', ');
}

/** `CAL-4: February has 28 days in an ordinary year` */
export function requirementOf(report: Report, finding: Finding): string | undefined {
  const text = report.requirements.find(({ id }) => id === finding.requirement)?.text;
  return text === undefined ? finding.requirement : `${finding.requirement}: ${text}`;
}

const present = (details: readonly (readonly [string, string | undefined])[]): Detail[] =>
  details.filter((detail): detail is Detail => detail[1] !== undefined);

export function detailsOf(finding: Finding): Detail[] {
  return present([
    ['measured', measurement(finding)],
    ['expected', finding.expected],
    ['seen', finding.seen],
    ['context', finding.context],
    ['waived', finding.waived],
  ]);
}

export function commandsFor({ replay, gtkw, vcd }: Artifacts = {}): Detail[] {
  const view = (gtkw ?? vcd)?.replace(/^-/, './-');
  return present([
    ['replay', replay && shellCommand(replay)],
    ['view', view && shellCommand(['gtkwave', view])],
  ]);
}

/** A finding in full, as plain lines. */
export function findingLines(report: Report, finding: Finding): string[] {
  const requirement = requirementOf(report, finding);
  return [
    `${finding.rule}: ${finding.message}`,
    circumstances(finding),
    ...(requirement ? [requirement] : []),
    ...detailsOf(finding).map((detail) => detail.join(' ')),
  ];
}

export const withStatus = (report: Report, status: ScenarioResult['status']): ScenarioResult[] =>
  report.scenarios.filter((scenario) => scenario.status === status);

export const isBlocked = ({ blockedBy }: { blockedBy?: string }): boolean => blockedBy !== undefined;

/** `RTC-72421, clone.v, full, seed 1, shard 2/4` */
export function setting({ part, subject, level, seed, shard, incomplete }: Report): string {
  const words = [
    part,
    subject,
    level,
    seed !== undefined && `seed ${seed}`,
    shard && `shard ${shard.index}/${shard.count}`,
    incomplete && 'INCOMPLETE',
  ];
  return words.filter(Boolean).join(', ');
}

/** `58 passed, 2 failed; 1 warning; 1,204 transactions in 31.5 s of RTC time` */
export function totals(report: Report): string {
  const statuses = { pass: 'passed', fail: 'failed', error: 'not judged', waived: 'waived', skipped: 'skipped' };
  const scenarios = Object.entries(statuses).flatMap(([status, word]) => {
    const { length } = withStatus(report, status as ScenarioResult['status']).filter((it) => !isBlocked(it));
    return length > 0 ? [`${length} ${word}`] : [];
  });
  const blocked = report.scenarios.filter(isBlocked).length;
  if (blocked > 0) scenarios.push(`${blocked} blocked`);
  const findings = (['error', 'warning'] as const).flatMap((severity) => {
    const { length } = report.findings.filter((finding) => finding.severity === severity);
    if (severity === 'error' && report.causes) return [count(report.causes.length, 'cause')];
    return length > 0 ? [count(length, severity)] : [];
  });
  const simulated = timeText(report.simulatedNs).replace(/(\.\d+)( \d+)+/, '$1');
  const traffic = `${count(report.transactions, 'transaction')} in ${simulated} of RTC time`;
  return [report.command === 'check' ? '' : scenarios.join(', '), findings.join(', '), traffic]
    .filter(Boolean)
    .join('; ');
}

export function frequencyText({ ppm, uncertaintyPpm, from }: NonNullable<Report['frequency']>): string {
  const rounded = (number: number): number => Number(number.toFixed(3));
  return `${ppm > 0 ? '+' : ''}${rounded(ppm)} ppm ± ${rounded(uncertaintyPpm)} ppm, from ${from}`;
}

export const observedRows = ({ observed = [] }: Report): string[][] =>
  observed.map(({ subject, text }) => [subject, text]);

export const waiverOutcome = (report: Report, matched: number): string =>
  matched > 0
    ? `excused ${count(matched, 'failure')}`
    : report.shard
      ? 'not used in this shard'
      : report.incomplete
        ? 'not used before the run ended'
        : 'stale: it excused nothing';

/** The rules that were measured, tightest first. */
export function byMargin(rules: readonly RuleResult[]): (RuleResult & { marginNs: number })[] {
  return rules
    .filter((rule): rule is RuleResult & { marginNs: number } => rule.marginNs !== undefined)
    .sort((a, b) => a.marginNs - b.marginNs);
}
