import { CRYSTAL_HZ } from '../../model/parts/family';
import { count } from '../support/phrases';
import type { EngineName } from './request';
import type { Clocking } from './clocking';

/** Slow enough to be cheap, and fast enough for an access to fit inside the chip's own delays. */
export const DIVIDED_HZ = 8 * CRYSTAL_HZ;

/** Roughly where the few hundred simulated seconds of a suite begin to take minutes. */
const SLOW_FROM_HZ: Readonly<Record<EngineName, number>> = {
  builtin: Infinity,
  icarus: 1e6,
  ghdl: 1e6,
  verilator: 8e6,
};

/** What to tell the user before a long run; it has no full stop, so that a command can add its own advice. */
export function slowClockNote(clocking: Clocking, simulator: EngineName): string | undefined {
  if (clocking.kind !== 'uniform' || clocking.metronome.hz < SLOW_FROM_HZ[simulator]) return undefined;
  return (
    `Note: at ${count(clocking.metronome.hz, 'clock')} a simulated second, this run may take minutes or more. ` +
    `Lower the divider in "params" together with "clocksPerSecond" (${DIVIDED_HZ})`
  );
}
