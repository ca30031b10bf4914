/** The ports that the DUT file lists under `bus.inputs` and `bus.outputs`, by the names it gives there. */
export interface Ports {
  /** Takes effect now, and holds until the port is set again. */
  set(input: string, value: number): void;
  /** The output's present value within `mask`, or `undefined` if one of those bits is X or Z. */
  get(output: string, mask?: number): number | undefined;
  /** Lets `count` active clock edges pass, by default one. */
  clock(count?: number): Promise<void>;
  /** Lets clocks pass until the output has this value. */
  until(output: string, value: number): Promise<void>;
  /** Lets time pass, for a clone without a clock. */
  wait(ns: number): Promise<void>;
}

/** Moves the nibbles of RTC-4513 frames. The bench builds every frame from these, mode and address included. */
export interface FrameAdapter {
  /** Raises CE. */
  open(): Promise<void>;
  /** Resolves when the clone has taken the nibble. */
  send(nibble: number): Promise<void>;
  /** Resolves to the next nibble of a read, or to `undefined` if it is X or Z. */
  receive(): Promise<number | undefined>;
  /** Lowers CE. */
  close(): Promise<void>;
}

/** Makes register accesses on a bus of the clone's own. Calls never overlap. */
export interface Adapter extends Partial<FrameAdapter> {
  /** Resolves to the register's four bits, or to `undefined` if they are X or Z. */
  read(address: number): Promise<number | undefined>;
  /** Resolves when the clone has taken the value. */
  write(address: number, value: number): Promise<void>;
  /** Loads a time by a way that the chip does not have: S1 to W, in 24-hour form. */
  load?(digits: readonly number[]): Promise<void>;
  /** Comes before each run of accesses to consecutive addresses. For the RTC-4513 that is a frame. */
  open?(): Promise<void>;
  /** Comes after each such run. */
  close?(): Promise<void>;
}

/** For a clock that cannot be written. Its time comes from `load`, here or in the DUT file. */
export type ReadOnlyAdapter = Omit<Adapter, 'write' | 'send' | 'receive'>;

/** An adapter file's default export. It is called for each scenario, with a freshly reset clone. */
export type AdapterFactory<Made extends ReadOnlyAdapter | FrameAdapter = Adapter> = (ports: Ports) => Made;
