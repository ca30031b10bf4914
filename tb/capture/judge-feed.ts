import { allX, type Logic } from '../../model/kernel/logic';
import type { Instant, Time } from '../../model/kernel/time';
import { type Condition, PIN_BITS } from '../../model/parts/pins';
import type { Judge } from '../check/judge';
import type { Watcher } from '../verdict/watcher';
import type { Observer } from './observed/observer';
import type { PinSink } from './sampler';

/** Moves the judge's clock along a capture, and gives it the pins. */
export class JudgeFeed implements PinSink {
  gaps = 0;

  constructor(
    private readonly now: Instant,
    private readonly judge: Judge,
    private readonly observer: Observer,
    private readonly waveform?: Watcher,
  ) {}

  pins(time: Time, pins: Logic): void {
    this.now.set(time);
    this.judge.pins(pins);
  }

  condition(time: Time, name: Condition, value: number): void {
    this.now.set(time);
    this.judge.condition(name, value);
  }

  gap(time: Time): void {
    this.gaps++;
    this.forget(time);
    this.waveform?.pins?.(allX((1 << PIN_BITS) - 1));
  }

  /** Accesses may have been missed, so nothing is known of the chip or of what the host was doing. */
  forget(time: Time): void {
    this.now.set(time);
    this.judge.forgetHistory();
    this.judge.traffic.forgetHost();
    this.observer.forget();
  }
}
