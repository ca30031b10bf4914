import { isError, type Outcome } from '../bench/outcome';
import type { Artifacts, Cause, Excerpt, ScenarioResult } from '../verdict/report';
import { type CauseFound, causesOf, titleOf } from './causes';
import { findingOf } from './describe-witness';
import type { HostScenario } from './plan';
import type { ScenarioSweep, Witness } from './sweeper';

export interface Swept {
  readonly scenario: HostScenario;
  readonly sweep: ScenarioSweep;
  readonly result: ScenarioResult;
}

export type SaveWitness = (witness: Witness, name: string) => Promise<{ artifacts: Artifacts; excerpt?: Excerpt }>;

export function resultOf({ name }: HostScenario, sweep: ScenarioSweep, wallSeconds: number): ScenarioResult {
  const findings = [...sweep.witnesses.values()].map(({ finding }) => finding);
  const failed = findings.some(isError);
  const waived = findings.find((finding) => finding.waived)?.waived;
  return {
    name,
    status: failed ? 'fail' : sweep.skipped ? 'skipped' : waived ? 'waived' : 'pass',
    reason: failed ? undefined : (sweep.skipped ?? waived),
    covers: [],
    checks: sweep.skipped && !failed ? {} : { trials: sweep.trials },
    transactions: sweep.transactions,
    simulatedNs: String(sweep.simulatedNs),
    wallSeconds,
  };
}

/**
 * A cause is one finding, of the first scenario that shows it. A scenario has one waveform, so each further error that
 * it is the first to show is listed as a scenario of its own, as in `get/24-hour/carries:torn-time`.
 */
export async function outcomesOf(
  swept: readonly Swept[],
  save?: SaveWitness,
): Promise<{ outcomes: Outcome[]; causes: Cause[] }> {
  const outcomes: Outcome[] = [];
  const found = new Map<string, CauseFound>();
  for (const { sweep, result } of swept) {
    const witnesses = [...sweep.witnesses.values()];
    const [errors, warnings] = [true, false].map((is) => witnesses.filter(({ finding }) => isError(finding) === is));
    const isNew = ({ cause }: Witness): boolean => !found.has(cause);
    const shown = errors.find(isNew) ?? errors.at(0) ?? warnings.find(isNew);
    const whole: Outcome = { result, findings: [], rules: sweep.rules, coverage: [] };
    outcomes.push(whole);
    for (const witness of [...errors, ...warnings]) {
      const earlier = found.get(witness.cause);
      const isApart = witness !== shown && !earlier && isError(witness.finding);
      const outcome = isApart ? apart(result, witness) : whole;
      const { name } = outcome.result;
      const saved = witness === shown || isApart ? await save?.(witness, name) : undefined;
      if (isApart) outcomes.push(outcome);
      if (saved) outcome.result.artifacts = saved.artifacts;
      if (earlier) {
        earlier.scenarios.push(name);
        if (witness === shown) result.reason = `as in ${earlier.scenarios[0]}: ${titleOf(earlier)}`;
        continue;
      }
      const finding = { ...findingOf(witness), scenario: name, excerpt: saved?.excerpt };
      const call = witness.inPrelude ? 'init' : witness.scenario.call;
      outcome.findings.push(finding);
      found.set(witness.cause, { subject: witness.cause, call, finding, scenarios: [name], blocks: [] });
    }
    const blocker = result.status === 'skipped' && sweep.blockedBy && found.get(sweep.blockedBy);
    if (!blocker) continue;
    blocker.blocks.push(result.name);
    result.blockedBy = titleOf(blocker);
  }
  return { outcomes, causes: causesOf([...found.values()]) };
}

function apart(result: ScenarioResult, { finding }: Witness): Outcome {
  const nothing = { checks: {}, transactions: 0, simulatedNs: '0', wallSeconds: 0, artifacts: undefined };
  return {
    result: { ...result, ...nothing, name: `${result.name}:${finding.rule}` },
    findings: [],
    rules: [],
    coverage: [],
  };
}
