import type { Board } from '../../model/board';
import { isCs1High, NO_STROBE, strobesOf } from '../../model/bus/parallel-pins';
import { type Logic, Z } from '../../model/kernel/logic';
import type { Time } from '../../model/kernel/time';
import type { Limit, Part, TimingRule } from '../../model/parts/part';
import { type Condition, type PinName, PINS, SELECT_PIN } from '../../model/parts/pins';
import type { Feature } from '../verdict/features';
import type { CoverageGroup, Finding, Report, RuleResult } from '../verdict/report';
import { DriveChecker, type DriveSight } from './drive-checker';
import { FindingLog, type RuleSwitches } from './finding-log';
import { ParallelMonitor } from './parallel-monitor';
import { type Exemption, ruleResults, RULES_OF_PIN } from './rule-results';
import { type Rule, type RuleName, RULES } from './rules';
import { type Outlook, outlookOf } from './scoreboard/outlook';
import { Scoreboard } from './scoreboard/scoreboard';
import { SerialMonitor } from './serial-monitor';
import { SupplyChecker } from './supply-checker';
import { TimingChecker } from './timing-checker';
import { TrafficRouter } from './traffic-router';
import type { Watcher } from '../verdict/watcher';

export interface JudgeOptions extends RuleSwitches {
  readonly part: Part;
  /** The live clock: the judge reads it at each call. */
  readonly now: Time;
  readonly watchers?: readonly Watcher[];
  /** The sample period of a logic analyser. */
  readonly resolutionNs?: number;
  /** Pins that were not probed and are given at their idle level. */
  readonly unprobed?: readonly PinName[];
  /** Rules that the device cannot be held to, with the reason. */
  readonly notApplicable?: ReadonlyMap<string, string>;
  readonly latencyNs?: number;
  readonly omits?: ReadonlySet<Feature>;
  readonly firstReadEdge?: 8 | 9;
  /** Leaves the rules and the coverage empty, since they cost a short run more than its checks do. */
  readonly findingsOnly?: boolean;
  /** In a live run, the board whose drivers can be told apart. */
  readonly live?: { readonly board: Board; readonly sight: DriveSight };
}

export interface Judgement {
  readonly findings: Finding[];
  readonly transactions: number;
  readonly rules: RuleResult[];
  readonly coverage: CoverageGroup[];
  readonly frequency: Report['frequency'];
}

const LIVE_ONLY: readonly RuleName[] = ['contention', 'data-drive', 'open-drain'];
const SUPPLY_RULES: readonly RuleName[] = ['supply-range', 'absolute-maximum'];

/** All checkers behind one door. It sees pins and time, and so judges a model, RTL and a capture alike. */
export class Judge {
  readonly log: FindingLog;
  /** Where a device with a bus of its own reports its accesses. */
  readonly traffic: TrafficRouter;
  private readonly timing: TimingChecker;
  private readonly scoreboard: Scoreboard;
  private readonly supply: SupplyChecker;
  private readonly drive: DriveChecker | undefined;
  private readonly pinWatchers: readonly Watcher[];
  private readonly exemptions: Map<string, Exemption> = new Map();
  private readonly seesStdp: boolean;
  private monitor: ParallelMonitor | SerialMonitor;
  private before: Logic = -1;
  private cs1InVolts = false;

  constructor(private readonly options: JudgeOptions) {
    const { part, now, watchers = [], resolutionNs = 0, latencyNs = 0, omits = new Set(), live } = options;
    const { off = [], notApplicable = new Map<string, string>() } = options;
    const log = new FindingLog(now, { strict: options.strict, off: [...off, ...notApplicable.keys()] }, (finding) =>
      watchers.forEach((watcher) => watcher.finding?.(finding)),
    );
    this.log = log;
    this.timing = new TimingChecker(now, log, resolutionNs);
    this.scoreboard = new Scoreboard({ part, now, log, omits, latencyNs: latencyNs + resolutionNs });
    this.supply = new SupplyChecker(part, now, log, this.timing);
    this.traffic = new TrafficRouter({
      part,
      now,
      log,
      watchers,
      resolutionNs,
      scoreboard: this.scoreboard,
      supply: this.supply,
    });
    this.monitor = this.newMonitor();
    this.drive = live && new DriveChecker(live.board, log, live.sight);
    this.pinWatchers = watchers.filter((watcher) => watcher.pins);
    this.collectExemptions();
    this.seesStdp = !this.exemptions.has('stdp-event') || this.exemptions.get('stdp-event')?.status === 'off';
  }

  /** The settled pins of one time step; call it at most once for each time. The first call is state, not an edge. */
  pins(pins: Logic): void {
    const first = this.before === -1;
    const before = first ? pins : this.before;
    if (first || pins !== before) {
      this.before = pins;
      for (let i = 0; i < this.pinWatchers.length; i++) this.pinWatchers[i].pins?.(pins);
      if (first) this.start(pins);
      this.monitor.step(before, pins);
      if ((before ^ pins) & PINS.stdp.mask && this.seesStdp) this.traffic.stdp(stdpLevel(pins));
      if (this.cs1InVolts && strobesOf(pins) !== NO_STROBE && PINS.cs0_n.of(pins) === 0) this.supply.checkCs1Level();
    }
    this.drive?.step(this.monitor.reading);
  }

