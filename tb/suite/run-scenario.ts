import type { Part } from '../../model/parts/part';
import { type ArtifactOptions, RunFiles } from '../bench/artifacts';
import { Bench } from '../bench/bench';
import type { Device } from '../bench/device';
import { NeedsWrites } from '../bench/needs-writes';
import { isError, type Outcome, runOnBench } from '../bench/outcome';
import { type Rule, RULES } from '../check/rules';
import type { Finding } from '../verdict/report';
import { formatVector } from '../vector/format';
import type { Step } from '../vector/step';
import type { Trace } from './causes/miss';
import { USUAL_WAYS, type Ways } from './causes/ways';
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
  readonly findingsOnly?: boolean;
  /**
   * Waits for the earlier jobs of the run, and names the first that failed one of these requirements, or of these
   * groups such as `CAL`; without a list, any. A job that gets a name can return {@link blocked}.
   */
  readonly blockerOf?: (requirements?: readonly string[]) => Promise<string | undefined>;
}

export interface ScenarioOutcome extends Outcome {
  /** What the checkers found beside the scenario's own subject. They are not among `findings`. */
  readonly incidental: Finding[];
  readonly steps: readonly Step[];
  readonly trace?: Trace;
  /** Ends the outcome's life: writes its waveform and replay, or drops them. */
  release(keep: boolean): void;
}

function skipped(it: Pick<Scenario, 'name'>, covers: string[], reason: string): ScenarioOutcome {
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

/** The outcome of a job that does not run because the scenario `blocker` has failed. */
export function blocked(name: string, covers: readonly string[], blocker: string): ScenarioOutcome {
  const outcome = skipped({ name }, [...covers], `${blocker} has failed`);
  outcome.result.blockedBy = blocker;
  return outcome;
}

/** Runs one scenario on a fresh device. */
export async function runScenario(
  it: Scenario,
  { part, device, artifacts, findingsOnly }: ScenarioOptions,
  ways: Ways = USUAL_WAYS,
): Promise<ScenarioOutcome> {
  const covers = coveredOn(it, part);
  const reason = skipReason(it, device.traits);
  if (reason) return skipped(it, covers, reason);

  const files = artifacts && new RunFiles(artifacts, part, device, it.name, 'on-failure');
  const bench = new Bench({
    part,
    device,
    off: HOST_HABITS,
    findingsOnly,
    watch: files && ((now) => files.watch(now)),
    internalsPath: files?.internalsPath,
  });
  const rtc = new Rtc(bench, covers);
  rtc.ways = ways;
  let unplayable: string | undefined;
  const outcome = await runOnBench(bench, it.name, async () => {
    await rtc.play({ kind: 'timing', preset: 'relaxed' });
    await it.run(rtc).catch((error: unknown) => {
      if (error instanceof NeedsWrites) unplayable = error.reason;
      else if (!(error instanceof ScenarioOver)) throw error;
    });
  });
  if (unplayable !== undefined && rtc.misses.size === 0) {
    files?.discard();
    return skipped(it, covers, unplayable);
  }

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
  for (const finding of findings) {
    const measured = rtc.misses.get(finding.rule)?.context;
    if (measured) finding.context = measured;
  }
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
    trace: { startsNs: rtc.startsNs, misses: rtc.misses, uses: it.uses ?? [] },
    release,
  };
}
