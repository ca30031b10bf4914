// A wrong time is put down to its lowest wrong field: the higher ones only follow.
import { allX, highBits, type Logic, toNibbleText } from '../../../model/kernel/logic';
import * as R from '../../../model/parts/registers';
import { formatClockTime, parseClockTime } from '../../bfm/clock-time';
import { expectedOf } from '../../bench/bench';
import type { Feature } from '../../verdict/features';
import { EVERYTHING, type Evidence, type Field, FIELDS, fieldsOf, type Reading } from './reading';

const COUNTING = /^(CNT-|CAL-|HOUR-[134])/;
/** With this many fields wrong, it is the bus that is at fault. */
const MOST_FIELDS_ON_THEIR_OWN = 2;
/** Sooner after the clock was set, the rate cannot have made the seconds wrong. */
const LONG_NS = 50e6;

const SUBJECTS_OF_FIELD: Readonly<Record<Field, readonly string[]>> = {
  seconds: [],
  minutes: ['minutes', 'seconds'],
  hours: ['hours'],
  days: ['days', 'month-ends', 'february'],
  months: ['months'],
  years: ['years'],
  weekday: ['weekday'],
};

/** The BCD value of a field, without PM. */
function valueOf(digits: readonly number[], field: Field): number {
  const units = 2 * FIELDS.indexOf(field);
  const digit = (address: number): number => highBits(digits[address] ?? 0) & (R.COUNTING_BITS[address] ?? 0);
  return ((digit(units + 1) & (field === 'hours' ? ~R.PM : 0xf)) << 4) | digit(units);
}

const timeOfDay = (time: string): string => /\S+:\S+( [AP]M)?/.exec(time)?.[0] ?? time;

function changeText(from: string, seen: string, field: Field): [before: string, after: string] {
  const part = (time: string): string =>
    FIELDS.indexOf(field) <= 2 ? timeOfDay(time) : field === 'weekday' ? `W=${time.at(-1)}` : time.split(' ')[0];
  return [part(from), part(seen)];
}

export function readStorage({ requirement, miss, wrong, share }: Evidence): Reading {
  const fields = fieldsOf(miss.everWrong.keys());
  const names = [...miss.everWrong.keys()].sort((a, b) => a - b).map((address) => R.REGISTER_NAMES[address]);
  const isDead = names.length > R.DIGIT_COUNT / 2 && share > 0.5;
  const spoils = [...fields.map((field) => `stored-${field}`), fields.length > MOST_FIELDS_ON_THEIR_OWN && EVERYTHING];
  if (requirement !== 'REG-1') return { spoils };
  if (isDead) {
    const hint = "If there is a DUT file, first check its reset, its clock, and each pin's port and polarity.";
    return { spoils, title: 'The digits do not read back as written', hint, reliesOn: ['drive'] };
  }
  const [address] = wrong.keys();
  const at = miss.step.kind === 'read' ? address - miss.step.address : 0;
  const digit = (values: readonly Logic[]): string => toNibbleText(values[at] & allX(R.COUNTING_BITS[address] ?? 0xf));
  return {
    spoils,
    title: `${R.REGISTER_NAMES[address]}=${digit(expectedOf(miss.step))} reads back as ${digit(miss.values)}`,
    hint: names.length > 1 ? `Some value does not read back in each of ${names.join(', ')}.` : undefined,
  };
}

function daySubject(requirement: string, from: readonly number[]): string {
  if (requirement === 'CAL-7') return 'overlong-months';
  if (valueOf(from, 'days') < 0x28) return 'days';
  return valueOf(from, 'months') === 2 ? 'february' : 'month-ends';
}

/** One faulty incrementer that several counters share is wrong in the same way in each. */
function stepSignature(from: number, expected: number, seen: number): string | false {
  const isNine = (from & 0xf) === 9;
  return expected === from + (isNine ? 7 : 1) && seen !== from && `step-${isNine ? '9' : 'n'}${seen - from}`;
}

