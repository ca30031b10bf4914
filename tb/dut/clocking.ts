import { CRYSTAL_HZ } from '../../model/parts/family';
import type { Description } from './dut-file';
import { type BusSpec, MAX_CLOCK_HZ } from './schema';

const PS_PER_SECOND = 1e12;
const DEFAULT_ENABLED_HZ = 10_000_000;
/** Fast clocks after the last change of an input, for what that change set off. */
const TAIL_CLOCKS = 16;

/**
 * Beats at an exact mean rate with constant delays, which simulators run fastest. After each bar of `beats` periods
 * comes a rest of `restPs`, and 1 ps more whenever `remainder`, summed over the bars, passes a multiple of `hz`.
 * So bar n starts at floor(n * beats / hz) to the picosecond, and no beat is more than 0.26 ns early.
 */
export interface Metronome {
  readonly hz: number;
  readonly periodPs: number;
  readonly beats: number;
  readonly restPs: number;
  readonly remainder: number;
}

interface Clock {
  readonly lowPs: number;
  readonly highPs: number;
  /** After this many clocks all periodic enables repeat. The DUT file counts in such groups. */
  readonly group: number;
  readonly metronome: Metronome;
}

/** One clock a beat. If `stoppable`, the clock is the crystal itself. */
export interface UniformClock extends Clock {
  readonly kind: 'uniform';
  readonly stoppable: boolean;
}

/** A tick and `clocksPerBeat` clocks a beat, and all clocks while the `fast` input is high. */
export interface TickedClock extends Clock {
  readonly kind: 'ticked';
  /** A square wave toggles on each beat; a pulse is high for the beat's first clock. */
  readonly shape: 'pulse' | 'square';
  readonly clocksPerBeat: number;
  /** How long `fast` should stay high after an input has changed. */
  readonly tailNs: number;
}

export type Clocking = UniformClock | TickedClock | { readonly kind: 'none' };

export function metronome(hz: number): Metronome {
  const beats = 256;
  const periodPs = Math.floor(PS_PER_SECOND / hz);
  const short = beats * (PS_PER_SECOND - periodPs * hz);
  return { hz, periodPs, beats, restPs: Math.floor(short / hz), remainder: short % hz };
}

/** The length of one group of clocks, rounded up. */
export function groupNs(clocking: Clocking): number {
  return clocking.kind === 'none' ? 0 : Math.ceil((clocking.group * (clocking.lowPs + clocking.highPs)) / 1000);
}

const halves = (periodPs: number): Pick<Clock, 'lowPs' | 'highPs'> => ({
  lowPs: Math.ceil(periodPs / 2),
  highPs: Math.floor(periodPs / 2),
});
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

function uniform(hz: number, group: number, stoppable: boolean): UniformClock {
  const beat = metronome(hz);
  return { kind: 'uniform', ...halves(beat.periodPs), group, metronome: beat, stoppable };
}

export function planClocking({ file: { clock, crystal, controller }, blame }: Description, bus: BusSpec): Clocking {
  if (controller && (clock?.hz === undefined || clock.clocksPerSecond !== undefined))
    throw blame(['clock'], 'give the controller\'s real clock as {"port": ..., "hz": ...}');
  if (!clock) {
    if ('strobeClocks' in bus) throw blame(['bus', 'type'], `a "${bus.type}" bus needs a "clock"`);
    if (crystal?.shape === 'pulse') throw blame(['crystal', 'shape'], 'an enable needs a "clock"');
    return crystal ? uniform(CRYSTAL_HZ, 1, true) : { kind: 'none' };
  }
  for (const [i, { every, phase }] of clock.enables.entries()) {
    if (phase >= every) throw blame(['clock', 'enables', i, 'phase'], `must be less than "every", ${every}`);
  }
  const group = clock.enables.reduce((multiple, { every }) => (multiple * every) / gcd(multiple, every), 1);
  // A period that was rounded down would make an interval at its limit a picosecond too short.
  if (controller) return uniform(Math.floor(PS_PER_SECOND / Math.ceil(PS_PER_SECOND / clock.hz!)), group, false);
  if (!crystal) {
    if (clock.clocksPerSecond === undefined || clock.hz !== undefined) {
      throw blame(['clock'], 'give "clocksPerSecond" if the clone divides this clock; "hz" goes with a "crystal" port');
    }
    return uniform(clock.clocksPerSecond, group, false);
  }
  if (clock.clocksPerSecond !== undefined) {
    throw blame(['clock', 'clocksPerSecond'], 'the time comes from "crystal"; give the frequency as "hz"');
  }

  const hz = clock.hz ?? Math.min(DEFAULT_ENABLED_HZ * group, MAX_CLOCK_HZ);
  // The host moves in whole nanoseconds, so only such a period lets it count clocks exactly.
  const periodPs = bus.type === 'pins' ? Math.round(PS_PER_SECOND / hz) : Math.round(1e9 / hz) * 1000;
  const shape = crystal.shape ?? 'pulse';
  const beat = metronome(shape === 'square' ? 2 * CRYSTAL_HZ : CRYSTAL_HZ);
  const clocksPerBeat = crystal.clocksPerTick * group;
  if ((clocksPerBeat + group) * periodPs > beat.periodPs) {
    throw blame(['crystal'], `${clocksPerBeat} clocks at ${hz} Hz do not fit between two ticks; raise "clock.hz"`);
  }
  const busClocks = 'strobeClocks' in bus ? bus.setupClocks + bus.strobeClocks + bus.holdClocks + bus.readLatency : 0;
  const tailNs = Math.max(1000, Math.ceil(((TAIL_CLOCKS + busClocks) * group * periodPs) / 1000));
  return { kind: 'ticked', ...halves(periodPs), group, metronome: beat, shape, clocksPerBeat, tailNs };
}
