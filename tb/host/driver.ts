import type { DeviceTraits } from '../bench/device';
import type { TimeToSet } from './calendar-time';
import type { CallLimits, DriverBus } from './driver-bus';

export type Call = { readonly name: 'init' | 'get' } | { readonly name: 'set'; readonly time: TimeToSet };
export type CallName = Call['name'];

export type Reply =
  /** `time` is what `get` returned, which need not be a possible time. */
  | { readonly kind: 'done'; readonly time?: string }
  | { readonly kind: 'failed'; readonly message?: string }
  | { readonly kind: 'unsupported' };

/** On a slower CPU a call under HOLD would outlast a second. */
export const SLOWEST_GAP_NS = 10_000_000;

/** How fast the driver runs. */
export interface Cpu {
  readonly name: string;
  /** The time before each access or change of a pin, besides the bus cycle itself. */
  readonly gapNs: number;
}

/** The host under test: a program, a JavaScript function or an RTL controller. */
export interface Driver {
  /** For the report. */
  readonly name: string;
  /** The words that make `rtc-tb host` use this driver; unset if none can. */
  readonly replayArguments?: readonly string[];
  /** Set if it brings a clock of its own. */
  readonly cpu?: Cpu;
  /** How long before its sampling edge it needs the data. */
  readonly setUpNs?: number;
  /** If not those of a program. */
  readonly limits?: CallLimits;
  /** What the report should say about how it was built. */
  readonly notes?: readonly string[];
  readonly traits?: Pick<DeviceTraits, 'omits' | 'waivers'>;
  /** Each chip begins with `init`. Passes on the bus's EndlessCall, and rejects with an InputError if the driver is lost. */
  call(call: Call, bus: DriverBus): Promise<Reply>;
  /** Gets it out of an endless call. Resolves to whether it can take further calls. */
  abandon(): Promise<boolean>;
  /** Never rejects, and leaves no process behind. */
  close(): Promise<void>;
}
