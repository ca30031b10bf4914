import type { Logic } from '../../model/kernel/logic';
import type { Time } from '../../model/kernel/time';
import type { Part } from '../../model/parts/part';
import type { BusObserver } from './bus-observer';
import type { FindingLog } from './finding-log';
import type { TimingChecker } from './timing-checker';

/** Turns one bus's pins into register traffic, and checks its timing on the way. */
export interface Monitor {
  /** Whether the device may drive the data pins for a read now. */
  readonly reading: boolean;
  /** One time step. For the first, `before` equals `pins`. */
  step(before: Logic, pins: Logic): void;
  finish(): void;
}

export interface MonitorObserver extends BusObserver {
  /** A strobe or a clock reached the selected chip. */
  accessed(): void;
  /** The host broke a rule in such a way that anything may have been written. */
  corrupted(): void;
  /** A read whose value proves nothing. If the pins were merely sampled too coarsely, `guesses` are what it may be. */
  readUnreliably(address: number, value: Logic, guesses?: readonly Logic[]): void;
  /** Whether the register may hold this value now. */
  mayHold(address: number, value: Logic): boolean;
  /** Whether data that moved on from `value` only `ns` into a read may have been valid, and the register changed. */
  mayHaveCounted(address: number, value: Logic, ns: number): boolean;
}

export interface MonitorContext {
  readonly part: Part;
  readonly now: Time;
  readonly log: FindingLog;
  readonly timing: TimingChecker;
  readonly observer: MonitorObserver;
}
