import { relative } from 'node:path';
import type { Part } from '../../../model/parts/part';
import { isError } from '../../bench/outcome';
import { formatStep } from '../../vector/format';
import type { Finding, Report } from '../../verdict/report';
import type { ScenarioOptions, ScenarioOutcome } from '../run-scenario';
import { findSuspects } from '../suspects';

const MOST_STEPS = 10;
const MOST_CAUSES_TRACED = 12;
/** More causes than this share the work of the search for suspects, down to LEAST_EFFORT each. */
const CAUSES_IN_FULL = 1.5;
const LEAST_EFFORT = 0.15;

/** From the working folder, if it lies there. */
const shownPath = (path: string): string => (relative('', path).startsWith('..') ? path : relative('', path));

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

/** Gives each cause the steps that show it, and on RTL its suspects and a waveform that opens at the first of them. */
export async function illustrate(
  report: Report,
  outcomes: readonly ScenarioOutcome[],
  options: ScenarioOptions & { readonly stop?: AbortSignal },
): Promise<void> {
  const passing = outcomes.filter(({ result, incidental }) => result.status === 'pass' && !incidental.some(isError));
  for (const [place, cause] of (report.causes ?? []).entries()) {
    const [failing, blocked] = [cause.scenarios, cause.blocks].map((names) =>
      names.flatMap((name) => {
        const outcome = outcomes.find(({ result }) => result.name === name) as ScenarioOutcome;
        const finding = outcome.findings.find(isError);
        return finding ? { outcome, steps: outcome.steps, finding } : [];
      }),
    );
    cause.steps = lastSteps(failing[0].outcome, failing[0].finding, options.part);
    if (place >= MOST_CAUSES_TRACED || options.stop?.aborted) continue;
    const [name] = cause.scenarios;
    const effort = Math.max(LEAST_EFFORT, Math.min(1, CAUSES_IN_FULL / report.causes!.length));
    const { suspects, waveform, note } = await findSuspects({ ...options, name, failing, blocked, passing, effort });
    cause.suspects = suspects.map((suspect) => ({ ...suspect, file: shownPath(suspect.file) }));
    if (note && !report.notes.includes(note)) report.notes.push(note);
    const result = report.scenarios.find((scenario) => scenario.name === name);
    if (result && waveform) result.artifacts = { ...result.artifacts, ...waveform };
  }
}