  /** For CS1 in volts, also put its `cs1Level` on the pins. Values before the first `pins` call are state. */
  condition(name: Condition, value: number): void {
    for (const watcher of this.options.watchers ?? []) watcher.condition?.(name, value);
    if (name === 'cs1') {
      this.cs1InVolts = true;
      return this.supply.setCs1Volts(value);
    }
    if (name === 'temp') this.supply.setTemperature(value);
    if (name === 'vdd') {
      const wasOperating = this.supply.operating;
      this.supply.setVdd(value);
      // Only the chip select protects the registers while the supply is low.
      const selected = this.before !== -1 && PINS[SELECT_PIN[this.options.part.bus]].of(this.before) !== 0;
      if (selected && !(wasOperating && this.supply.operating)) this.traffic.corrupted();
    }
    this.scoreboard.condition(name, value);
    if (!this.scoreboard.known.oscillator.normal) this.traffic.frequency.interrupt();
  }

  /** After a gap in a capture: the next `pins` call is state again, and nothing is known of the chip. */
  forgetHistory(): void {
    this.before = -1;
    this.monitor = this.newMonitor();
    this.traffic.corrupted();
  }

  /** The cycles so far were not those of the host that is being measured. */
  forgetMargins(): void {
    this.timing.forgetMargins();
  }

  outlook(): Outlook {
    this.scoreboard.catchUp();
    return outlookOf(this.scoreboard.known);
  }

  finish(): Judgement {
    const { log, traffic } = this;
    traffic.protocol.finish();
    this.monitor.finish();
    this.scoreboard.finish();
    const found = { findings: log.findings, transactions: traffic.transactions, frequency: traffic.frequency.finish() };
    if (this.options.findingsOnly) return { ...found, rules: [], coverage: [] };
    const rules = ruleResults(this.options.part, {
      findings: log.findings,
      exemption: (rule) => this.exemptions.get(rule) ?? this.unseenFloat(rule),
      exercised: (rule) => this.exercised(rule),
      marginNs: (limit, side) => this.timing.marginNs(limit, side),
    });
    return {
      ...found,
      rules,
      // An HDL simulator gets a read strobe slightly above tRD, so that limit cannot be met exactly.
      coverage: traffic.coverage.groups(
        rules.filter(({ rule }) => rule !== 'tRD' || !this.options.live?.board.processes.peer),
      ),
    };
  }

  private newMonitor(): ParallelMonitor | SerialMonitor {
    const { part, now, firstReadEdge = 8 } = this.options;
    const context = { part, now, log: this.log, timing: this.timing, observer: this.traffic };
    return part.bus === 'serial' ? new SerialMonitor(context, firstReadEdge) : new ParallelMonitor(context);
  }

  private start(pins: Logic): void {
    if (this.seesStdp) this.scoreboard.known.stdp.startWith(stdpLevel(pins));
    if (this.options.part.bus === 'parallel') this.supply.startWith(isCs1High(pins));
  }

  private collectExemptions(): void {
    const { part, unprobed = [], notApplicable = [], off = [], live } = this.options;
    if (!live)
      for (const rule of LIVE_ONLY)
        this.exemptions.set(rule, { status: 'not checked', reason: 'a capture does not show who drives a pin' });
    for (const pin of unprobed) {
      for (const rule of RULES_OF_PIN[pin] ?? [])
        this.exemptions.set(rule, { status: 'not checked', reason: `${pin} was not probed` });
    }
    for (const [rule, reason] of notApplicable) this.exemptions.set(rule, { status: 'not applicable', reason });
    for (const rule of this.exemptions.keys()) {
      const limit: Limit | undefined = part.limits[rule as TimingRule];
      if (limit) this.timing.skip(limit);
    }
    for (const rule of off) if (!this.exemptions.has(rule)) this.exemptions.set(rule, { status: 'off' });
  }

  private unseenFloat(rule: string): Exemption | undefined {
    const needsFloat = (rule === 'tDR' || rule === 'tRZ') && !this.monitor.floatTimer.sawFloat;
    return needsFloat ? { status: 'not checked', reason: 'the data pins never show Z' } : undefined;
  }

  private exercised(rule: RuleName): boolean {
    if (SUPPLY_RULES.includes(rule)) return this.supply.seen;
    if (rule === 'temperature-range') return this.log.exercised.has(rule);
    if (rule === 'cs1-level') return this.cs1InVolts;
    if (rule === 'read-value') return this.traffic.digitReads > 0;
    const { side }: Rule = RULES[rule];
    return side === 'host' || LIVE_ONLY.includes(rule) ? this.traffic.transactions > 0 : this.log.exercised.has(rule);
  }
}

/** Without a pull-up an open STD.P shows as Z. */
function stdpLevel(pins: Logic): Logic {
  const level = PINS.stdp.of(pins);
  return level === Z ? 1 : level;
}
