import { Reached } from '../../../model/core/calendar';
import type { Timebase } from '../../../model/core/timebase';
import { nsBetween, ZERO } from '../../../model/kernel/time';
import { BUSY_MAX_NS, CRYSTAL_HZ, TICK_NS } from '../../../model/parts/family';
import * as R from '../../../model/parts/registers';
import { isParallel, isSerial } from '../scenarios/shared';
import { after, behaving, type Mutant, mutant, outOfRange, reading, replace } from './mutant';

export const timing = (
  breaks: string,
  name: string,
  alter: (timebase: Timebase) => void,
  when?: Mutant['when'],
): Mutant => mutant(breaks, name, ({ core }) => alter(core.timebase), when);

const roundsUpFrom = (breaks: string, second: number): Mutant =>
  timing(breaks, `ADJ rounds up from ${second}`, ({ calendar }) =>
    replace(calendar, 'roundsUp', () => calendar.pair(R.S1) >= second),
  );

export const CONTROL_MUTANTS: readonly Mutant[] = [
  timing('HOLD-1', 'HOLD is ignored', (timebase) =>
    replace(timebase, 'carry', (_, carries) => timebase.count(carries)),
  ),
  timing('HOLD-2', 'no carry is kept', (timebase) => replace(timebase, 'keep', () => undefined)),
  timing('HOLD-2', 'every carry is kept', (timebase) =>
    replace(timebase, 'keep', (_, carries) => void (timebase.keptCarries += carries)),
  ),
  mutant('HOLD-2', 'writing HOLD=1 again drops the kept carry', ({ core }) =>
    after(core, 'setHold', (on) => on && (core.timebase.keptCarries = 0)),
  ),
  timing('HOLD-3', 'every release adds a second', (timebase) =>
    after(timebase, 'hold', () => (timebase.keptCarries = 1)),
  ),
  timing('HOLD-3', 'a kept carry is counted at every later release', (timebase) =>
    replace(timebase, 'release', (release) => {
      const kept = timebase.keptCarries;
      release();
      timebase.keptCarries = kept;
    }),
  ),
  timing('HOLD-4', 'a release that counts a carry restarts the second', (timebase) =>
    replace(timebase, 'release', (release) => {
      if (timebase.keptCarries > 0) timebase.divider.count = 0;
      release();
    }),
  ),
  mutant('HOLD-5', 'digits cannot be written under HOLD', ({ core }) =>
    replace(core, 'writeDigit', (write, address, value) => (core.timebase.held ? undefined : write(address, value))),
  ),
  mutant('HOLD-5', 'a write drops the kept carry', ({ core }) =>
    after(core, 'writeDigit', () => (core.timebase.keptCarries = 0)),
  ),

  mutant(
    'BUSY-1',
    'BUSY reads 0 without HOLD',
    reading(R.CD, (value) => (value & R.HOLD ? value : value & ~R.BUSY)),
  ),
  timing('BUSY-2', 'BUSY never clears', (timebase) => replace(timebase, 'isBusy', () => true)),
  timing('BUSY-2', 'the chip is busy in the middle of the second too', (timebase) =>
    replace(timebase, 'isBusy', (isBusy) => isBusy() || timebase.divider.count >> 9 === 32),
  ),
  mutant(
    'BUSY-3',
    'BUSY is not latched',
    reading(R.CD, (value, { core }) =>
      value & R.HOLD ? (value & ~R.BUSY) | (core.timebase.isBusy() ? R.BUSY : 0) : value,
    ),
  ),
  mutant('BUSY-3', 'each write of HOLD=1 samples BUSY', ({ core }) =>
    after(core, 'setHold', (on) => on && (core.timebase.busyLatched = core.timebase.isBusy())),
  ),
  outOfRange('BUSY-4', 'BUSY lasts 195 us', () => ({ busyNs: BUSY_MAX_NS + 5000 })),
  mutant('BUSY-5', 'BUSY can be written', ({ core }) =>
    after(core, 'writeD', (value) => value & R.BUSY && (core.timebase.busyLatched = true)),
  ),
  mutant('BUSY-6', 'HOLD=0 is never seen unless it lasts 62 us', ({ core, board }) => {
    const nowNs = (): number => nsBetween(ZERO, board.scheduler.now);
    let releasedNs = 0;
    after(core.timebase, 'release', () => (releasedNs = nowNs()));
    replace(core, 'releaseWasSeen', () => nowNs() - releasedNs >= 62_000);
  }),

  roundsUpFrom('ADJ-1', 29),
  timing('ADJ-1', 'ADJ leaves S1', ({ calendar }) =>
    replace(calendar, 'roundToMinute', (round) => {
      const [units, up] = [calendar.digits[R.S1], calendar.roundsUp()];
      const reached = round();
      if (!up) calendar.digits[R.S1] = units;
      return reached;
    }),
  ),
  roundsUpFrom('ADJ-2', 31),
  timing('ADJ-2', "ADJ's carry stops at the minutes", ({ calendar }) =>
    replace(calendar, 'roundToMinute', () => {
      if (calendar.roundsUp()) calendar.setPair(R.MI1, (calendar.pair(R.MI1) + 1) % 60);
      calendar.setPair(R.S1, 0);
      return Reached.Nothing;
    }),
  ),
  outOfRange(
    'ADJ-3',
    'ADJ lasts 3 us too long',
    ({ behaviour }) => ({ adjustNs: behaviour.adjustMaxNs + 3000 }),
    isParallel,
  ),
  // A serial read takes its header's time to reach CD.
  outOfRange(
    'ADJ-3',
    'ADJ lasts 12 us too long',
    ({ behaviour }) => ({ adjustNs: behaviour.adjustMaxNs + 12_000 }),
    isSerial,
  ),
  mutant('ADJ-4', 'ADJ keeps the fraction', ({ core }) =>
    replace(core, 'finishAdjust', (finish) => {
      const { count } = core.timebase.divider;
      finish();
      core.timebase.divider.count = count;
    }),
  ),
  mutant('ADJ-5', 'RESET does not cancel ADJ', behaving({ resetCancelsAdjust: false })),
  outOfRange('ADJ-6', "ADJ's carry raises no event", () => ({ adjustRaisesEvent: false })),
  mutant('ADJ-7', 'every ADJ raises the event', ({ core }) =>
    after(core, 'finishAdjust', () => core.timebase.announce(Reached.Hour)),
  ),
  mutant('ADJ-8', 'the pulse of an ADJ lasts 10.1 ms', ({ core }) => {
    const { periodic } = core.timebase;
    const usualTicks = periodic.pulseTicks;
    after(core, 'finishAdjust', () => (periodic.pulseTicks = Math.ceil(10_100_000 / TICK_NS)));
    after(periodic, 'write', () => (periodic.pulseTicks = usualTicks));
  }),

  mutant('STOP-1', 'STOP is ignored', ({ core }) => replace(core, 'applyStop', () => undefined)),
  mutant('STOP-2', 'STOP clears the fraction', ({ core }) =>
    after(core, 'applyStop', () => core.controlF & R.STOP && (core.timebase.divider.count = 0)),
  ),
  outOfRange('STOP-2', 'STOP acts 1 ms late', () => ({ stopLagNs: 1_000_000 })),
  outOfRange('STOP-2', 'STOP ends 1 ms late', () => ({ restartLagNs: 1_000_000 })),
  mutant('STOP-3', 'STOP ends a pulse', ({ core }) =>
    after(core, 'applyStop', () => core.timebase.periodic.interrupts || core.timebase.periodic.clear()),
  ),
  outOfRange('STOP-3', 'a pulse runs out under STOP', () => ({ pulseEndsUnderStop: true })),

  timing('RESET-1', 'RESET lasts only a moment', ({ divider }) =>
    after(divider, 'setReset', () => Object.assign(divider, { resetting: false })),
  ),
  outOfRange('RESET-2', 'RESET keeps the fraction', () => ({ unclearedTicks: CRYSTAL_HZ })),
  outOfRange('RESET-2', 'RESET leaves the 1/256 s stage', () => ({ unclearedTicks: 256 })),
  timing('RESET-2', 'a short RESET is missed in one eighth of a tick', ({ divider, oscillator }) => {
    let missed: { count: number; tick: number } | undefined;
    replace(divider, 'setReset', (setReset, on) => {
      if (on) missed = oscillator.fraction < 1 / 8 ? { count: divider.count, tick: oscillator.ticks } : undefined;
      setReset(on);
      if (!on && missed?.tick === oscillator.ticks) divider.count = missed.count;
    });
  }),
  mutant('RESET-3', 'RESET zeroes the seconds', behaving({ resetZeroesSeconds: true }), isParallel),
  mutant(
    'RESET-3',
    'RESET zeroes the minutes too',
    ({ core }) => after(core, 'zeroSeconds', () => core.timebase.calendar.setPair(R.MI1, 0)),
    isSerial,
  ),
  mutant('RESET-4', 'RESET leaves the seconds', behaving({ resetZeroesSeconds: false })),

  mutant('TEST-1', 'TEST jams the counters for good', ({ core }) =>
    after(core, 'writeF', (value) => value & R.TEST && replace(core.timebase, 'count', () => undefined)),
  ),
  mutant('TEST-2', 'CE does not clear TEST', behaving({ deselectClears: { cd: 0, cf: 0 } })),
];
