import type { Part } from '../../../model/parts/part';
import { isError } from '../../bench/outcome';
import { formatStep } from '../../vector/format';
import type { Finding, Report } from '../../verdict/report';
import type { ScenarioOptions, ScenarioOutcome } from '../run-scenario';

const MOST_STEPS = 10;

/** The steps that led up to a finding, as lines of a vector file. A polling loop is cut down to its last round. */
export function lastSteps({ steps, trace }: ScenarioOutcome, { timeNs }: Finding, part: Part): string[] {
  const end = steps.findLastIndex((_, i) => (trace?.startsNs[i] ?? Infinity) < Number(timeNs));
  const played = steps.slice(0, end + 1);
  const shape = (i: number): string => (played[i].kind === 'wait' ? 'wait' : formatStep(played[i], part));
  const isPoll = (i: number): boolean =>
    played[i]?.kind === 'wait' &&
    played[i + 1]?.kind === 'read' &&
    i + 3 < played.length &&
    shape(i) === shape(i + 2) &&
    shape(i + 1) === shape(i + 3);
  const lines: string[] = [];
  for (let i = played.length - 1; i >= 0 && lines.length < MOST_STEPS; i--) {
    let rounds = 0;
    for (; i > 0 && isPoll(i - 1); i -= 2) rounds++;
    if (rounds > 0) lines.unshift(`# the next two steps are played ${rounds + 1} times`);
    if (i >= 0) lines.unshift(formatStep(played[i], part));
  }
  return lines;
}

/** Gives each cause the steps that show it. */
export async function illustrate(
  report: Report,
  outcomes: readonly ScenarioOutcome[],
  options: ScenarioOptions,
): Promise<void> {
  for (const cause of report.causes ?? []) {
    const outcome = outcomes.find(({ result }) => result.name === cause.scenarios[0]) as ScenarioOutcome;
    cause.steps = lastSteps(outcome, outcome.findings.find(isError) as Finding, options.part);
  }
}
