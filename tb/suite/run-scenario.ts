import type { Part } from '../../model/parts/part';
import { type ArtifactOptions, RunFiles } from '../bench/artifacts';
import { Bench } from '../bench/bench';
import type { Device } from '../bench/device';
import { isError, type Outcome, runOnBench } from '../bench/outcome';
import { type Rule, RULES } from '../check/rules';
import type { Finding } from '../verdict/report';
import { formatVector } from '../vector/format';
import type { Step } from '../vector/step';
import { ScenarioOver } from './checks';
import { ALWAYS, findRequirement } from './requirements';
import { Rtc } from './rtc';
import { coveredOn, type Scenario, skipReason } from './scenario';

/** Scenarios bend the host's rules on purpose, to see what the device does. */
export const HOST_HABITS: readonly string[] = Object.entries<Rule>(RULES)
  .filter(([, rule]) => rule.protocol && rule.severity === 'warning')
  .map(([name]) => name);

export interface ScenarioOptions {
  readonly part: Part;
  readonly device: Device;
  readonly artifacts?: ArtifactOptions;
}

export interface ScenarioOutcome extends Outcome {
  /** What the checkers found beside the scenario's own subject. They are not among `findings`. */
  readonly incidental: Finding[];
  readonly steps: readonly Step[];
  /** Ends the outcome's life: writes its waveform and replay, or drops them. */
  release(keep: boolean): void;
}

function skipped(it: Scenario, covers: string[], reason: string): ScenarioOutcome {
  const result = {
    name: it.name,
    status: 'skipped' as const,
    reason,
    covers,
    checks: {},
    transactions: 0,
    simulatedNs: '0',
    wallSeconds: 0,
  };
  return { result, findings: [], incidental: [], rules: [], coverage: [], steps: [], release: () => undefined };
}

/** Runs one scenario on a fresh device. */
export async function runScenario(
  it: Scenario,
  { part, device, artifacts }: ScenarioOptions,
): Promise<ScenarioOutcome> {
  const covers = coveredOn(it, part);
  const reason = skipReason(it, device.traits);
  if (reason) return skipped(it, covers, reason);

  const files = artifacts && new RunFiles(artifacts, part, device, it.name, 'on-failure');
  const bench = new Bench({
    part,
    device,
    off: HOST_HABITS,
    watch: files && ((now) => files.watch(now)),
    internalsPath: files?.internalsPath,
  });
  const rtc = new Rtc(bench, covers);
  const outcome = await runOnBench(bench, it.name, async () => {
    await rtc.play({ kind: 'timing', preset: 'relaxed' });
    await it.run(rtc).catch((error: unknown) => {
      if (!(error instanceof ScenarioOver)) throw error;
    });
  });

  const checks = { ...rtc.counts };
  if (outcome.result.transactions > 0) checks[ALWAYS] = 1;
  for (const { id, rules = [] } of covers.map(findRequirement)) {
    const ran = outcome.rules.filter(
      ({ rule, side, status }) => rules.includes(rule) && side === 'device' && ['passed', 'failed'].includes(status),
    );
    if (ran.length > 0) checks[id] = (checks[id] ?? 0) + ran.length;
    for (const finding of outcome.findings) if (rules.includes(finding.rule)) finding.requirement = id;
  }
  const isOwn = (finding: Finding): boolean => finding.requirement !== undefined || finding.rule === 'simulation';
  const findings = outcome.findings.filter(isOwn);
  const { result } = outcome;
  Object.assign(result, { covers, checks });
  if (result.status === 'fail' && !findings.some(isError)) result.status = 'pass';
  const release = (keep: boolean): void => {
    if (keep)
      result.artifacts = files?.save({
        text: formatVector(part, rtc.steps, [`${it.name}, as it ran on ${device.name}`]),
      });
    else files?.discard();
  };
  return {
    ...outcome,
    findings,
    incidental: outcome.findings.filter((finding) => !isOwn(finding)),
    steps: rtc.steps,
    release,
  };
}
