import type { Feature } from '../verdict/features';
import type { RtcModel } from './rtc-model';

/** What is tested: RTL if there are `sources` or a `dut`, your own `model`, or else the reference model. */
export interface Target {
  /** Such as `MSM6242B`, `72421` or `RTC-4513`. It wins over a DUT file's, and is needed without one. */
  part?: string;
  /** Verilog, SystemVerilog or VHDL files. */
  sources?: readonly string[];
  /** The path of a DUT file. */
  dut?: string;
  sim?: 'builtin' | 'icarus' | 'verilator' | 'ghdl';
  top?: string;
  defines?: Readonly<Record<string, string | number>>;
  params?: Readonly<Record<string, string | number>>;
  includes?: readonly string[];
  /** Makes a fresh, just powered model of your own. */
  model?: () => RtcModel;
  /** How much later than the chip the `model` may change a register or STD.P. */
  latencyNs?: number;
  /** Features that the device leaves out on purpose, besides those in its DUT file. */
  omits?: readonly Feature[];
  /** Failures to excuse, besides those in its DUT file. `match` is a glob on a scenario, a requirement or a rule. */
  waivers?: readonly { readonly match: string; readonly reason: string }[];
  /** A folder for waveforms and vector files. Without it nothing is written. */
  out?: string;
}

export interface SuiteOptions extends Target {
  /** By default `full`. */
  level?: 'quick' | 'full' | 'deep';
  /** Globs on a scenario's name or on a requirement that it covers. */
  only?: readonly string[];
}

export interface VerifyOptions extends SuiteOptions {
  /** How many random sequences to play as well. */
  random?: number;
  /** The seed of those sequences; by default 1. */
  seed?: number;
  /** How many simulators run at once; by default 1. */
  jobs?: number;
}

export interface BenchOptions extends Target {
  /** Names the run in the report, and its files in `out`; by default `bench`. */
  name?: string;
  /** Makes the warnings about a host's habits errors. */
  strict?: boolean;
}
