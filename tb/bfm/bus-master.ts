import type { Logic } from '../../model/kernel/logic';
import type { TimingRule } from '../../model/parts/part';
import type { BusMode } from '../../model/parts/pins';

/** A master that only queues edges returns nothing; one that must watch the device returns a promise. */
export type Pending = Promise<void> | void;

/** Is called at the simulated time at which the value is sampled. */
export type OnValue = (value: Logic) => void;

/** Intervals in ns, by the rule that limits them. In a parallel master `tRD` is the length of the read strobe. */
export type Timing = Readonly<Partial<Record<TimingRule, number>>>;

/** A serial frame, piece by piece. */
export interface FrameMaster {
  open(): Pending;
  send(nibble: number): Pending;
  /** Missing where the bus moves whole nibbles. */
  sendBit?(bit: number): Pending;
  receive(onValue: OnValue): Pending;
  close(): Pending;
}

/** Reads and writes registers. Further values go to the following addresses, wrapping after CF. */
export interface BusMaster {
  write(address: number, values: readonly number[]): Pending;
  read(address: number, count: number, onValue: OnValue): Pending;
  readonly frame?: FrameMaster;
  setTiming?(timing: Timing): void;
  setMode?(mode: BusMode): void;
  /** While false, cycles run with /CS0 high, as if they were for another device. */
  setSelected?(selected: boolean): void;
}
