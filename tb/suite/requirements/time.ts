import { WHO_RELIES_ON_IMPOSSIBLE_DIGITS } from '../../check/scoreboard/impossible-digits';
import { epson, everywhere, family, oki, parallel, type Requirement, requirement as r, serial } from './requirement';

const TABLE = family('Register table', 'Registers 1', 'Registers 1');
const HOURS = family('Registers S1 to W, d)', 'Register description 1(3)', 'Registers 2.1, PM/AM');
const YEARS = family('Registers S1 to W, e)', 'Register description 1(4)', 'Registers 2.1, leap years');
const MODE = family('CF register, 24/12', 'Register description 4(3)', 'CF register, 24/12');
const H20_IS_IMPOSSIBLE = 'h20 makes an impossible hour, which the datasheets call unpredictable';
const TWELVE = { feature: '12-hour' } as const;

export const TIME_REQUIREMENTS: readonly Requirement[] = [
  r('REG-1', 'Each of S1 to W stores every value of its range', TABLE),
  r('REG-2', 'Unused bits read 0, whatever was written', parallel('Register table, note 1', 'Registers 3'), {
    feature: 'unused-bits',
  }),
  r('REG-3', 'An impossible digit reads back as written', TABLE, {
    inferred: true,
    warning: everywhere(WHO_RELIES_ON_IMPOSSIBLE_DIGITS),
  }),
  r('REG-4', 'CE reads back as written', TABLE, { feature: 'stdp' }),
  r('REG-5', 'HOLD, STOP, RESET and 24/12 read back as written', TABLE),
  r('REG-6', 'A write changes no other register', TABLE, { inferred: true }),
  r('REG-7', 'At every moment the registers and STD.P are in a state that the accesses so far allow', TABLE, {
    inferred: true,
  }),
  r('REG-8', 'Only ADJ, STOP and RESET move the moment of the next carry', TABLE, { inferred: true }),

  r('CNT-1', 'The seconds count 00 to 59 in BCD', TABLE),
  r('CNT-2', 'The minutes count 00 to 59 in BCD, one step when the seconds pass 59', TABLE),

  r('HOUR-1', 'In 24-hour mode the hours count 00 to 23, and the day steps after 23', HOURS),
  r('HOUR-2', 'In 24-hour mode PM/AM reads 0', HOURS),
  r('HOUR-3', 'In 12-hour mode the hours count 12, 01, ... 11', HOURS, TWELVE),
  r('HOUR-4', 'PM/AM changes when 11 becomes 12, and the day steps only when PM becomes AM', HOURS, {
    ...TWELVE,
    inferred: true,
  }),
  r(
    'HOUR-5',
    'In 12-hour mode h20 can be written',
    { ...oki('Registers S1 to W, d)'), 'RTC-62421': 'Register description 1(3)' },
    { ...TWELVE, warning: { ...oki(H20_IS_IMPOSSIBLE), 'RTC-62421': H20_IS_IMPOSSIBLE } },
  ),
  r('HOUR-6', 'In 12-hour mode h20 is fixed at 0', serial('Registers 2.1, PM/AM'), TWELVE),

  r('MODE-1', '24/12 written with RESET=1 and again with RESET=0 sets the mode', MODE, TWELVE),
  r('MODE-2', '24/12 cannot be written without RESET=1', oki('CF register, 24/12'), TWELVE),
  r(
    'MODE-3',
    'A new 24/12 stays pending until RESET goes to 1 and back',
    { 'RTC-62421': 'Register description 4(3) iii' },
    TWELVE,
  ),
  r(
    'MODE-4',
    '24/12 takes effect as soon as it is written',
    { 'RTC-72421': 'Register description 4(3) i', ...serial('CF register, 24/12') },
    TWELVE,
  ),
  r('MODE-5', 'A change of 24/12 leaves the minutes alone', MODE, { ...TWELVE, inferred: true }),

  r('CAL-1', 'The day counts up in BCD within its month', TABLE),
  r('CAL-2', 'January, March, May, July, August, October and December have 31 days', YEARS, { inferred: true }),
  r('CAL-3', 'April, June, September and November have 30 days', YEARS, { inferred: true }),
  r('CAL-4', 'February has 28 days in an ordinary year', YEARS, { inferred: true }),
  r(
    'CAL-5',
    'February has 29 days in a year divisible by four, 00 included',
    {
      ...YEARS,
      ...oki('Registers S1 to W, e); year 00 is inferred'),
      ...serial("Registers 2.1, leap years; year 00 is in Epson's letter on the year 2000"),
    },
    { feature: 'leap-year' },
  ),
  r('CAL-6', 'The year counts 00 to 99 in BCD, one step after December', TABLE),
  r('CAL-7', 'A day up to 31 that its month does not have goes on to the 1st of the next', {
    ...oki('Registers S1 to W, e)'),
    ...serial('Registers 2.1, leap years'),
  }),
  r(
    'CAL-8',
    'W counts 0 to 6 with each day, whatever the date',
    { ...oki('Registers S1 to W, f)'), ...epson('Register description 1(2)'), ...serial('Registers 2.1, W') },
    { feature: 'weekday' },
  ),

  r('RAM-1', 'The * bits of D10 and MO10 are RAM, and counting neither uses nor changes them', serial('Registers 1'), {
    feature: 'ram',
  }),
  r('RAM-2', 'With CAL/HW=0, D1 to Y10 are four-bit RAM and do not count', serial('CD register, CAL/HW'), {
    feature: 'cal-hw',
  }),
  r('RAM-3', 'With CAL/HW=0 the time and W count on', serial('CD register, CAL/HW'), { feature: 'cal-hw' }),

  r(
    'FLAG-1',
    'fo can be set and cleared by a write, and counting, ADJ and RESET leave it alone',
    serial('Registers 2.1, fo flag'),
    {
      feature: 'fo',
    },
  ),
  r('FLAG-2', 'fo is set when the oscillator has stopped', serial('Registers 2.1, fo flag'), { feature: 'fo' }),
  r(
    'FLAG-3',
    'fr is 1 in five registers once the seconds have stepped while CE is high',
    serial('Registers 2.1, fr flag'),
    { feature: 'fr' },
  ),
  r('FLAG-4', 'fr is 0 in a frame in which the seconds have not stepped', serial('Registers 2.1, fr flag'), {
    feature: 'fr',
  }),
];
