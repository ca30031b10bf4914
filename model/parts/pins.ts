import { Slice } from '../kernel/logic';

/** All logic pins of a chip are slices of one net, so that a single integer is the state of the whole bus. */
export const PINS = {
  d: new Slice(0, 4),
  a: new Slice(4, 4),
  cs0_n: new Slice(8, 1),
  ale: new Slice(9, 1),
  rd_n: new Slice(10, 1),
  wr_n: new Slice(11, 1),
  cs1: new Slice(12, 1),
  stdp: new Slice(13, 1),
  data: new Slice(0, 1),
  clk: new Slice(1, 1),
  ce: new Slice(12, 1),
} as const;

export const PIN_BITS = 14;

export type PinName = keyof typeof PINS;
export type Bus = 'parallel' | 'serial';

/** The standard pin names, in bus order. */
export const BUS_PINS: Readonly<Record<Bus, readonly PinName[]>> = {
  parallel: ['cs1', 'cs0_n', 'ale', 'a', 'd', 'rd_n', 'wr_n', 'stdp'],
  serial: ['ce', 'clk', 'data', 'stdp'],
};

export const DATA_PIN: Readonly<Record<Bus, PinName>> = { parallel: 'd', serial: 'data' };
/** The pin whose fall clears some control bits. */
export const SELECT_PIN: Readonly<Record<Bus, PinName>> = { parallel: 'cs1', serial: 'ce' };

/**
 * What reaches a chip besides logic levels:
 * `vdd` and `cs1` in volts, `temp` in degrees Celsius, `crystal` 1 while it can oscillate and 0 when stopped,
 * `xt` the frequency in Hz of an external clock on XT.
 */
export type Condition = 'vdd' | 'cs1' | 'temp' | 'crystal' | 'xt';

/** `direct` and `ale` are the parallel buses; the others give the serial clock's level between frames. */
export type BusMode = 'direct' | 'ale' | 'idle-low' | 'idle-high';
