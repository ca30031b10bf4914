import type { Part } from '../../model/parts/part';

export const SIMULATOR_NAMES = ['icarus', 'verilator', 'ghdl'] as const;
export type SimulatorName = (typeof SIMULATOR_NAMES)[number];
/** All that can run RTL. */
export const ENGINE_NAMES = ['builtin', ...SIMULATOR_NAMES] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

/** The RTL flags of the command line. They win over the DUT file. */
export interface RtlOptions {
  readonly dut?: string;
  readonly sim?: EngineName;
  readonly top?: string;
  /** `K=V` or `K`. */
  readonly define?: readonly string[];
  /** `K=V`. */
  readonly param?: readonly string[];
  readonly include?: readonly string[];
}

export interface DutRequest extends RtlOptions {
  /** Read after those of the DUT file. */
  readonly sources: readonly string[];
  readonly part?: Part;
  /** The design must drive the chip, and not imitate it. */
  readonly isController?: boolean;
}