function readCarry({ scenario, requirement, miss, share }: Evidence, field: Field, time: string): Reading {
  const { digits: from, hours24 } = parseClockTime(time);
  const [before, after] = changeText(time, formatClockTime(miss.values, hours24), field);
  const [was, expected, seen] = [from, expectedOf(miss.step), miss.values].map((digits) => valueOf(digits, field));
  const level = FIELDS.indexOf(field);
  const endsDay = /^(23:59:\d\d|11:59:\d\d PM)/.test(timeOfDay(time));
  const signature = stepSignature(was, expected, seen);
  const isTwelve = !hours24 && (field === 'hours' || (field === 'days' && /^hours|12-hour/.test(scenario)));
  const lacks: Feature[] = [];
  if (isTwelve && field === 'hours' && was === 0x12 && seen === 0x13) lacks.push('12-hour');
  if (requirement === 'CAL-5' && share > 0.5 && before.endsWith('02-28') && after.endsWith('03-01'))
    lacks.push('leap-year');
  const dateStands = `The date does not step after ${timeOfDay(time)}`;
  return {
    subject: isTwelve ? '12-hour' : field === 'days' ? daySubject(requirement, from) : field,
    title:
      level > 2 && before === after
        ? dateStands
        : level > 2 && !endsDay
          ? `After ${timeOfDay(time)}, ${before} becomes ${after}`
          : `${before} ${before === after ? 'stays' : 'becomes'} ${after}`,
    spoils: [
      signature,
      requirement,
      level <= 1 && valueOf(from, 'seconds') === 0x59 && 'minute-carry',
      level <= 2 && valueOf(from, 'minutes') === 0x59 && (level < 2 || seen === was) && 'hour-carry',
      endsDay && hours24 && (level <= 2 || before === after) && 'midnight',
      field === 'hours' && was <= 0x12 && 'morning',
    ],
    reliesOn: [
      signature,
      field === 'seconds' && 'rate',
      isTwelve && endsDay && 'midnight',
      ...(isTwelve && level > 2 ? SUBJECTS_OF_FIELD.days : []),
    ],
    lacks,
  };
}

function readWeekday({ miss, history }: Evidence): Reading {
  const [was, seen] = [history.written[R.W], highBits(miss.values[0]) & R.COUNTING_BITS[R.W]];
  return was === seen
    ? { title: `W stays ${was} at midnight`, reliesOn: ['rate', 'midnight'], lacks: ['weekday'] }
    : { title: `W=${was} becomes ${seen} at midnight`, reliesOn: ['rate'] };
}

/** Whether the chip has just counted on, as if the control bit that the requirement is about did nothing. */
function ignoredFeature({ requirement, scenario, miss, history }: Evidence): Feature[] {
  const steps = valueOf(miss.values, 'seconds') - valueOf(history.written, 'seconds');
  if (requirement === 'HOLD-1' && scenario === 'hold/one-carry-is-kept' && steps === 2) return ['hold'];
  if (scenario === 'stop/halts-the-clock' && steps === 1) return ['stop'];
  if (scenario === 'reset/holds-the-clock' && steps === 1) return ['reset'];
  return scenario === 'reset/zeroes-the-seconds' && steps === 0 ? ['reset'] : [];
}

function readAdjustment({ miss, requirement }: Evidence, field: Field, time: string): Reading {
  const { digits: from, hours24 } = parseClockTime(time);
  const seen = formatClockTime(miss.values, hours24);
  const isDate = FIELDS.indexOf(field) > 2;
  const [before, after] = isDate ? [time, seen] : changeText(time, seen, field);
  return {
    // With the time of day right, ADJ itself works, and must not block the other checks of ADJ.
    ...(isDate && { subject: field === 'days' ? daySubject(requirement, from) : field }),
    title: `ADJ turns ${before} into ${after}`,
    lacks: seen === time ? ['adjust'] : [],
  };
}

/** Reads a failed check of the digits. */
export function readTime(evidence: Evidence): Reading {
  const { requirement, miss, wrong, history } = evidence;
  const [field] = fieldsOf(wrong.keys());
  const { from } = miss;
  const isCounting = COUNTING.test(requirement);
  const own =
    requirement === 'CAL-8'
      ? readWeekday(evidence)
      : from === undefined
        ? { lacks: ignoredFeature(evidence) }
        : isCounting
          ? readCarry(evidence, field, from)
          : requirement.startsWith('ADJ')
            ? readAdjustment(evidence, field, from)
            : {};
  const hasRun = history.sinceSetNs > LONG_NS;
  // A check of one carry tells by itself which counter went wrong.
  const hasCounted =
    (!isCounting || from === undefined) && (hasRun || history.used.has('adjust') || history.used.has('hold'));
  const isTwelve = !(history.written[R.CF] & R.HOURS_24);
  return {
    ...own,
    spoils: [...(own.spoils ?? []), requirement === 'RESET-3' && `stored-${field}`],
    reliesOn: [
      ...(own.reliesOn ?? []),
      'reading',
      'destructive-read',
      `stored-${field}`,
      ...(field === 'days' ? ['stored-months', 'stored-years'] : []),
      ...(hasCounted ? SUBJECTS_OF_FIELD[field] : []),
      hasCounted && FIELDS.indexOf(field) > 2 && 'midnight',
      !isCounting && isTwelve && FIELDS.indexOf(field) >= 2 && '12-hour',
      hasRun && (field === 'seconds' || !isCounting) && 'rate',
      hasRun && field === 'seconds' && !isCounting && 'accuracy',
      hasRun && field === 'seconds' && history.written[R.S1] + history.written[R.S10] > 0 && 'seconds',
    ],
  };
}
