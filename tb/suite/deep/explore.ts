import type { Part } from '../../../model/parts/part';
import type { Device } from '../../bench/device';
import { ProcedureTimeout } from '../../bfm/procedures';
import type { Step } from '../../vector/step';
import { joinCoverageGroups, joinRules } from '../../verdict/merge';
import type { CoverageGroup, Finding, RuleResult } from '../../verdict/report';
import { errorsOf } from '../random/replay-shrunk';
import { ALWAYS } from '../requirements';
import type { Rtc } from '../rtc';
import { runScenario } from '../run-scenario';
import { type Scenario, scenario } from '../scenario';
import type { Sweep, Trial } from './sweep';

export interface Failure {
  readonly story: string;
  readonly steps: readonly Step[];
  readonly finding: Finding;
}

/** Plain data, so that it can come from another thread. */
export interface Exploration {
  trials: number;
  transactions: number;
  simulatedNs: bigint;
  rules: RuleResult[];
  coverage: CoverageGroup[];
  readonly combinations: Set<number>;
  failure?: Failure;
}

/** Joining every trial's rules and bins would take longer than the trials, and they hardly differ. */
const SAMPLED_EVERY = 32;

class Found extends Error {
  constructor(readonly failure: Failure) {
    super(failure.story);
  }
}

/** `it` tells which devices can run it. */
export function asScenario({ name, needs, uses, grainNs, when }: Sweep, run: (rtc: Rtc) => Promise<void>): Scenario {
  return scenario(name, { covers: [ALWAYS], needs, uses, grainNs, when }, (rtc) =>
    run(rtc).catch((error: unknown) => {
      // The checkers have already reported the bit that stuck.
      if (!(error instanceof ProcedureTimeout)) throw error;
    }),
  );
}

/** Runs a sweep up to its first failure. */
export async function explore(
  it: Sweep,
  part: Part,
  device: Device,
  seed: number,
  stop?: AbortSignal,
): Promise<Exploration> {
  const done: Exploration = {
    trials: 0,
    transactions: 0,
    simulatedNs: 0n,
    rules: [],
    coverage: [],
    combinations: new Set(),
  };
  const trial: Trial = async (story, body, on = device) => {
    // Whoever stopped the run has stopped waiting, too.
    if (stop?.aborted) await new Promise(() => undefined);
    const isSampled = done.trials++ % SAMPLED_EVERY === 0;
    const outcome = await runScenario(asScenario(it, body), { part, device: on, findingsOnly: !isSampled });
    const { result, steps, rules, coverage } = outcome;
    done.transactions += result.transactions;
    done.simulatedNs += BigInt(result.simulatedNs);
    if (isSampled) {
      done.rules = joinRules([...done.rules, ...rules]);
      done.coverage = joinCoverageGroups([...done.coverage, ...coverage]);
    }
    const [finding] = errorsOf(outcome);
    if (finding) throw new Found({ story: typeof story === 'string' ? story : story(), steps, finding });
  };
  try {
    await it.explore({ part, device, seed, trial, combinations: done.combinations });
  } catch (error) {
    if (!(error instanceof Found)) throw error;
    done.failure = error.failure;
  }
  return done;
}
