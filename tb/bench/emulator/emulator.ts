/** How far a watch got, and STD.P there. */
export interface Watched {
  readonly ns: number;
  readonly low: boolean;
}

/** One just powered chip of a user's emulator. Its calls fail with a SimulationError, which costs only one scenario. */
export interface Emulator {
  read(address: number): Promise<number> | number;
  write(address: number, value: number): void;
  select(high: boolean): void;
  advance(ns: number): void;
  /** Advances in steps, until the time is up or STD.P has changed. */
  watch(ns: number, stepNs: number): Promise<Watched> | Watched;
  /** Never rejects, and leaves no process behind. */
  close(): Promise<void>;
}

/** The pins that an emulator may leave out. */
export interface EmulatorPins {
  /** CS1, or CE. */
  readonly select: boolean;
  readonly stdp: boolean;
}
