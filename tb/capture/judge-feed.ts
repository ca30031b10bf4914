import { allX, type Logic } from '../../model/kernel/logic';
import type { Instant, Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import { type Condition, PIN_BITS, PINS } from '../../model/parts/pins';
import type { Judge } from '../check/judge';
import { cs1Level } from '../check/supply-checker';
import type { Watcher } from '../verdict/watcher';
import { Activity } from './activity';
import type { PinSink } from './sampler';
import type { Wiring } from './wiring';

/** Moves the judge's clock along a capture, and gives it the pins. */
export class JudgeFeed implements PinSink {
  readonly activity: Activity;
  gaps = 0;
  private readonly present: Record<'vdd' | 'cs1', number>;
  private readonly cs1IsOnlyVolts: boolean;

  constructor(
    part: Part,
    { logic, conditions }: Wiring,
    private readonly now: Instant,
    private readonly judge: Judge,
    private readonly waveform?: Watcher,
  ) {
    this.activity = new Activity(part.bus);
    this.present = { vdd: part.supply.nominalVolts, cs1: NaN };
    this.cs1IsOnlyVolts = conditions.has('cs1') && !logic.has('cs1');
  }

  pins(time: Time, pins: Logic): void {
    const { cs1, vdd } = this.present;
    if (this.cs1IsOnlyVolts && !Number.isNaN(cs1)) pins = PINS.cs1.replace(pins, cs1Level(cs1, vdd));
    this.now.set(time);
    this.activity.note(pins);
    this.judge.pins(pins);
  }

  condition(time: Time, name: Condition, value: number): void {
    this.now.set(time);
    if (name === 'vdd' || name === 'cs1') this.present[name] = value;
    this.judge.condition(name, value);
  }

  gap(time: Time): void {
    this.now.set(time);
    this.gaps++;
    this.judge.forgetHistory();
    this.waveform?.pins?.(allX((1 << PIN_BITS) - 1));
  }
}
