import { limitNs } from '../../model/parts/part';
import type { RuleResult } from '../verdict/report';
import type { CallLimits } from './driver-bus';
import { isEndless, runTrial, type Trial, type TrialOptions, type TrialResult } from './trial';

const PROGRAM_LIMITS: CallLimits = { steps: 200_000, ns: 10e9 };
/** Once a call has been seen not to end, the next that is this much longer than any other is taken to be the same. */
const KNOWN_ENDLESS = { steps: 3_000, ns: 5e6, timesTheLongest: 4 };

/** The driver is caught in a call for good. */
export class DriverStuck extends Error {}

export interface Totals {
  trials: number;
  transactions: number;
  simulatedNs: number;
  rules: RuleResult[];
}

export type RunnerOptions = Omit<TrialOptions, 'limits'> & { readonly stop?: AbortSignal };

const noTotals = (): Totals => ({ trials: 0, transactions: 0, simulatedNs: 0, rules: [] });

/** Runs one driver's trials in turn, and gets it out of the calls that never end. */
export class TrialRunner {
  movedPins = false;
  /** No chip's data comes later than this. */
  latestDataNs: number;
  private totals: Totals = noTotals();
  private stuck = false;
  /** Of the calls that have ended. */
  private readonly longest = { steps: 0, ns: 0 };
  /** By whether the oscillator had stopped, since a correct driver may poll for long if it has. */
  private readonly seenEndless: Set<boolean> = new Set();

  constructor(private readonly options: RunnerOptions) {
    this.latestDataNs = limitNs(options.part, 'tRD') - (options.driver.setUpNs ?? 0);
  }

  /** A call that outlasts given `limits` is merely cut short. */
  async run(trial: Trial, limits?: CallLimits): Promise<TrialResult> {
    const { options, totals, longest } = this;
    options.stop?.throwIfAborted();
    if (this.stuck) throw new DriverStuck();
    const stopped = trial.condition === 'oscillator-stopped';
    const result = await runTrial(withDataBy(trial, this.latestDataNs), {
      ...options,
      limits: limits ?? this.limitsFor(stopped),
    });
    if (isEndless(result)) {
      if (!limits) this.seenEndless.add(stopped);
      this.stuck = !(await options.driver.abandon());
    } else {
      longest.steps = Math.max(longest.steps, result.longest.steps);
      longest.ns = Math.max(longest.ns, result.longest.ns);
    }
    this.movedPins ||= result.movedPins;
    totals.trials++;
    totals.transactions += result.calls.reduce((sum, { events }) => sum + events.accesses.length, 0);
    totals.simulatedNs += result.simulatedNs;
    totals.rules.push(...result.judgement.rules.filter(({ side }) => side === 'host'));
    return result;
  }

  /** Of the trials since the last call. */
  takeTotals(): Totals {
    const { totals } = this;
    this.totals = noTotals();
    return totals;
  }

  private limitsFor(stopped: boolean): CallLimits {
    const usual = this.options.driver.limits ?? PROGRAM_LIMITS;
    if (!this.seenEndless.has(stopped)) return usual;
    const shorter = (key: keyof CallLimits): number =>
      Math.min(usual[key], Math.max(KNOWN_ENDLESS[key], KNOWN_ENDLESS.timesTheLongest * this.longest[key]));
    return { steps: shorter('steps'), ns: shorter('ns') };
  }
}

/** The trial on a chip whose data is valid after `ns` at the latest. */
export function withDataBy({ chip, ...trial }: Trial, ns: number): Trial {
  const freedoms = { ...chip.freedoms, readDelayNs: Math.min(chip.freedoms.readDelayNs, ns) };
  return { ...trial, chip: { ...chip, freedoms } };
}
