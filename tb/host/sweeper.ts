import { limitNs } from '../../model/parts/part';
import { isError } from '../bench/outcome';
import type { Waivers } from '../bench/waivers';
import { joinRules } from '../verdict/merge';
import type { RuleResult } from '../verdict/report';
import { aimsFor, FAR_FROM_THE_CARRY_NS } from './aims';
import type { CallLimits } from './driver-bus';
import { endlessCause, type Fault, faultsOf } from './faults';
import type { HostScenario, SetUp } from './plan';
import { runTrial, type Trial, type TrialOptions, type TrialResult } from './trial';

const PROGRAM_LIMITS: CallLimits = { steps: 200_000, ns: 10e9 };
/** Once a call has been seen not to end, the next that is this much longer than any other is taken to be the same. */
const KNOWN_ENDLESS = { steps: 3_000, ns: 5e6, timesTheLongest: 4 };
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

export interface ScenarioSweep {
  /** The first witness of each cause that showed. */
  readonly witnesses: Map<string, Witness>;
  skipped?: string;
  trials: number;
  transactions: number;
  simulatedNs: number;
  rules: RuleResult[];
}

interface Judged {
  readonly result: TrialResult;
  readonly faults: Fault[];
}

class DriverStuck extends Error {}

const hasError = ({ faults }: Judged): boolean => faults.some(({ finding }) => isError(finding));
const isEndless = ({ calls }: TrialResult): boolean => calls.at(-1)!.reply.kind === 'endless';

/** Runs a driver's scenarios, and keeps one witness of each cause. */
export class Sweeper {
  /** In the order in which they were found. */
  readonly causes: Map<string, Witness> = new Map();
  movedPins = false;
  thinned = false;
  /** Set once the driver is caught in a call for good. */
  private stuck = false;
  /** Of the calls that have ended. */
  private readonly longest = { steps: 0, ns: 0 };
  private readonly endlessCauses: Set<string> = new Set();
  /** A host that samples early is given data in time from then on, so that its other faults show. */
  private readDelayNs = Infinity;
  private scenario!: HostScenario;
  private sweep!: ScenarioSweep;

  constructor(
    private readonly options: Omit<TrialOptions, 'limits'> & {
      readonly stop?: AbortSignal;
      readonly waivers: Waivers;
    },
  ) {}

  async run(scenario: HostScenario): Promise<ScenarioSweep> {
    this.scenario = scenario;
    this.sweep = { witnesses: new Map(), trials: 0, transactions: 0, simulatedNs: 0, rules: [] };
    try {
      for (const setUp of scenario.setUps) if (!(await this.runSetUp(setUp))) break;
    } catch (error) {
      if (!(error instanceof DriverStuck)) throw error;
      this.sweep.skipped = 'the driver is still in a call that never ends';
    }
    this.sweep.rules = joinRules(this.sweep.rules);
    return this.sweep;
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
    if (this.sweep.skipped || isEndless(quiet.result)) return false;
    return !this.scenario.swept || this.runAimed(setUp, quiet);
  }

  private async runQuiet(setUp: SetUp): Promise<Judged> {
    const trial = { ...setUp, carryAfterNs: FAR_FROM_THE_CARRY_NS };
    const quiet = await this.judged(trial);
    const isNew = quiet.faults.some(
      ({ cause, finding, fromPins }) => isError(finding) && !fromPins && !this.causes.has(cause),
    );
    if (!isNew || !quiet.result.movedPins || this.readDelayNs !== Infinity) return quiet;
    const early = await this.earlySample(quiet);
    if (!early) return quiet;
    this.note({ result: quiet.result, faults: [early] }, setUp);
    return this.judged(trial);
  }

