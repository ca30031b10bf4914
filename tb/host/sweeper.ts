import { limitNs } from '../../model/parts/part';
import { isError } from '../bench/outcome';
import type { Waivers } from '../bench/waivers';
import { joinRules } from '../verdict/merge';
import { aimsFor, FAR_FROM_THE_CARRY_NS } from './aims';
import { bisect } from './bisect';
import type { CallName } from './driver';
import { type EarlySample, findEarlySample } from './early-sample';
import { type Fault, faultsOf } from './faults';
import type { HostScenario, SetUp } from './plan';
import { isEndless, type Trial, type TrialResult } from './trial';
import { DriverStuck, type RunnerOptions, type Totals, TrialRunner, withDataBy } from './trial-runner';

/** No effect of a carry on a call reaches this far. */
const BEYOND_A_CARRY_NS = 1_000_000;
/** The edges of a window are found to this share of its width, or to the nanosecond. */
const WINDOW_PRECISION = 0.01;

/** A fault with the trial that shows it. */
export interface Witness extends Fault {
  readonly result: TrialResult;
  /** From the start of the call to the carry. Unset if it needs no carry. */
  windowNs?: readonly [number, number];
  /** In how many trials it showed, and the set-ups of its own scenario that those came from. */
  trials: number;
  readonly setUps: Set<SetUp>;
  readonly scenario: HostScenario;
}

export interface ScenarioSweep extends Totals {
  /** The first witness of each cause that showed. */
  readonly witnesses: Map<string, Witness>;
  skipped?: string;
  /** The cause for which it is skipped. */
  blockedBy?: string;
}

interface Judged {
  readonly result: TrialResult;
  readonly faults: Fault[];
}

/** Runs a driver's scenarios, and keeps one witness of each cause. */
export class Sweeper {
  /** In the order in which they were found. */
  readonly causes: Map<string, Witness> = new Map();
  readonly runner: TrialRunner;
  thinned = false;
  /** The calls whose sampling time is known. */
  private readonly sampled: Set<CallName> = new Set();
  private scenario!: HostScenario;
  private sweep!: Omit<ScenarioSweep, keyof Totals>;

  constructor(private readonly options: RunnerOptions & { readonly waivers: Waivers }) {
    this.runner = new TrialRunner(options);
  }

  async run(scenario: HostScenario): Promise<ScenarioSweep> {
    this.scenario = scenario;
    this.sweep = { witnesses: new Map() };
    try {
      for (const setUp of scenario.setUps) if (!(await this.runSetUp(setUp))) break;
    } catch (error) {
      if (!(error instanceof DriverStuck)) throw error;
      this.sweep.skipped = 'the driver is still in a call that never ends';
      this.sweep.blockedBy = [...this.causes].findLast(([, { finding }]) => finding.rule === 'endless-call')?.[0];
    }
    const totals = this.runner.takeTotals();
    return { ...this.sweep, ...totals, rules: joinRules(totals.rules) };
  }

  /** Resolves to whether the scenario's further set-ups are worth running. */
  private async runSetUp(setUp: SetUp): Promise<boolean> {
    if (setUp.isFurtherCarry && [...this.sweep.witnesses.values()].some(({ finding }) => isError(finding)))
      return false;
    const quiet = await this.runQuiet(setUp);
    const { calls } = quiet.result;
    const own = calls.at(-1)!;
    this.note(quiet, setUp);
    if (own.call.name !== setUp.call.name) this.sweep.skipped = 'init does not succeed';
    else if (own.reply.kind === 'unsupported') this.sweep.skipped = `the driver has no ${own.call.name}`;
    else if (own.call.name === 'init' && own.events.accesses.length === 0) this.sweep.skipped = 'init makes no access';
    if (own.call.name !== setUp.call.name)
      this.sweep.blockedBy = quiet.faults.find(({ finding }) => isError(finding))?.cause;
    if (this.sweep.skipped || isEndless(quiet.result)) return false;
    return !this.scenario.swept || this.runAimed(setUp, quiet);
  }

  private async runQuiet(setUp: SetUp): Promise<Judged> {
    const { runner, sampled } = this;
    const trial = { ...setUp, carryAfterNs: FAR_FROM_THE_CARRY_NS };
    if (sampled.has(trial.call.name)) return this.judged(trial);
    sampled.add(trial.call.name);
    const prompt = await runner.run(withDataBy(trial, 0));
    if (isEndless(prompt)) return this.judge(prompt);
    const early = prompt.movedPins ? await findEarlySample(runner, trial, prompt) : undefined;
    if (early && !this.options.off?.includes('tRD'))
      this.note({ result: early.result, faults: [this.excused(this.earlyFault(early))] }, setUp);
    // From now on the data is in time, so that the other faults show.
    if (early) runner.latestDataNs = early.readDelayNs;
    return this.judged(trial);
  }

