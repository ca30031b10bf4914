import { isError } from '../../bench/outcome';
import type { Step } from '../../vector/step';
import type { Finding } from '../../verdict/report';
import { ALWAYS } from '../requirements';
import type { Rtc } from '../rtc';
import { runScenario, type ScenarioOptions, type ScenarioOutcome } from '../run-scenario';
import type { Scenario } from '../scenario';
import { shrink } from './shrink';

/** The earliest first. */
export const errorsOf = ({ findings, incidental }: ScenarioOutcome): Finding[] =>
  [...findings, ...incidental].filter(isError).sort((a, b) => Number(BigInt(a.timeNs) - BigInt(b.timeNs)));

/** Plays steps up to the first at which the checkers find an error, and marks that one. */
async function playToError(rtc: Rtc, steps: readonly Step[]): Promise<void> {
  for (const step of steps) {
    await rtc.play(step);
    await rtc.bench.settle();
    const error = rtc.bench.judge.log.findings.find(isError);
    if (!error) continue;
    rtc.steps.push({ ...rtc.steps.pop()!, comment: `fails here: ${error.message}` });
    return;
  }
}

/** Runs failing steps again, as few of them as will do, and keeps that run's files. */
export async function replayShrunk(
  scenarioOf: (play: (rtc: Rtc) => Promise<void>) => Scenario,
  steps: readonly Step[],
  first: Finding,
  options: ScenarioOptions,
  story?: string,
): Promise<ScenarioOutcome> {
  const quiet = { part: options.part, device: options.device };
  const plain = (some: readonly Step[]): Scenario =>
    scenarioOf(async (rtc) => {
      for (const step of some) await rtc.play(step);
    });
  const smallest = await shrink(steps, async (some) => {
    const [error] = errorsOf(await runScenario(plain(some), quiet));
    return error?.rule === first.rule && error.side === first.side;
  });
  const outcome = await runScenario(
    scenarioOf((rtc) => playToError(rtc, smallest)),
    options,
  );
  const [finding = { ...first }] = errorsOf(outcome);
  finding.requirement = ALWAYS;
  finding.context = story ?? `shrunk from ${steps.length} steps to ${smallest.length} after the initialisation`;
  if (outcome.result.status === 'pass') outcome.result.status = 'fail';
  return Object.assign(outcome, { findings: [finding], incidental: [] });
}
