import type { Board } from '../../model/board';
import type { BusMaster, Pending, Timing } from '../bfm/bus-master';
import type { HostTimeline } from '../bfm/host-timeline';
import type { BusObserver } from '../check/bus-observer';
import type { Feature } from '../verdict/features';
import type { SourceCoverage } from '../verdict/source-coverage';

/** What a bench can do to a device or see of it, each with the reason that a report gives where it is missing. */
export const CAPABILITIES = {
  timing: 'the device is not held to datasheet bus timing',
  float: 'the device cannot be seen to float its data pins',
  'open-drain': 'STD.P is not an open-drain pin',
  stdp: 'the device has no STD.P',
  cs0: 'the device has no /CS0',
  cs1: 'the device has no CS1',
  ale: 'the device has no ALE',
  frames: 'the bus has no serial frames',
  bits: 'the bus is not bit-serial',
  'power-good': 'the device has no supply or power-good port',
  'power-loss': 'the device cannot tell a loss of its back-up supply',
  crystal: "the device's oscillator cannot be stopped",
  analog: 'the device does not model temperature, voltage levels or XT',
} as const;
export type Capability = keyof typeof CAPABILITIES;

export interface Waiver {
  /** A glob on a scenario's name, a requirement's id or a rule's id. */
  readonly match: string;
  readonly reason: string;
}

/** What a faster clock would make of a device's timing. */
export interface FasterClock {
  /** In the DUT file's words. */
  readonly setting: string;
  readonly latencyNs: number;
  readonly accessNs: number;
}

export interface DeviceTraits {
  readonly has: ReadonlySet<Capability>;
  readonly omits: ReadonlySet<Feature>;
  readonly waivers: readonly Waiver[];
  /** How much later than the chip's an output or a register may change because of the device's own clock. */
  readonly latencyNs: number;
  /** About how long one register access takes. Scenarios that need a finer grain are not applicable. */
  readonly accessNs: number;
  /** For clocked RTL: how long all its enables take to repeat, and how many clocks that is. */
  readonly clock?: { readonly ns: number; readonly phases: number };
  /** Slowest first. */
  readonly fasterClocks?: readonly FasterClock[];
  /** The bench decodes its serial frames, so a scenario about frames would test the bench. */
  readonly seesOnlyRegisters?: boolean;
  /** A time can be loaded into it by a way that the chip does not have. */
  readonly loads?: boolean;
  /** Its registers cannot be written. It then `loads`. */
  readonly readOnly?: boolean;
  /** The bus timing that a clocked device needs. `timing` steps are then ignored. */
  readonly busTiming?: Timing;
  /** The rise of CLK that launches the first bit of a serial read. */
  readonly firstReadEdge: 8 | 9;
}

/** Where a device is plugged in. */
export interface Socket {
  /** The device drives `board.device`. One that runs outside this process sets `board.processes.peer`. */
  readonly board: Board;
  /** Its `tap` gives the host's changes ahead of time. Advance it past the device's reset sequence. */
  readonly host: HostTimeline;
  /** For a device with a master of its own, whose traffic never shows on the pins. */
  readonly traffic: BusObserver;
  /** Where to dump the device's internal signals as VCD, if the user asked for them. */
  readonly internalsPath?: string;
}

export interface Plugged {
  /** Replaces the pin-level master. */
  readonly master?: BusMaster;
  /** Loads S1 to W, if the traits say that it `loads`. */
  load?(digits: readonly number[]): Pending;
  /** Never rejects, and leaves no process behind. */
  close(): Promise<void>;
}

/** What the built-in engine can tell of a design. A point is an arm that runs, or one outcome of a condition. */
export interface DeviceLogic {
  /** Whether its idle time can be skipped. */
  idlesCheaply(): Promise<boolean>;
  /** Whether even days of it are nearly free. */
  idlesForDays(): Promise<boolean>;
  /** Begins to note, in the array that it returns each time, a 1 for each point that a run passes. */
  count(): Uint8Array;
  coverage(): SourceCoverage[];
  /** The same device, on which `trace` tells the points that are passed during some work. */
  traced(): { device: Device; trace(work: () => Promise<void>): Promise<number[]> };
}

/** The reference model, a mutant, compiled RTL or an emulator. Each `plug` gives a fresh, just powered device. */
export interface Device {
  /** For the report: `reference model`, `clone.v in Icarus Verilog`. */
  readonly name: string;
  readonly traits: DeviceTraits;
  /** The flags that make `rtc-tb run` use this device. */
  readonly replayArguments: readonly string[];
  /** What the report should say about how it was built. */
  readonly notes?: readonly string[];
  readonly logic?: DeviceLogic;
  plug(socket: Socket): Promise<Plugged>;
}
