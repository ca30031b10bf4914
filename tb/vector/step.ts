import type { Logic } from '../../model/kernel/logic';
import type { Time } from '../../model/kernel/time';
import type { TimingRule } from '../../model/parts/part';
import type { Condition, PinName } from '../../model/parts/pins';
import type { BusMode } from '../../model/parts/pins';

/** An expected nibble. An X bit is not compared; a Z bit must float. */
export type Pattern = Logic;

/** One line of a vector file. Scenarios, random stimulus and captures all come down to these, so all can be replayed. */
export type Step = {
  readonly comment?: string;
  /** If what it states is not seen, that is a warning and no error. */
  readonly warns?: boolean;
} & (
  | { readonly kind: 'write'; readonly address: number; readonly values: readonly number[] }
  | { readonly kind: 'read'; readonly address: number; readonly expected: readonly Pattern[] }
  /** S1 to W in 24-hour form, through a port of the device that the chip does not have. */
  | { readonly kind: 'load'; readonly digits: readonly number[] }
  | { readonly kind: 'wait'; readonly duration: Time }
  | { readonly kind: 'stdp'; readonly level: 'open' | 'low' }
  | { readonly kind: 'pin'; readonly pin: PinName; readonly value: Logic }
  /** What the data pins must show now. */
  | { readonly kind: 'expect'; readonly expected: Pattern }
  | { readonly kind: 'condition'; readonly name: Condition; readonly value: number }
  | { readonly kind: 'bus'; readonly mode: BusMode }
  | { readonly kind: 'select'; readonly on: boolean }
  | { readonly kind: 'timing'; readonly preset: 'limits' | 'relaxed' }
  | { readonly kind: 'interval'; readonly rule: TimingRule; readonly ns: number }
  | { readonly kind: 'frame'; readonly open: boolean }
  | { readonly kind: 'send'; readonly values: readonly number[] }
  | { readonly kind: 'bits'; readonly bits: readonly number[] }
  | { readonly kind: 'receive'; readonly expected: readonly Pattern[] }
);
