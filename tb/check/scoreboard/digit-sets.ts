// Calendar arithmetic on partly known digits. It shares nothing with the model's calendar, so each checks the other.
import {
  COUNTING_BITS,
  D1,
  D10,
  H1,
  H10,
  MI1,
  MI10,
  MO1,
  MO10,
  PM,
  S1,
  S10,
  W,
  Y1,
  Y10,
} from '../../../model/parts/registers';
import { below, highest, lowest, members, only, type ValueSet } from './value-set';

/** What each of S1 to W may hold. */
export type Digits = ValueSet[];

export const ANYTHING: readonly ValueSet[] = COUNTING_BITS.map((bits) => below(bits + 1));

/** How many carries there may be. */
export interface Count {
  readonly min: number;
  readonly max: number;
}
const NONE: Count = { min: 0, max: 0 };

/** Unset means unknown. */
export interface CountingRules {
  hours24: boolean | undefined;
  /** With an unknown mode: whether the hours can be taken to suit it, because the host has not written them. */
  hoursSuitMode: boolean;
  dateCounts: boolean | undefined;
  readonly overlongMonthEnds: boolean;
}

export interface Carries {
  readonly minutes: Count;
  readonly hours: Count;
}

const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_IN_A_CENTURY = 36_525;
const WIDEST_DAY_RANGE = 400;

/** Every value of a two-digit field; NaN stands for one with a digit above 9. */
function fieldValues(digits: Digits, units: number): number[] {
  const values: number[] = [];
  const unitValues = members(digits[units]);
  for (const tens of members(digits[units + 1])) {
    for (const unit of unitValues) values.push(unit > 9 || tens > 9 ? NaN : tens * 10 + unit);
  }
  return values;
}

function setField(digits: Digits, units: number, values: readonly number[]): void {
  digits[units] = values.reduce((set, value) => set | only(value % 10), 0);
  digits[units + 1] = values.reduce((set, value) => set | only(Math.floor(value / 10)), 0);
}

function forget(digits: Digits, first: number, last: number): void {
  for (let address = first; address <= last; address++) digits[address] = ANYTHING[address];
}

/** As the register pair reads in decimal, so PM adds 40. NaN if it is no hour of that mode. */
function hourOfDay(field: number, hours24: boolean): number {
  if (hours24) return field < 24 ? field : NaN;
  const hour = field % (PM * 10);
  return hour >= 1 && hour <= 12 ? (hour % 12) + (field >= PM * 10 ? 12 : 0) : NaN;
}

const hourField = (hour: number, hours24: boolean): number =>
  hours24 ? hour : (hour % 12 || 12) + (hour >= 12 ? PM * 10 : 0);

const modesOf = (rules: CountingRules): boolean[] => (rules.hours24 === undefined ? [true, false] : [rules.hours24]);

function monthLengths(digits: Digits): number[] {
  const lengths = new Set<number>();
  for (const month of fieldValues(digits, MO1)) {
    if (month !== 2) lengths.add(MONTH_DAYS[month - 1] ?? NaN);
    else for (const year of fieldValues(digits, Y1)) lengths.add(Number.isNaN(year) ? NaN : year % 4 === 0 ? 29 : 28);
  }
  return [...lengths];
}

/** The units registers of the fields that cannot hold a possible value, and W. */
export function impossibleFields(digits: Digits, rules: CountingRules): number[] {
  const lacks = (address: number, modulus: number): boolean => (digits[address] & below(modulus)) === 0;
  const fields: number[] = [];
  if (lacks(S1, 10) || lacks(S10, 6)) fields.push(S1);
  if (lacks(MI1, 10) || lacks(MI10, 6)) fields.push(MI1);
  if (digits[H1] !== ANYTHING[H1] || digits[H10] !== ANYTHING[H10]) {
    if (!fieldValues(digits, H1).some((field) => modesOf(rules).some((mode) => hourOfDay(field, mode) >= 0)))
      fields.push(H1);
  }
  if (rules.dateCounts !== false && (digits[D1] !== ANYTHING[D1] || digits[D10] !== ANYTHING[D10])) {
    const days = fieldValues(digits, D1).filter((day) => day >= 1 && day <= 31);
    const overlong = (day: number): boolean =>
      day > 28 && !rules.overlongMonthEnds && monthLengths(digits).every((length) => day > length);
    if (days.every(overlong)) fields.push(D1);
  }
  if (rules.dateCounts !== false && !fieldValues(digits, MO1).some((month) => month >= 1 && month <= 12))
    fields.push(MO1);
  if (rules.dateCounts !== false && (lacks(Y1, 10) || lacks(Y10, 10))) fields.push(Y1);
  if (lacks(W, 7)) fields.push(W);
  return fields;
}

function addToDigit(digits: Digits, address: number, modulus: number, count: Count): Count {
  if (count.max === 0) return NONE;
  const set = digits[address];
  if (set > below(modulus)) {
    digits[address] = ANYTHING[address];
    return { min: 0, max: Math.ceil(count.max / modulus) };
  }
  let result = 0;
  for (let step = count.min; step <= Math.min(count.max, count.min + modulus); step++) {
    const shifted = set << (step % modulus);
    result |= (shifted | (shifted >> modulus)) & below(modulus);
  }
  digits[address] = result;
  return {
    min: Math.floor((lowest(set) + count.min) / modulus),
    max: Math.floor((highest(set) + count.max) / modulus),
  };
}