  /** Whether the harm goes away on a chip whose data comes sooner, and how soon it has to come. */
  private async earlySample({ result, faults }: Judged): Promise<Fault | undefined> {
    const { part } = this.options;
    const { trial } = result;
    const harm = faults.find(({ finding }) => isError(finding))!;
    const isHarmed = async (readDelayNs: number): Promise<boolean> => {
      const chip = { ...trial.chip, freedoms: { ...trial.chip.freedoms, readDelayNs } };
      return hasError(await this.judged({ ...trial, chip }));
    };
    if (await isHarmed(0)) return undefined;
    this.readDelayNs = await this.edge(0, trial.chip.freedoms.readDelayNs, 1, isHarmed);
    const [measuredNs, limit] = [this.readDelayNs + (this.options.driver.setUpNs ?? 0), limitNs(part, 'tRD')];
    const edge = part.bus === 'serial' ? 'CLK rises' : '/RD falls';
    const message = `the data is taken ${measuredNs} ns after ${edge}, and is valid only after ${limit} ns, so ${harm.finding.message}`;
    return {
      ...harm,
      cause: 'tRD early',
      finding: { ...harm.finding, rule: 'tRD', message, measuredNs, limitNs: limit },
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
      const precisionNs = Math.max(1, (aims[last] - aims[first]) * WINDOW_PRECISION);
      const witness = this.causes.get(cause)!;
      witness.windowNs = [
        await this.edge(earlier, aims[first], precisionNs, shows),
        await this.edge(later, aims[last], precisionNs, shows),
      ];
    }
    return !endless;
  }

  /** Bisects between a value at which `holds` is false and one at which it is true. Gives the last false one. */
  private async edge(
    outside: number,
    inside: number,
    precision: number,
    holds: (value: number) => Promise<boolean>,
  ): Promise<number> {
    while (Math.abs(inside - outside) > precision) {
      const middle = Math.trunc((inside + outside) / 2);
      if (middle === inside || middle === outside) break;
      if (await holds(middle)) inside = middle;
      else outside = middle;
    }
    return outside;
  }

  private async judged(wanted: Trial, isTorn: boolean = false): Promise<Judged> {
    const { options, sweep } = this;
    options.stop?.throwIfAborted();
    if (this.stuck) throw new DriverStuck();
    const { chip, condition } = wanted;
    const latestNs = Math.min(this.readDelayNs, limitNs(options.part, 'tRD') - (options.driver.setUpNs ?? 0));
    const freedoms = { ...chip.freedoms, readDelayNs: Math.min(chip.freedoms.readDelayNs, latestNs) };
    const cause = endlessCause(condition === 'oscillator-stopped');
    const limits = this.limitsFor(cause);
    const result = await runTrial({ ...wanted, chip: { ...chip, freedoms } }, { ...options, limits });
    if (isEndless(result)) {
      this.endlessCauses.add(cause);
      this.stuck = !(await options.driver.abandon());
    } else {
      this.longest.steps = Math.max(this.longest.steps, result.mostSteps);
      this.longest.ns = Math.max(this.longest.ns, ...result.calls.map(({ beganNs, endedNs }) => endedNs - beganNs));
    }
    this.movedPins ||= result.movedPins;
    sweep.trials++;
    sweep.transactions += result.calls.reduce((sum, { events }) => sum + events.accesses.length, 0);
    sweep.simulatedNs += result.simulatedNs;
    sweep.rules.push(...result.judgement.rules.filter(({ side }) => side === 'host'));
    const faults = faultsOf(result, { ...options, isSerial: options.part.bus === 'serial', isTorn });
    return { result, faults: faults.map((fault) => this.excused(fault)) };
  }

  private limitsFor(cause: string): CallLimits {
    const usual = this.options.driver.limits ?? PROGRAM_LIMITS;
    if (!this.endlessCauses.has(cause)) return usual;
    const shorter = (key: keyof CallLimits): number =>
      Math.min(usual[key], Math.max(KNOWN_ENDLESS[key], KNOWN_ENDLESS.timesTheLongest * this.longest[key]));
    return { steps: shorter('steps'), ns: shorter('ns') };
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
