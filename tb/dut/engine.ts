import type { Peer } from '../../model/kernel/processes';
import type { DeviceLogic } from '../bench/device';
import type { InputPlan } from './run/input-plan';
import type { OutputFeed } from './run/output-feed';

export interface CompileOptions {
  /** Build so that `Socket.internalsPath` can be served. It slows Verilator down. */
  readonly internals?: boolean;
  /** Runs an adapter in this thread. The caller must stop the thread if this stays at one odd number. */
  readonly adapterPulse?: Int32Array;
  /** Is not called if the cache has the result. */
  onProgress?(text: string): void;
}

/** One simulation of a DUT, from time 0. */
export interface Simulation {
  readonly peer: Peer;
  clocksRun(): number;
  /** Never rejects, and leaves no process behind. */
  close(): Promise<void>;
}

export interface CompiledLogic extends Omit<DeviceLogic, 'traced'> {
  traced(): Pick<CompiledDut, 'start'> & Omit<ReturnType<DeviceLogic['traced']>, 'device'>;
}

/** A DUT that a simulator or the built-in engine has compiled. */
export interface CompiledDut {
  /** What runs it, for the report. */
  readonly title: string;
  readonly notes?: readonly string[];
  readonly logic?: CompiledLogic;
  /** The simulation takes its inputs from `plan`, and gives its outputs to `feed`. */
  start(plan: InputPlan, feed: OutputFeed, internalsPath?: string): Simulation;
}
