import { Reached } from '../../../model/core/calendar';
import { Z } from '../../../model/kernel/logic';
import { START_UP_MAX_NS } from '../../../model/parts/family';
import { PINS } from '../../../model/parts/pins';
import * as R from '../../../model/parts/registers';
import { errorEnvelope } from '../../check/scoreboard/oscillator-tracker';
import { timing } from './control';
import { isParallel, isSerial } from '../scenarios/shared';
import { after, driving, type Mutant, mutant, outOfRange, reading, replace, writing } from './mutant';

/** The event of one period comes at another. */
const wrongPeriod = (breaks: string, chosen: R.Period, actual: R.Period): Mutant =>
  timing(breaks, `the event of each ${chosen} comes each ${actual}`, ({ periodic }) =>
    Object.defineProperty(periodic, 'period', {
      get: () => (R.periodOf(periodic.control) === chosen ? actual : R.periodOf(periodic.control)),
    }),
  );

export const OUTPUT_MUTANTS: readonly Mutant[] = [
  timing('STDP-1', 'the fast event comes at 32 Hz', ({ periodic, divider }) =>
    replace(periodic, 'fire', (fire) => (periodic.period === '1/64 s' && divider.count & 512 ? undefined : fire())),
  ),
  timing('STDP-1', 'one fast event in a second is missing', ({ periodic, divider }) =>
    replace(periodic, 'fire', (fire) =>
      periodic.period === '1/64 s' && divider.count >> 9 === 40 ? undefined : fire(),
    ),
  ),
  wrongPeriod('STDP-2', 'second', '1/64 s'),
  wrongPeriod('STDP-2', 'second', 'minute'),
  wrongPeriod('STDP-3', 'minute', 'second'),
  wrongPeriod('STDP-3', 'minute', 'hour'),
  wrongPeriod('STDP-4', 'hour', 'minute'),
  timing('STDP-4', 'the hour has no event', (timebase) =>
    replace(timebase, 'announce', (announce, reached) => announce(Math.min(reached, Reached.Minute))),
  ),
  ...(['second', 'minute'] as const).map((period, i) =>
    timing(`STDP-${i + 2}`, `the ${period} has no event when the hour ends`, (timebase) =>
      replace(timebase, 'announce', (announce, reached) =>
        announce(reached === Reached.Hour && timebase.periodic.period === period ? Reached.Nothing : reached),
      ),
    ),
  ),
  timing('STDP-4', 'midnight has no event', (timebase) =>
    replace(timebase, 'announce', (announce, reached) =>
      announce(timebase.calendar.hourOfDay() === 0 ? Math.min(reached, Reached.Minute) : reached),
    ),
  ),
  timing('STDP-5', 'a pulse is 3 ticks too long', ({ periodic }) => (periodic.pulseTicks += 3)),
  timing('STDP-5', 'a pulse is 3 ticks too short', ({ periodic }) => (periodic.pulseTicks -= 3)),
  timing('STDP-6', 'an interrupt ends like a pulse', ({ periodic }) =>
    Object.defineProperty(periodic, 'interrupts', { value: false }),
  ),
  mutant('STDP-7', 'writing S10=0 over 5 is a minute event', ({ core }) =>
    replace(core, 'writeDigit', (write, address, value) => {
      if (address === R.S10 && value === 0 && core.timebase.calendar.digits[R.S10] === 5)
        core.timebase.announce(Reached.Minute);
      write(address, value);
    }),
  ),
  mutant(
    'STDP-8',
    'STD.P is push-pull',
    driving((pins) => (PINS.stdp.of(pins) === Z ? PINS.stdp.replace(pins, 1) : pins)),
  ),
  timing('STDP-9', 'a kept carry has no event', (timebase) =>
    replace(timebase, 'release', (release) => {
      timebase.calendar.addSeconds(timebase.keptCarries);
      timebase.keptCarries = 0;
      release();
    }),
  ),

  mutant(
    'IRQ-1',
    'the flag reads 0',
    reading(R.CD, (value) => value & ~R.IRQ),
  ),
  mutant(
    'IRQ-1',
    'the flag reads 0 in pulse mode',
    reading(R.CD, (value, { core }) => (core.timebase.periodic.interrupts ? value : value & ~R.IRQ)),
  ),
  mutant(
    'IRQ-2',
    'writing 0 does not clear an interrupt',
    writing(R.CD, (value, { core }) => (core.timebase.periodic.interrupts ? value | R.IRQ : value)),
  ),
  mutant(
    'IRQ-2',
    'writing 0 with HOLD=1 does not clear',
    writing(R.CD, (value) => (value & R.HOLD ? value | R.IRQ : value)),
  ),
  mutant(
    'IRQ-3',
    'writing 0 does not end a pulse',
    writing(R.CD, (value, { core }) => (core.timebase.periodic.interrupts ? value : value | R.IRQ)),
  ),
  mutant('IRQ-4', 'writing 1 sets the flag', ({ core }) =>
    after(core, 'writeD', (value) => value & R.IRQ && core.timebase.periodic.fire()),
  ),
  mutant(
    'IRQ-4',
    'any write to CD clears the flag',
    writing(R.CD, (value) => value & ~R.IRQ),
  ),
  outOfRange('IRQ-5', 'the flag outlasts a pulse by 0.4 ms too much', ({ behaviour }) => ({
    flagTailNs: behaviour.flagTailNs + 400_000,
  })),
  timing('IRQ-6', 'one event is queued', ({ periodic }) => {
    let queued = false;
    replace(periodic, 'fire', (fire) =>
      periodic.low && periodic.interrupts && !periodic.masked ? void (queued = true) : fire(),
    );
    after(periodic, 'clear', () => {
      if (queued) periodic.flagSet = periodic.low = true;
      queued = false;
    });
  }),
  timing('IRQ-7', 'reading CD clears nothing', ({ periodic }) =>
    replace(periodic, 'acknowledgeByRead', () => undefined),
  ),
  timing('IRQ-7', 'reading CD does not clear the flag of a pulse', ({ periodic }) =>
    replace(periodic, 'acknowledgeByRead', (clear) => (periodic.interrupts ? clear() : undefined)),
  ),
  mutant('IRQ-8', 'writing 0 clears the flag', ({ core }) =>
    after(core, 'writeD', (value) => value & R.IRQ || core.timebase.periodic.clear()),
  ),
  mutant(
    'IRQ-9',
    'the first bit of CD after a burst clears the flag',
    ({ core }) => after(core, 'read', (address) => address === R.CD && core.finishRead(R.CD, R.IRQ)),
    isSerial,
  ),
  mutant(
    'IRQ-9',
    'reading CD clears the flag',
    ({ core }) =>
      after(core, 'read', (address) => address === R.CD && core.timebase.change(() => core.timebase.periodic.clear())),
    isParallel,
  ),

  ...(['finishAdjust', 'writeDigit', 'writeE', 'writeF'] as const).map((method) =>
    mutant(
      'IRQ-10',
      `${{ finishAdjust: 'ADJ', writeDigit: 'a write to a digit', writeE: 'a write to CE', writeF: 'a write to CF' }[method]} clears an interrupt`,
      ({ core }) => after(core, method, () => core.timebase.periodic.interrupts && core.timebase.periodic.clear()),
    ),
  ),

  mutant(
    'MASK-1',
    'MASK=1 drives STD.P low',
    driving((pins, { core }) => (core.timebase.periodic.masked ? PINS.stdp.replace(pins, 0) : pins)),
  ),
  timing('MASK-1', 'MASK is ignored', ({ periodic }) => Object.defineProperty(periodic, 'masked', { value: false })),
  timing('MASK-2', 'a masked event waits', ({ periodic }) =>
    replace(periodic, 'fire', (fire) =>
      periodic.masked && periodic.interrupts ? void (periodic.flagSet = periodic.low = true) : fire(),
    ),
  ),
  outOfRange('MASK-3', 'MASK clears a pending interrupt', () => ({ pendingSurvivesMask: false })),

  mutant('USE-1', 'digits cannot be written with STOP and HOLD or before the first start', ({ core }) => {
    let started = false;
    after(core, 'writeF', (value) => (started ||= !(value & R.STOP) && !core.timebase.held));
    replace(core, 'writeDigit', (write, address, value) =>
      started && !core.timebase.held ? write(address, value) : write(address, core.controlF & R.STOP ? 0 : value),
    );
  }),
  timing('USE-2', 'the date follows the time 300 us later', (timebase) => {
    const { calendar, divider } = timebase;
    let days = 0;
    replace(calendar, 'addDays', (addDays, count) => (count < 0 ? addDays(-count) : void (days += count)));
    after(timebase, 'catchUp', () => {
      if (days === 0 || (divider.count < 10 && divider.carried)) return;
      calendar.addDays(-days);
      days = 0;
    });
  }),
  mutant('USE-3', 'the year follows the flag 30 us later', ({ core }) => {
    const { calendar, divider } = core.timebase;
    replace(core, 'read', (read, address) => {
      const value = read(address);
      return address === R.Y10 && divider.carried && divider.count === 0 && calendar.pair(R.Y1) === 0 ? 9 : value;
    });
  }),
  mutant('PWR-1', 'loses its contents at 2.0 V', ({ supply }) =>
    replace(supply, 'keepsContentsAt', (_, volts) => volts > 2),
  ),
  mutant('PWR-1', 'stands still on the back-up supply', ({ supply }) =>
    replace(supply, 'hertz', (hertz) => (supply.operating ? hertz() : 1)),
  ),
  outOfRange('PWR-2', 'takes 1.1 s to start', () => ({ startUpNs: 1.1 * START_UP_MAX_NS }), isParallel),
  outOfRange('PWR-2', 'takes 4 s to start', () => ({ startUpNs: 4 * START_UP_MAX_NS }), isSerial),
  outOfRange('OSC-1', 'runs 15 ppm faster than any legal crystal', (part) => ({
    crystalPpm: errorEnvelope(part).max + 15,
  })),
  outOfRange('OSC-1', 'runs 15 ppm slower than any legal crystal', (part) => ({
    crystalPpm: errorEnvelope(part).min - 15,
  })),
  mutant('OSC-2', 'runs on without a crystal', ({ core }) =>
    replace(core, 'setFrequency', (set, hertz) => (hertz === 0 ? undefined : set(hertz))),
  ),
  timing('OSC-3', 'BUSY clears without a crystal', (timebase) =>
    replace(timebase, 'isBusy', (isBusy) => timebase.oscillator.running && isBusy()),
  ),
  mutant('OSC-4', 'temperature has no effect', ({ supply }) => {
    const hertz = supply.hertz();
    replace(supply, 'hertz', () => hertz);
  }),
  mutant('OSC-5', 'XT is ignored', ({ supply }) => replace(supply, 'hertz', (hertz) => Math.min(hertz(), 32_768))),
];
