import { epson, family, oki, parallel, type Requirement, requirement as r, serial } from './requirement';

const PERIOD = family('CE register, t0 and t1', 'Register description 3(3)', 'CE register, t1 and t0');
const KIND = family('CE register, ITRPT/STND', 'Register description 3(2)', 'CE register, INT/STND');
const PARALLEL_FLAG = parallel('CD register, IRQ FLAG', 'Register description 2(3)');
const SERIAL_FLAG = serial('CD register, IRQ-F');
const FLAG = { ...PARALLEL_FLAG, ...SERIAL_FLAG };
const PENDING = family('CD register, IRQ FLAG', 'Registers 5', 'CE register, INT/STND');
const MASK = family('CE register, MASK', 'Register description 3(1)', 'CE register, MASK');
const PIN = { feature: 'stdp' } as const;
const EITHER = { feature: 'stdp', orFeature: 'irq-flag' } as const;
const IRQ = { feature: 'irq-flag' } as const;

export const OUTPUT_REQUIREMENTS: readonly Requirement[] = [
  r('STDP-1', 'With t1 t0 = 00 an event comes every 1/64 s', PERIOD, EITHER),
  r('STDP-2', 'With t1 t0 = 01 an event comes with each step of the seconds, and only then', PERIOD, EITHER),
  r('STDP-3', 'With t1 t0 = 10 an event comes with each carry into the minutes, and only then', PERIOD, EITHER),
  r('STDP-4', 'With t1 t0 = 11 an event comes with each carry into the hours, and only then', PERIOD, EITHER),
  r(
    'STDP-5',
    'In pulse mode an event pulls STD.P low for 7.8125 ms',
    { ...KIND, ...epson('Register description 3(3)') },
    PIN,
  ),
  r(
    'STDP-6',
    'In interrupt mode an event sets the flag and pulls STD.P low until the flag is cleared',
    PENDING,
    EITHER,
  ),
  r(
    'STDP-7',
    'Writing the digits of a stopped clock causes no event',
    { ...PERIOD, ...epson('Register description 3(3) (inferred)') },
    { ...EITHER, warning: epson('only the datasheets of the OKI parts and the RTC-4513 say that a write is no event') },
  ),
  r('STDP-8', 'STD.P is open drain', family('Pin description, STD.P', 'Pin functions, STD.P', 'Pin functions, STD.P'), {
    ...PIN,
    rules: ['open-drain'],
  }),
  r(
    'STDP-9',
    'A carry that HOLD kept back has raised its event by the release',
    family('CE register, t0 and t1 (inferred)', 'Register description 3(3) (inferred)', 'CE register, t1 and t0'),
    EITHER,
  ),

  r('IRQ-1', 'An event sets the IRQ flag, which is 0 before it', FLAG, IRQ),
  r('IRQ-2', 'Writing 0 to the IRQ flag clears an interrupt and opens STD.P', PARALLEL_FLAG, IRQ),
  r('IRQ-3', 'Writing 0 to the IRQ flag ends a pulse early', parallel('CD register, IRQ FLAG', 'Registers 5'), IRQ),
  r('IRQ-4', 'Writing 1 to the IRQ flag neither sets nor clears it', PARALLEL_FLAG, IRQ),
  r(
    'IRQ-5',
    'In pulse mode the IRQ flag clears by itself, at most about 2 ms after the pulse, or with it on the RTC-4513',
    { ...FLAG, 'RTC-72421': 'Register description 2(3), which alone gives the 2 ms' },
    IRQ,
  ),
  r(
    'IRQ-6',
    'An event that comes while an interrupt is pending is lost',
    { ...PARALLEL_FLAG, ...serial('CD register, IRQ-F (inferred)') },
    EITHER,
  ),
  r('IRQ-7', 'Reading CD clears the IRQ flag, and in interrupt mode opens STD.P', SERIAL_FLAG, IRQ),
  r('IRQ-8', 'No write sets or clears the IRQ flag', serial('Registers 1'), IRQ),
  r('IRQ-9', 'No other read clears the IRQ flag', FLAG, { ...IRQ, inferred: true }),
  r('IRQ-10', 'A pending interrupt outlasts ADJ, STOP, RESET and writes to the other registers', PENDING, EITHER),

  r('MASK-1', 'While MASK is 1, STD.P is open and no event sets the IRQ flag', MASK, EITHER),
  r('MASK-2', 'An event that comes while MASK is 1 is lost', MASK, EITHER),
  r('MASK-3', 'An interrupt that was pending before MASK=1 shows again after MASK=0', oki('CE register, MASK'), EITHER),
];
