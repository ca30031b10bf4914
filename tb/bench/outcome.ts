import { SimulationError } from '../../model/kernel/simulation-error';
import { toNsText } from '../../model/kernel/time';
import type { Judgement } from '../check/judge';
import { unlessStopped } from '../support/signal-exit';
import type { Finding, ScenarioResult } from '../verdict/report';
import type { Bench } from './bench';

/** How one scenario or vector file went. */
export interface Outcome extends Pick<Judgement, 'rules' | 'coverage'> {
  readonly result: ScenarioResult;
  findings: Finding[];
}

export const isError = (finding: Finding): boolean => finding.severity === 'error';

/** The rules that would only repeat a stated expectation which failed. */
const SCOREBOARD_RULES: readonly string[] = ['read-value', 'control-value', 'busy-flag', 'adjust-flag', 'irq-flag'];

/**
 * Runs `play` on a bench that is plugged in before and closed after. A lost simulator costs only this run.
 * `stop` ends it with what has been found.
 */
export async function runOnBench(
  bench: Bench,
  name: string,
  play: () => Promise<void>,
  stop?: AbortSignal,
): Promise<Outcome> {
  const started = performance.now();
  let lost: string | undefined;
  let judgement: Judgement;
  try {
    await bench.plug();
    await unlessStopped(
      play().then(() => bench.drain()),
      stop,
    );
    if (stop?.aborted) lost = String(stop.reason);
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
    lost = error.message;
    bench.judge.log.add('simulation', '', () => ({ side: 'device', severity: 'error', message: error.message }));
  } finally {
    judgement = await bench.close();
  }
  const stated = judgement.findings.filter(
    (finding) => finding.rule === 'expect' || finding.rule === finding.requirement,
  );
  const repeats = (finding: Finding): boolean =>
    SCOREBOARD_RULES.includes(finding.rule) &&
    stated.some((other) => other.timeNs === finding.timeNs && (isError(other) || !isError(finding)));
  const findings = judgement.findings.filter((finding) => !repeats(finding));
  for (const finding of findings) finding.scenario = name;
  const result: ScenarioResult = {
    name,
    status: lost ? 'error' : findings.some(isError) ? 'fail' : 'pass',
    reason: lost,
    covers: [],
    checks: {},
    transactions: judgement.transactions,
    simulatedNs: toNsText(bench.now),
    wallSeconds: Math.round(performance.now() - started) / 1000,
  };
  return { result, findings, rules: judgement.rules, coverage: judgement.coverage };
}
