import type { CalendarTime, TimeToSet } from '../host/calendar-time';

export type { CalendarTime, TimeToSet };

/** The chip as a driver has it. Await each call before the next. Addresses and values are from 0 to 15. */
export interface DriverBus {
  /** On the RTC-4513, `read` and `write` are each a frame of their own. */
  read(address: number): Promise<number>;
  write(address: number, value: number): Promise<void>;
  /** Lets RTC time pass. */
  wait(ns: number): Promise<void>;

  /** The RTC-4513 by nibbles. */
  frame(how: 'open' | 'close'): Promise<void>;
  send(nibble: number): Promise<void>;
  receive(): Promise<number>;

  /** The RTC-4513 by its pins. Only `data` can be `'z'`. */
  pin(name: 'ce' | 'clk' | 'data', level: 0 | 1 | 'z'): Promise<void>;
  /** DATA's level. */
  sample(): Promise<number>;
}

/** Leave out a call that the driver lacks. A call reports an error by throwing. */
export interface Driver {
  /** What the driver does at boot. */
  init?(): Promise<void>;
  get?(): Promise<CalendarTime>;
  set?(time: TimeToSet): Promise<void>;
}

export interface DriverOptions {
  /** Such as `MSM6242B`, `72421` or `RTC-4513`. */
  part: string;
  /** Is called once for each new chip. */
  driver: (bus: DriverBus) => Driver;
  /** Globs on a scenario's name or on one of its parts. */
  only?: readonly string[];
  /** Replaces the fast and the slow CPU: for each CPU, the time between two accesses. */
  gapsNs?: readonly number[];
  /** The seed of the legal chip that is drawn at random; by default 1. */
  seed?: number;
  /** Makes the warnings errors. */
  strict?: boolean;
  /** A folder for waveforms and vector files. Without it nothing is written. */
  out?: string;
}
