import { InputError } from '../../model/input-error';
import { allZ, type Logic, type Slice } from '../../model/kernel/logic';
import { formatTime, type Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { BUS_PINS, type Condition, PIN_BITS, type PinName, PINS } from '../../model/parts/pins';
import { cs1Level } from '../check/supply-checker';
import { nameOf } from '../trace/read/signal-name';
import type { Signal, Trace, TraceSink } from '../trace/read/trace';
import { Activity } from './activity';
import { applyValue, type Placement, ProbedWord, type Tap } from './probes';
import { SPLIT_SLICES, SplitData } from './split-data';
import { SPLIT_DATA, type Target, type Wiring } from './wiring';
import { groupBy } from '../support/group-by';

/** A capture as the chip's pins saw it. Calls come in time order; at one time, conditions come first. */
export interface PinSink {
  /** The settled levels. They may be the same as before. */
  pins(time: Time, pins: Logic): void;
  condition(time: Time, name: Condition, value: number): void;
  /** Nothing is known from here to the next `pins`. */
  gap(time: Time): void;
}

/** A pin that was not probed is taken to let every access through. */
const ASSUMED_LEVELS: Partial<Record<PinName, Logic>> = { cs1: 1, cs0_n: 0, ale: 1, stdp: 1, rd_n: 1, wr_n: 1 };

interface ConditionProbe {
  readonly name: Condition;
  readonly signal?: Signal;
  value: number;
  reported: number;
}

/** Turns the values of a capture's signals into one pin word a time step. */
export class Sampler implements TraceSink {
  readonly activity: Activity;
  private readonly pins: ProbedWord;
  private readonly split: ProbedWord;
  private readonly splitData?: SplitData;
  private readonly taps: Map<number, Tap[]>;
  private readonly reals: ConditionProbe[];
  private readonly volts: Record<'vdd' | 'cs1', number>;
  private readonly cs1IsOnlyVolts: boolean;

  constructor(
    private readonly trace: Trace,
    part: Part,
    { logic, conditions }: Wiring,
    private readonly sink: PinSink,
  ) {
    const place = <T extends Target>(targets: readonly T[], slices: Readonly<Record<T, Slice>>): Placement[] =>
      targets.flatMap((target) => {
        const connection = logic.get(target);
        return connection ? [{ target, slice: slices[target], connection }] : [];
      });
    const assumed = BUS_PINS[part.bus].reduce(
      (word, pin) => PINS[pin].replace(word, ASSUMED_LEVELS[pin] ?? 0),
      allZ((1 << PIN_BITS) - 1),
    );
    this.activity = new Activity(part.bus);
    this.volts = { vdd: part.supply.nominalVolts, cs1: NaN };
    this.cs1IsOnlyVolts = conditions.has('cs1') && !logic.has('cs1');
    this.pins = new ProbedWord(place(BUS_PINS[part.bus], PINS), assumed);
    this.split = new ProbedWord(place(SPLIT_DATA, SPLIT_SLICES), 0);
    if (logic.has('din')) this.splitData = new SplitData(part, logic.has('oe'), (time, pins) => sink.pins(time, pins));
    this.taps = groupBy([...this.pins.taps, ...this.split.taps], ({ signal }) => signal.channel);
    this.reals = [...conditions].map(([name, source]) =>
      typeof source === 'number'
        ? { name, value: source, reported: NaN }
        : { name, signal: source, value: NaN, reported: NaN },
    );
  }

  get channels(): number[] {
    return [...this.taps.keys(), ...this.reals.flatMap(({ signal }) => signal?.channel ?? [])];
  }

  bits(channel: number, digits: Uint8Array, from: number, to: number): void {
    const taps = this.taps.get(channel);
    const fault = taps && applyValue(taps, digits, from, to);
    if (fault) throw new InputError(`${this.trace.place()}: ${fault}`);
  }

  real(channel: number, value: number): void {
    this.expectNoPin(channel);
    for (const probe of this.reals) if (probe.signal?.channel === channel) probe.value = value;
  }

  text(channel: number): void {
    this.expectNoPin(channel);
  }

  step(time: Time): void {
    const { splitData, sink, volts } = this;
    splitData?.catchUp(time);
    for (const probe of this.reals) {
      if (!Number.isFinite(probe.value) || probe.value === probe.reported) continue;
      probe.reported = probe.value;
      if (probe.name === 'vdd' || probe.name === 'cs1') volts[probe.name] = probe.value;
      sink.condition(time, probe.name, probe.value);
    }
    let pins = this.settled(this.pins, time);
    if (this.cs1IsOnlyVolts && !Number.isNaN(volts.cs1)) pins = PINS.cs1.replace(pins, cs1Level(volts.cs1, volts.vdd));
    this.activity.note(time, pins);
    if (splitData) splitData.step(time, pins, this.settled(this.split, time));
    else sink.pins(time, pins);
  }

  gap(time: Time): void {
    this.splitData?.catchUp(time);
    this.splitData?.endFrame();
    for (const probe of this.reals) probe.reported = NaN;
    this.sink.gap(time);
  }

  private settled(word: ProbedWord, time: Time): Logic {
    const value = word.value();
    if (value === undefined) throw word.disagreement(this.trace.name, formatTime(time));
    return value;
  }

  private expectNoPin(channel: number): void {
    const [tap] = this.taps.get(channel) ?? [];
    if (tap) throw new InputError(`${this.trace.place()}: ${nameOf(tap.signal)} has a value that is not bits`);
  }
}
