import { type Logic, unknownBits } from '../../model/kernel/logic';
import { COUNTING_BITS, D1, H1, H10, MI1, MO1, PM, S1, W, Y1 } from '../../model/parts/registers';

/** The year has two digits, months and days count from 1, and the hour is from 0 to 23 in either mode of the chip. */
export interface CalendarTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export interface TimeToSet extends CalendarTime {
  /** From 0 for Sunday to 6. */
  readonly weekday: number;
}

export const SECONDS_IN_A_DAY = 86_400;
const SECONDS_IN_A_CENTURY = 36_525 * SECONDS_IN_A_DAY;
/** The years 2000 to 2099 have the chip's leap years. */
const EPOCH_MS = Date.UTC(2000, 0);
/** As in most drivers, the years from this one on are in the twentieth century. */
const PIVOT_YEAR = 70;

const wrapped = (seconds: number): number =>
  ((seconds % SECONDS_IN_A_CENTURY) + SECONDS_IN_A_CENTURY) % SECONDS_IN_A_CENTURY;

/** The shorter way round the century; negative if `to` is earlier. */
export const secondsBetween = (from: number, to: number): number =>
  wrapped(to - from + SECONDS_IN_A_CENTURY / 2) - SECONDS_IN_A_CENTURY / 2;

/** `24-06-15 13:30:00` */
export function timeText({ year, month, day, hour, minute, second }: CalendarTime): string {
  const pairs = (...values: number[]): string[] => values.map((value) => String(value).padStart(2, '0'));
  return `${pairs(year, month, day).join('-')} ${pairs(hour, minute, second).join(':')}`;
}

/** For a value from a user's JavaScript. */
export const isCalendarTime = (value: unknown): value is CalendarTime =>
  ['year', 'month', 'day', 'hour', 'minute', 'second'].every((field) => typeof Object(value)[field] === 'number');

/** From the seconds since 00-01-01 00:00:00. */
export function timeAt(seconds: number): TimeToSet {
  const date = new Date(EPOCH_MS + 1000 * wrapped(seconds));
  const [year, month, day] = [date.getUTCFullYear() - 2000, date.getUTCMonth() + 1, date.getUTCDate()];
  const weekday = new Date(Date.UTC(year + (year < PIVOT_YEAR ? 2000 : 1900), month - 1, day)).getUTCDay();
  const [hour, minute, second] = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return { year, month, day, hour, minute, second, weekday };
}

/** The inverse of {@link timeAt}; nothing for a time that cannot be. */
export function secondsOf(time: CalendarTime): number | undefined {
  const { year, month, day, hour, minute, second } = time;
  const seconds = (Date.UTC(2000 + year, month - 1, day, hour, minute, second) - EPOCH_MS) / 1000;
  return timeText(timeAt(seconds)) === timeText(time) && !Number.isNaN(seconds) ? seconds : undefined;
}

/** Likewise from a {@link timeText}. */
export function secondsOfText(text: string): number | undefined {
  const fields = /^(\d+)-(\d+)-(\d+) (\d+):(\d+):(\d+)$/.exec(text);
  if (!fields) return undefined;
  const [year, month, day, hour, minute, second] = fields.slice(1).map(Number);
  return secondsOf({ year, month, day, hour, minute, second });
}

/** S1 to W. */
export function digitsOf(time: TimeToSet, hours24: boolean): number[] {
  const hour = hours24 ? time.hour : time.hour % 12 || 12;
  const pairs = [time.second, time.minute, hour, time.day, time.month, time.year];
  const digits = [...pairs.flatMap((value) => [value % 10, Math.floor(value / 10)]), time.weekday];
  if (!hours24 && time.hour >= 12) digits[H10] |= PM;
  return digits;
}

/** The time in S1 to Y10; nothing if a digit is undefined or the time cannot be. */
export function secondsOfDigits(registers: readonly Logic[], hours24: boolean): number | undefined {
  const digit = (address: number): number => {
    const bits = COUNTING_BITS[address] & ~(address === H10 ? PM : 0);
    return unknownBits(registers[address]) & bits || (registers[address] & bits) > 9 ? NaN : registers[address] & bits;
  };
  const [second, minute, shown, day, month, year] = [S1, MI1, H1, D1, MO1, Y1].map(
    (units) => digit(units) + 10 * digit(units + 1),
  );
  if (!hours24 && (shown < 1 || shown > 12)) return undefined;
  const hour = hours24 ? shown : (shown % 12) + (registers[H10] & PM ? 12 : 0);
  return secondsOf({ year, month, day, hour, minute, second });
}

export const weekdayOfDigits = (registers: readonly Logic[]): number | undefined =>
  unknownBits(registers[W]) & COUNTING_BITS[W] ? undefined : registers[W] & COUNTING_BITS[W];
