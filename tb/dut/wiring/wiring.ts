import type { PinName } from '../../../model/parts/pins';
import type { Bit } from './bit';
import type { Field } from './layout';
import type { Connection } from './port-allocator';

export interface Reset {
  /** High in `inputs` while the reset is active, whatever the port's polarity. */
  readonly field: Field;
  readonly ns: number;
}

/** The fields through which a bus master of the device's own reaches the ports, by name. */
export interface MasterPorts {
  readonly inputs: Readonly<Record<string, Field & { readonly idle: number }>>;
  readonly outputs: Readonly<Record<string, Field>>;
}

export interface SupplyWiring {
  /** The levels of VDD from which `powerGood` and `backupGood` are high. */
  readonly powerGoodVolts: number;
  readonly backupVolts: number;
  readonly resetOnLoss: boolean;
  readonly millivolts?: Field;
}

export interface LoadWiring {
  /** A strobe is pulsed for each load, and a toggle changes its level. */
  readonly trigger: 'strobe' | 'toggle';
  /** For the report, where the DUT file does not spell it out. */
  readonly note?: string;
}

/** The glue between a socket's `inputs`, `outputs`, `clk` and `tick`, and the ports of the DUT. */
export interface Wiring {
  readonly inputWidth: number;
  readonly connections: readonly Connection[];
  /** Least significant first. */
  readonly outputs: readonly Bit[];
  /** The net `enable_<index>` is high for clock number `phase` of each `every`. */
  readonly enables: readonly { readonly every: number; readonly phase: number }[];
  /** Whether a `clock` port takes `clk`, and not only the crystal's. */
  readonly hasClock: boolean;
  readonly resets: readonly Reset[];
  readonly master: MasterPorts;
  readonly load?: LoadWiring;
  readonly supply: SupplyWiring;
  /** The chip's pins that the DUT has a port for. */
  readonly pins: ReadonlySet<PinName>;
  /** Whether the DUT itself decides when the data pins are driven. */
  readonly dataFloats: boolean;
  readonly openDrain: boolean;
}