  private earlyFault({ result, readDelayNs }: EarlySample): Fault {
    const { part, driver } = this.options;
    const { call, beganNs, events } = result.calls.at(-1)!;
    const [measuredNs, limit] = [readDelayNs + (driver.setUpNs ?? 0), limitNs(part, 'tRD')];
    const harm = isEndless(result) ? undefined : this.judge(result).faults.find(({ finding }) => isError(finding));
    const message =
      `the data is taken ${measuredNs} ns after ${part.bus === 'serial' ? 'CLK rises' : '/RD falls'}, and is valid ` +
      `only after ${limit} ns, so ${harm?.finding.message ?? `${call.name} reads wrong values`}`;
    const timeNs = String(events.accesses.find(({ writesControl }) => !writesControl)?.ns ?? beganNs);
    const finding = { rule: 'tRD', severity: 'error', side: 'host', timeNs, message, count: 1 } as const;
    return {
      cause: 'tRD early',
      finding: { ...finding, measuredNs, limitNs: limit },
      inPrelude: false,
      fromPins: false,
    };
  }

  private async runAimed(setUp: SetUp, quiet: Judged): Promise<boolean> {
    const { carryAfterNs: aims, thinned } = aimsFor(quiet.result.calls.at(-1)!, setUp.chip, !setUp.isFurtherCarry);
    const known = new Set(this.causes.keys());
    const isRight = ({ faults }: Judged): boolean => faults.every(({ finding, fromPins }) => fromPins || !finding.seen);
    const next = { ...setUp, second: setUp.second + 1, carryAfterNs: FAR_FROM_THE_CARRY_NS };
    const isTorn = isRight(quiet) && (setUp.call.name !== 'get' || isRight(await this.judged(next)));
    const aimed = (carryAfterNs: number): Promise<Judged> => this.judged({ ...setUp, carryAfterNs }, isTorn);
    const hits = new Map<string, number[]>();
    let endless = false;
    this.thinned ||= thinned;
    for (const [index, ns] of aims.entries()) {
      const judged = await aimed(ns);
      this.note(judged, setUp);
      for (const { cause, finding } of judged.faults)
        if (isError(finding) && !known.has(cause)) hits.set(cause, [...(hits.get(cause) ?? []), index]);
      endless ||= isEndless(judged.result);
      if (endless && hits.size === 0) break;
    }
    for (const [cause, indices] of hits) {
      const shows = async (ns: number): Promise<boolean> => (await aimed(ns)).faults.some((it) => it.cause === cause);
      // A call of over a second meets the same phase again.
      const [first, last] = [indices[0], indices.findLast((i) => aims[i] < aims[indices[0]] + 0.99e9)!];
      const [earlier, later] = [
        aims[first - 1] ?? aims[0] - BEYOND_A_CARRY_NS,
        aims[last + 1] ?? aims[last] + BEYOND_A_CARRY_NS,
      ];
      const precisionNs = (aims[last] - aims[first]) * WINDOW_PRECISION;
      const witness = this.causes.get(cause)!;
      witness.windowNs = [
        await bisect(earlier, aims[first], precisionNs, shows),
        await bisect(later, aims[last], precisionNs, shows),
      ];
    }
    return !endless;
  }

  private async judged(trial: Trial, isTorn?: boolean): Promise<Judged> {
    return this.judge(await this.runner.run(trial), isTorn);
  }

  private judge(result: TrialResult, isTorn?: boolean): Judged {
    const { options } = this;
    const faults = faultsOf(result, { ...options, isSerial: options.part.bus === 'serial', isTorn });
    return { result, faults: faults.map((fault) => this.excused(fault)) };
  }

  /** A waiver may name some scenarios only, so what it excuses is a cause apart. */
  private excused(fault: Fault): Fault {
    const { cause, finding } = fault;
    const [waiver] = isError(finding)
      ? this.options.waivers.matching({ ...finding, scenario: this.scenario.name })
      : [];
    if (!waiver) return fault;
    return {
      ...fault,
      cause: `${cause} ${waiver.match}`,
      finding: { ...finding, severity: 'warning', waived: waiver.reason },
    };
  }

  private note({ result, faults }: Judged, setUp: SetUp): void {
    const { scenario, sweep, causes } = this;
    for (const fault of faults) {
      const { cause } = fault;
      // It has been reported of init itself.
      if (fault.inPrelude && causes.has(cause)) continue;
      const witness = (): Witness => ({ ...fault, result, trials: 0, setUps: new Set(), scenario });
      if (!causes.has(cause)) causes.set(cause, witness());
      const first = causes.get(cause)!;
      first.trials++;
      if (first.scenario === scenario) first.setUps.add(setUp);
      if (!sweep.witnesses.has(cause)) sweep.witnesses.set(cause, first.scenario === scenario ? first : witness());
    }
  }
}