function addHours(digits: Digits, count: Count, rules: CountingRules): Count {
  if (count.max === 0) return NONE;
  const fields: number[] = [];
  const hours: number[] = [];
  for (const field of digits[H1] === ANYTHING[H1] ? [NaN] : fieldValues(digits, H1)) {
    const modes = modesOf(rules).filter((mode) => hourOfDay(field, mode) >= 0);
    if (modes.length < (rules.hoursSuitMode ? 1 : modesOf(rules).length)) {
      forget(digits, H1, H10);
      return { min: 0, max: Math.ceil(count.max / 12) };
    }
    for (const mode of modes) {
      const hour = hourOfDay(field, mode);
      hours.push(hour);
      for (let step = count.min; step <= Math.min(count.max, count.min + 24); step++)
        fields.push(hourField((hour + step) % 24, mode));
    }
  }
  setField(digits, H1, fields);
  return {
    min: Math.floor((Math.min(...hours) + count.min) / 24),
    max: Math.floor((Math.max(...hours) + count.max) / 24),
  };
}

function nextDay(digits: Digits, rules: CountingRules): void {
  if (digits[D1] === ANYTHING[D1]) {
    forget(digits, D1, D10);
    return nextMonth(digits, false);
  }
  const days = fieldValues(digits, D1);
  const lengths = days.every((day) => day < 28) ? [31] : monthLengths(digits);
  const next = days.flatMap((day) =>
    lengths.map((length) => {
      const possible = day >= 1 && day <= (rules.overlongMonthEnds ? 31 : length) && length > 0;
      return !possible ? NaN : day >= length ? 1 : day + 1;
    }),
  );
  const undefinedDay = next.some(Number.isNaN);
  if (undefinedDay) forget(digits, D1, D10);
  else setField(digits, D1, next);
  if (undefinedDay || next.includes(1)) nextMonth(digits, !undefinedDay && next.every((day) => day === 1));
}

function nextMonth(digits: Digits, surely: boolean): void {
  const months = digits[MO1] === ANYTHING[MO1] ? [NaN] : fieldValues(digits, MO1);
  const possible = months.every((month) => month >= 1 && month <= 12);
  if (possible) setField(digits, MO1, [...months.map((month) => (month % 12) + 1), ...(surely ? [] : months)]);
  else forget(digits, MO1, MO10);
  const years = {
    min: Number(surely && months.every((month) => month === 12)),
    max: Number(!possible || months.includes(12)),
  };
  addToDigit(digits, Y10, 10, addToDigit(digits, Y1, 10, years));
}

function addDays(digits: Digits, count: Count, rules: CountingRules): void {
  if (count.max === 0) return;
  addToDigit(digits, W, 7, count);
  if (rules.dateCounts === false) return;
  const date = digits.slice();
  if (rules.dateCounts) digits.fill(0, D1, Y10 + 1);
  const first = count.min === 0 ? 0 : 1 + ((count.min - 1) % DAYS_IN_A_CENTURY);
  if (count.max - count.min > WIDEST_DAY_RANGE) return forget(digits, D1, Y10);
  for (let day = 0; day <= first + count.max - count.min; day++) {
    const lost = date[D1] === ANYTHING[D1];
    // Once the day is unknown, one more step costs as much as it tells.
    if (lost && day > 1) return forget(digits, D1, Y10);
    if (day > 0) nextDay(date, rules);
    // Every month has 28 days, so from a 1st the next 27 need no look.
    if (day + 27 <= first && date[D1] === only(1) && date[D10] === only(0) && day > 0) {
      setField(date, D1, [28]);
      day += 27;
    }
    if (day >= first) for (let address = D1; address <= Y10; address++) digits[address] |= date[address];
  }
}

function addMinutes(digits: Digits, minutes: Count, rules: CountingRules, impossible: readonly number[]): Carries {
  // An impossible field may do anything at any step, and carry out of turn.
  const wild = (units: number, count: Count): Count => {
    if (!impossible.includes(units)) return count;
    forget(digits, units, Math.min(units + 1, W));
    return { min: 0, max: Math.max(count.max, 1) };
  };
  const hours = addToDigit(digits, MI10, 6, addToDigit(digits, MI1, 10, wild(MI1, minutes)));
  const days = addHours(digits, wild(H1, hours), rules);
  addDays(digits, wild(D1, days), rules);
  if (impossible.includes(MO1)) forget(digits, MO1, Y10);
  wild(Y1, NONE);
  wild(W, NONE);
  return { minutes, hours };
}

export function addSeconds(digits: Digits, seconds: Count, rules: CountingRules): Carries {
  if (digits.every((set, address) => set === ANYTHING[address]))
    return { minutes: { min: 0, max: seconds.max }, hours: { min: 0, max: seconds.max } };
  const impossible = impossibleFields(digits, rules);
  if (impossible.includes(S1)) forget(digits, S1, S10);
  return addMinutes(digits, addToDigit(digits, S10, 6, addToDigit(digits, S1, 10, seconds)), rules, impossible);
}

/** The 30-second adjustment. */
export function roundToMinute(digits: Digits, rules: CountingRules): Carries {
  const impossible = impossibleFields(digits, rules);
  const seconds = fieldValues(digits, S1);
  const minutes = { min: Number(seconds.every((s) => s >= 30 && s < 60)), max: Number(!seconds.every((s) => s < 30)) };
  digits[S1] = digits[S10] = only(0);
  return addMinutes(digits, minutes, rules, impossible);
}
