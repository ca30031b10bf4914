import { family, oki, parallel, type Requirement, requirement as r } from './requirement';

const ACCURACY = family('Frequency accuracy', 'Characteristics 3', 'Specifications 3');
const DEAD_CRYSTAL = parallel('Application note, reading and writing', 'Usage, write to 30-second ADJ bit');
const NO_START_UP_TIME = "only the sister parts' datasheets give the oscillator a time to start";

export const BOARD_REQUIREMENTS: readonly Requirement[] = [
  r(
    'USE-1',
    'The power-on procedure leaves a running clock with the time given',
    family('Application note, power supply', 'Usage 1', 'Usage, power-on procedure'),
  ),
  r(
    'USE-2',
    'A read that BUSY or fr has cleared gives a whole time, also around a carry',
    family('Application note, reading and writing', 'Usage 2', 'Usage, reading registers'),
  ),
  r(
    'USE-3',
    'The digits are valid 3 us after the IRQ flag rises, or 35 us in 12-hour mode',
    { ...oki('Application note, reading method 2'), 'RTC-62421': 'Usage 2' },
    { feature: 'irq-flag' },
  ),

  r(
    'PWR-1',
    'Down to 2.0 V the clock runs on and keeps all its contents',
    family('Operating conditions', 'Characteristics 2', 'Specifications 2'),
  ),
  r(
    'PWR-2',
    'After a loss of supply the oscillator runs again within 1 s, and the chip can be set',
    {
      ...oki('Frequency accuracy'),
      'RTC-62421': 'Characteristics 4',
      'RTC-72421': 'Usage 1',
      'RTC-4513': 'Usage, power-on procedure',
    },
    { inferred: true, warning: { 'RTC-72421': NO_START_UP_TIME, 'RTC-4513': NO_START_UP_TIME } },
  ),

  r('OSC-1', 'A second is 32,768 periods of a crystal that is within its tolerance', ACCURACY),
  r(
    'OSC-2',
    'The clock stands still while the crystal does',
    { ...DEAD_CRYSTAL, 'RTC-4513': 'Registers 2.1, fo flag' },
    { inferred: true },
  ),
  r('OSC-3', 'While the crystal stands still, BUSY and ADJ do not clear', {
    'RTC-62421': 'Usage 3, note',
    'RTC-72421': 'Usage 3, note',
  }),
  r(
    'OSC-4',
    'The crystal slows with the square of its distance from 25 degrees Celsius',
    family('Reference data (1)', 'Reference data 1', 'Reference data (1)'),
  ),
  r('OSC-5', 'An external clock on XT sets the rate', oki('MSM6242B datasheet, pins XT and /XT'), {
    when: (part) => !part.crystal.builtIn,
  }),
];
