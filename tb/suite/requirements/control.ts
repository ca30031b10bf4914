import { epson, everywhere, family, oki, parallel, type Requirement, requirement as r, serial } from './requirement';

const HOLD = family('CD register, HOLD', 'Register description 2(1)', 'CD register, HOLD');
const BUSY = parallel('CD register, BUSY', 'Register description 2(2)');
const ADJ = family('CD register, 30 sec. ADJ', 'Register description 2(4)', 'CD register, 30-second ADJ');
const STOP = family('CF register, STOP', 'Register description 4(2)', 'CF register, STOP');
const PARALLEL_RESET = parallel('CF register, REST', 'Register description 4(1)');
const RESET = { ...PARALLEL_RESET, ...serial('CF register, RESET') };

const ONLY_OKI = "only OKI's MSM6242B datasheet says that STOP freezes STD.P";
const ADJ_EVENT = family('CE register, t0 and t1', 'Register description 3(3) iii', 'CE register, t1 and t0');

export const CONTROL_REQUIREMENTS: readonly Requirement[] = [
  r('HOLD-1', 'The digits do not change under a HOLD that was set away from a carry', HOLD, { feature: 'hold' }),
  r('HOLD-2', 'One carry that comes during HOLD is counted on release, and further ones are lost', HOLD, {
    feature: 'hold',
  }),
  r('HOLD-3', 'A release with no carry kept changes nothing', HOLD, { feature: 'hold' }),
  r('HOLD-4', 'The divider runs on during HOLD', HOLD, { feature: 'hold' }),
  r('HOLD-5', 'Digits can be written under HOLD, and a kept carry adds to what was written', HOLD, {
    feature: 'hold',
    inferred: true,
  }),

  r('BUSY-1', 'BUSY is 1 while HOLD is 0', BUSY, { feature: 'busy' }),
  r('BUSY-2', 'BUSY is 0 when HOLD is set away from a carry', BUSY, { feature: 'busy' }),
  r('BUSY-3', 'BUSY keeps its value until HOLD is cleared, and is then taken afresh', BUSY, { feature: 'busy' }),
  r('BUSY-4', 'The chip is busy for at most 190 us in a second', BUSY, { feature: 'busy' }),
  r('BUSY-5', 'BUSY cannot be written', BUSY, { feature: 'busy' }),
  r('BUSY-6', 'A loop of HOLD=0, HOLD=1 and a read of BUSY ends, however short HOLD=0 is', oki('CD register, BUSY'), {
    feature: 'busy',
  }),

  r('ADJ-1', 'ADJ takes seconds 00 to 29 to 00 of the same minute', ADJ, { feature: 'adjust' }),
  r('ADJ-2', 'ADJ takes seconds 30 to 59 to 00 of the next minute, with all its carries', ADJ, { feature: 'adjust' }),
  r('ADJ-3', "ADJ returns to 0 by itself within the part's time", ADJ, { feature: 'adjust' }),
  r('ADJ-4', 'ADJ clears the fraction of the second', parallel('CE register, t0 and t1', 'Register description 2(4)'), {
    feature: 'adjust',
  }),
  r('ADJ-5', 'RESET during an adjustment cancels it and clears ADJ', serial('CD register, 30-second ADJ'), {
    feature: 'adjust',
  }),
  r('ADJ-6', "A carry from ADJ into the minutes or hours raises that period's event", oki('CE register, t0 and t1'), {
    feature: 'adjust',
  }),
  r('ADJ-7', 'An ADJ that makes no carry into the minutes or hours raises no event of that period', ADJ_EVENT, {
    feature: 'adjust',
    inferred: true,
    warning: everywhere('the datasheets name only a carry as the cause of an event at ADJ'),
  }),
  r('ADJ-8', 'A pulse that ADJ causes ends within 9.8 ms of ADJ reading 0', serial('CE register, t1 and t0'), {
    feature: 'adjust',
  }),

  r('STOP-1', 'The clock stands still while STOP is 1, and runs again when it is 0', STOP, { feature: 'stop' }),
  r(
    'STOP-2',
    'STOP keeps the fraction of the second',
    { ...STOP, ...serial('CF register, STOP (inferred)') },
    { feature: 'stop' },
  ),
  r(
    'STOP-3',
    'STOP freezes STD.P in pulse mode, low or open',
    {
      ...oki('MSM6242B datasheet, STOP'),
      ...epson('Register description 4(2) (inferred)'),
      ...serial('CF register, STOP (inferred)'),
    },
    { feature: 'stop', warning: { ...epson(ONLY_OKI), ...serial(ONLY_OKI) } },
  ),

  r('RESET-1', 'The clock stands still for as long as RESET is 1', RESET, { feature: 'reset' }),
  r('RESET-2', 'RESET clears the fraction of the second, however short it is', PARALLEL_RESET, { feature: 'reset' }),
  r('RESET-3', 'RESET leaves the digits alone, but for the seconds of the RTC-4513', RESET, {
    feature: 'reset',
    inferred: true,
  }),
  r('RESET-4', 'RESET sets the seconds to 00', serial('CF register, RESET'), { feature: 'reset' }),

  r(
    'TEST-1',
    'Once TEST is 0 again, the chip can be set and counts as usual',
    family('CF register, TEST', 'Register description 4(4)', 'CF register, TEST'),
    { inferred: true },
  ),
  r('TEST-2', 'CE low clears TEST', serial('CF register, TEST'), { feature: 'test' }),
];
