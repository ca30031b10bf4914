import { Board } from '../../model/board';
import { InputError } from '../../model/input-error';
import { allX, type Logic, unknownBits } from '../../model/kernel/logic';
import { Instant, nsBetween, type Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { type Condition, DATA_PIN, PINS } from '../../model/parts/pins';
import type { BusMaster, FrameMaster, OnValue, Pending } from '../bfm/bus-master';
import { HostTimeline } from '../bfm/host-timeline';
import { ParallelMaster } from '../bfm/parallel-master';
import { SerialMaster } from '../bfm/serial-master';
import { relaxedTiming, timingAtLimits } from '../bfm/timing';
import type { RuleSwitches } from '../check/finding-log';
import { Judge, type Judgement, type JudgeOptions } from '../check/judge';
import { cs1Level } from '../check/supply-checker';
import type { Watcher } from '../verdict/watcher';
import type { Pattern, Step } from '../vector/step';
import { capabilityFor, inapplicableRules } from './applicability';
import { CAPABILITIES, type Device, type Plugged } from './device';
import { NeedsWrites } from './needs-writes';

/** A run begins with an idle bus, so that the first edge is seen as one. */
const LEAD_IN_NS = 100;
/** How long STD.P gets to follow an access before a `stdp` step looks at it. */
const STDP_DELAY_NS = 1000;
/** The last cycle's hold and float times are still judged. */
const LEAD_OUT_NS = 1000;

export interface BenchOptions extends RuleSwitches, Pick<JudgeOptions, 'findingsOnly'> {
  readonly part: Part;
  readonly device: Device;
  /** Makes the watchers from the run's live clock. */
  readonly watch?: (now: Time) => readonly Watcher[];
  readonly internalsPath?: string;
}

/** Whether a value seen is what a pattern asks for. */
export function matches(pattern: Pattern, value: Logic): boolean {
  return ((pattern ^ value) & allX(0xf & ~(unknownBits(pattern) & pattern))) === 0;
}

/** The patterns that a step compares with. */
export function expectedOf(step: Step): readonly Pattern[] {
  if (step.kind === 'read' || step.kind === 'receive') return step.expected;
  if (step.kind === 'stdp') return [step.level === 'low' ? 0 : 1];
  return step.kind === 'expect' ? [step.expected] : [];
}

/** One run: a board with a device on it, a master that plays steps, and a judge that watches the pins. */
export class Bench {
  readonly board: Board;
  readonly host: HostTimeline;
  readonly judge: Judge;
  private master: BusMaster;
  private plugged: Plugged | undefined;
  /** As planned, which may be ahead of the board. */
  private vdd: number;
  private cs1Volts: number | undefined;
  private readonly lastAccess: Instant = Instant.never();

  /** Call {@link plug} before anything else, and {@link close} whatever happens. */
  constructor(readonly options: BenchOptions) {
    const { part, device } = options;
    const { traits } = device;
    const board = new Board(part);
    const { now } = board.scheduler;
    const notApplicable = inapplicableRules(part, traits);
    const sight = {
      data: !notApplicable.has('data-drive'),
      stdp: !notApplicable.has('open-drain'),
      latencyNs: traits.latencyNs,
    };
    this.board = board;
    this.vdd = part.supply.nominalVolts;
    this.host = new HostTimeline(board);
    this.master =
      part.bus === 'serial' ? new SerialMaster(this.host, traits.firstReadEdge) : new ParallelMaster(this.host);
    this.judge = new Judge({
      part,
      strict: options.strict,
      off: options.off,
      findingsOnly: options.findingsOnly,
      latencyNs: traits.latencyNs,
      omits: traits.omits,
      firstReadEdge: traits.firstReadEdge,
      now,
      notApplicable,
      watchers: options.watch?.(now),
      live: { board, sight },
    });
    board.scheduler.onStepEnd = () => this.judge.pins(board.pins.value);
    board.onCondition((name, value) => this.judge.condition(name, value));
  }

  get now(): Time {
    return this.board.scheduler.now;
  }

  async plug(): Promise<void> {
    const { device, internalsPath } = this.options;
    this.plugged = await device.plug({
      board: this.board,
      host: this.host,
      traffic: this.judge.traffic,
      internalsPath,
    });
    this.master = this.plugged.master ?? this.master;
    this.host.advanceNs(LEAD_IN_NS);
    this.usePreset('limits');
  }

  /** Queues a step. `onValue` gets what the step samples, once the simulation is there. */
  play(step: Step, onValue: OnValue): Pending {
    if (step.kind === 'write' && this.options.device.traits.readOnly) throw new NeedsWrites();
    if (step.kind === 'write') return this.access(this.master.write(step.address, step.values));
    if (step.kind === 'read') return this.access(this.master.read(step.address, step.expected.length, onValue));
    const needed = capabilityFor(step);
    if (needed && !this.options.device.traits.has.has(needed))
      throw new InputError(`this step cannot be played: ${CAPABILITIES[needed]}`);
    return this.playOther(step, onValue);
  }

  /** Simulates all that is queued. */
  settle(): Promise<void> {
    return this.host.settle();
  }

  /** Simulates until STD.P has this level, or for `timeout`. */
  async awaitStdp(level: 'low' | 'open', timeout: Time): Promise<void> {
    const wanted = (pins: Logic): boolean => PINS.stdp.of(pins) === (level === 'low' ? 0 : 1);
    await this.settle();
    if (!wanted(this.board.pins.value)) await this.board.processes.edge(this.board.pins, wanted, timeout);
  }

  /** Lets the last cycle end. */
  async drain(): Promise<void> {
    this.host.advanceNs(LEAD_OUT_NS);
    await this.settle();
  }

  async close(): Promise<Judgement> {
    await this.plugged?.close();
    return this.judge.finish();
  }

  private playOther(step: Step, onValue: OnValue): Pending {
    const { host, master } = this;
    const { part, device } = this.options;
    const frame = master.frame as FrameMaster;
    switch (step.kind) {
      case 'wait':
        return host.advance(step.duration);
      case 'load':
        if (!this.plugged?.load)
          throw new InputError('this step cannot be played: the device has no way to load a time');
        return this.load(step.digits);
      case 'stdp':
        host.advanceNs(
          Math.max(0, Math.ceil(STDP_DELAY_NS + device.traits.latencyNs - nsBetween(this.lastAccess, host.cursor))),
        );
        return this.sample(() => onValue(PINS.stdp.of(this.board.pins.value)));
      case 'expect':
        this.needPins();
        return this.sample(() => onValue(PINS[DATA_PIN[part.bus]].of(this.board.pins.value)));
      case 'pin':
        if (step.pin === 'cs1') this.cs1Volts = undefined;
        else this.needPins();
        return host.setPin(step.pin, step.value);
      case 'condition':
        return this.setCondition(step.name, step.value);
      case 'bus':
        return master.setMode?.(step.mode);
      case 'select':
        return master.setSelected?.(step.on);
      case 'timing':
        return this.usePreset(step.preset);
      case 'interval':
        return device.traits.busTiming ? undefined : master.setTiming?.({ [step.rule]: step.ns });
      case 'frame':
        return this.access(step.open ? frame.open() : frame.close());
      case 'send':
        return inTurn(step.values, (value) => frame.send(value));
      case 'bits':
        return inTurn(step.bits, (bit) => frame.sendBit?.(bit));
      case 'receive':
        return inTurn(step.expected, () => frame.receive(onValue));
      default:
    }
  }

  private async load(digits: readonly number[]): Promise<void> {
    const { host, judge } = this;
    const { latencyNs, readOnly = false } = this.options.device.traits;
    host.call(0, () => judge.traffic.loadBegan(digits, readOnly));
    await this.plugged?.load?.(digits);
    host.advanceNs(Math.ceil(latencyNs));
    host.call(0, () => judge.traffic.loadEnded());
  }

  private access(pending?: Pending): Pending {
    if (pending) return pending.then(() => this.access());
    this.lastAccess.set(this.host.cursor);
  }

  /** A nanosecond later, so that the order of changes at this very time does not matter. */
  private sample(look: () => void): void {
    this.host.advanceNs(1);
    this.host.call(0, look);
  }

  private setCondition(name: Condition, value: number): void {
    this.host.setCondition(name, value);
    if (name === 'cs1') this.cs1Volts = value;
    if (name === 'vdd') this.vdd = value;
    if (this.cs1Volts !== undefined) this.host.setPin('cs1', cs1Level(this.cs1Volts, this.vdd));
  }

  private usePreset(preset: 'limits' | 'relaxed'): void {
    const { part, device } = this.options;
    const timing = preset === 'limits' ? timingAtLimits(part) : relaxedTiming(part);
    // In an HDL simulator, data that is due at the very moment /RD rises would race with that edge.
    const raceNs = part.bus === 'parallel' && this.board.processes.peer ? 2 : 0;
    this.master.setTiming?.(
      device.traits.busTiming
        ? { ...timingAtLimits(part), ...device.traits.busTiming }
        : { ...timing, tRD: timing.tRD + raceNs },
    );
  }

  private needPins(): void {
    if (this.plugged?.master)
      throw new InputError("this step cannot be played: the device's bus does not have the chip's pins");
  }
}

function inTurn<T>(items: readonly T[], act: (item: T) => Pending): Pending {
  for (let i = 0; i < items.length; i++) {
    const pending = act(items[i]);
    if (pending) return pending.then(() => inTurn(items.slice(i + 1), act));
  }
}
