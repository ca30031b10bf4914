import type { Part } from '../../model/parts/part';
import type { DeviceTraits } from '../bench/device';
import type { Clocking } from './clocking';
import type { Design } from './design';
import type { BusSpec, ControllerSpec } from './schema';
import type { Wiring } from './wiring/wiring';

/** A clone, and all that is needed to build a bench around it. */
export interface Dut {
  /** The DUT file or the first source, without its folder. */
  readonly label: string;
  readonly part: Part;
  readonly design: Design;
  /** An adapter's `module` is an absolute path here. */
  readonly bus: BusSpec;
  /** Set for a design that drives the chip instead of imitating it. */
  readonly controller?: ControllerSpec;
  readonly clocking: Clocking;
  readonly wiring: Wiring;
  /** When the reset sequence is over. The outputs mean nothing before. */
  readonly readyNs: number;
  readonly traits: DeviceTraits;
  readonly replayArguments: readonly string[];
}
