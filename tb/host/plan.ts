import { InputError } from '../../model/input-error';
import { globMatcher } from '../bench/waivers';
import { didYouMean } from '../support/nearest';
import { SECONDS_IN_A_DAY, secondsOf, secondsOfText, timeAt } from './calendar-time';
import type { Call, CallName, Cpu } from './driver';
import type { LegalChip } from './legal-chips';
import type { Trial } from './trial';

/** A trial that is not yet aimed. */
export interface SetUp extends Omit<Trial, 'carryAfterNs'> {
  /** It differs from an earlier one only in the digits. BUSY is not aimed at again, and it is left out after a failure. */
  readonly isFurtherCarry?: true;
}

export interface HostScenario {
  /** `get/12-hour/carries` */
  readonly name: string;
  readonly call: CallName;
  readonly hours24: boolean;
  readonly setUps: readonly SetUp[];
  /** Whether each is swept across its carry, or runs once far from it. */
  readonly swept: boolean;
  /** What differs between set-ups that run once. */
  readonly varies?: 'hour' | 'date';
}

const at = (text: string): number => secondsOfText(text)!;

/** The last second before each. The century changes every digit, so it comes first and runs on every chip. */
const CARRIES = [
  '99-12-31 23:59:59',
  '24-06-15 13:30:24',
  '24-06-15 13:30:29',
  '24-06-15 13:34:59',
  '24-06-15 09:59:59',
  '24-06-15 11:59:59',
  '24-06-15 12:59:59',
  '24-06-19 23:59:59',
  '23-01-31 23:59:59',
  '24-02-29 23:59:59',
  '19-12-31 23:59:59',
].map(at);
/** Ends an hour, so that an interrupt of any period is pending in the second after it. */
const END_OF_AN_HOUR = at('24-06-15 12:59:59');
const ORDINARY = at('24-06-15 13:30:00');
/** What the chip holds before a `set` that is far from a carry. */
const EARLIER = at('87-10-26 21:47:38');

/** Minutes and seconds that differ from one trial to the next. */
const within = (index: number): number => 60 * ((index * 17 + 8) % 60) + ((index * 23 + 15) % 60);

const EVERY_HOUR = Array.from({ length: 24 }, (_, hour) => at('24-06-15 00:00:00') + hour * 3600 + within(hour));

function dates(): number[] {
  const noon = (year: number, month: number): number =>
    secondsOf({ year, month, day: 1, hour: 10, minute: 0, second: 0 })!;
  const monthEnds = Array.from({ length: 12 }, (_, i) => noon(i < 11 ? 23 : 24, ((i + 1) % 12) + 1) - SECONDS_IN_A_DAY);
  const leapDays = [0, 24, 96].map((year) => noon(year, 3) - SECONDS_IN_A_DAY);
  const decades = [0, 9, 10, 37, 41, 52, 69, 70, 85, 99].map((year, i) => noon(year, 1 + i) + 3 * i * SECONDS_IN_A_DAY);
  return [...monthEnds, ...leapDays, ...decades].map((seconds, i) => seconds + within(i));
}

function scenariosOf(
  name: CallName,
  hours24: boolean,
  chips: readonly LegalChip[],
  cpus: readonly Cpu[],
): HostScenario[] {
  const callFor = (seconds: number): Call => (name === 'set' ? { name, time: timeAt(seconds) } : { name });
  const scenario = (
    subject: string,
    setUps: SetUp[],
    swept: boolean,
    varies?: HostScenario['varies'],
  ): HostScenario => ({
    name: `${name}/${hours24 ? 24 : 12}-hour/${subject}`,
    ...{ call: name, hours24, setUps, swept, varies },
  });
  const onEachCpu = (setUp: Omit<SetUp, 'cpu' | 'hours24'>): SetUp[] => cpus.map((cpu) => ({ ...setUp, cpu, hours24 }));
  const once = (times: readonly number[]): SetUp[] =>
    times.map((seconds, i) => ({
      ...{ call: callFor(seconds), second: name === 'set' ? EARLIER : seconds, hours24 },
      ...{ chip: chips[0], cpu: cpus[i % cpus.length] },
    }));

  // A time to set that ends in nines shows a carry which falls among its digits.
  const century = chips.flatMap((chip) => onEachCpu({ call: callFor(CARRIES.at(-1)!), second: CARRIES[0], chip }));
  const others = CARRIES.slice(1).flatMap((second, i) =>
    cpus.map((cpu, j): SetUp => {
      const chip = chips[(i + j + Number(hours24)) % chips.length];
      return { call: callFor(i === 0 ? ORDINARY : CARRIES[i]), second, chip, cpu, hours24, isFurtherCarry: true };
    }),
  );
  const special = { call: callFor(ORDINARY), second: END_OF_AN_HOUR + 1, chip: chips[0] };
  return [
    scenario('hours', once(EVERY_HOUR), false, 'hour'),
    scenario('dates', once(dates()), false, 'date'),
    scenario('carries', [...century, ...others], true),
    scenario('interrupt-pending', onEachCpu({ ...special, condition: 'interrupt-pending' }), true),
    scenario('oscillator-stopped', onEachCpu({ ...special, condition: 'oscillator-stopped' }), false),
  ];
}

/** In the order in which they run: what fails far from a carry is found before what fails near one. */
export function planScenarios(
  chips: readonly LegalChip[],
  cpus: readonly Cpu[],
  only: readonly string[] = [],
): HostScenario[] {
  const all = (['init', 'get', 'set'] as const).flatMap((call) =>
    [true, false].flatMap((hours24) => scenariosOf(call, hours24, chips, cpus)),
  );
  const matchers = only.map((glob) => {
    const matches = glob === '' ? () => false : globMatcher(glob);
    const selects = ({ name }: HostScenario): boolean => [name, ...name.split('/')].some((text) => matches(text));
    if (all.some(selects)) return selects;
    const names = all.map(({ name }) => name);
    throw new InputError(`--only "${glob}" matches no scenario${didYouMean(glob, names)}`);
  });
  return all.filter((it) => matchers.length === 0 || matchers.some((selects) => selects(it)));
}
