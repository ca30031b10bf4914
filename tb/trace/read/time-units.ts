import { InputError } from '../../../model/input-error';
import { type Instant, NS_PER_SECOND } from '../../../model/kernel/time';
import { MAX_YEARS } from './limits';
import type { TraceOptions } from './trace';

// Times that a file gives as text are worked out in attoseconds, which hold every unit in use exactly.
export const AS_PER_PS = 10n ** 6n;
export const AS_PER_NS = 10n ** 9n;
export const AS_PER_SECOND = 10n ** 18n;
export const LATEST_AS = BigInt(MAX_YEARS) * 366n * 86_400n * AS_PER_SECOND;

const SECOND_EXPONENTS: Readonly<Record<string, number>> = { '': 18, m: 15, u: 12, n: 9, p: 6, f: 3, a: 0 };
const HERTZ_EXPONENTS: Readonly<Record<string, number>> = { '': 0, k: 3, m: 6, g: 9, t: 12 };
const SPELLED_PREFIXES = /^(?:(m)illi|(n)ano|(p)ico|(f)emto|(a)tto)/;

/** `text` times ten to the `exponent`, cut to a whole number; nothing if it is not a decimal number. */
export function scaleDecimal(text: string, exponent: number): bigint | undefined {
  const match = /^([+-]?)(\d{0,40})(?:[.,](\d{0,40}))?(?:e([+-]?\d{1,3}))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  if (whole + fraction === '') return undefined;
  const shift = exponent + Number(power) - fraction.length;
  const digits = shift >= 0 ? whole + fraction + '0'.repeat(shift) : (whole + fraction).slice(0, shift);
  return BigInt(`${sign}0${digits}`);
}

/** The power of ten that turns `us` or `microseconds` into attoseconds. */
export function unitExponent(unit: string): number | undefined {
  const short = unit
    .toLowerCase()
    .replace(/^(micro|µ|μ)/, 'u')
    .replace(SPELLED_PREFIXES, '$1$2$3$4$5');
  const match = /^([munpfa]?)s(?:ec(?:ond)?s?)?$/.exec(short);
  return match ? SECOND_EXPONENTS[match[1]] : undefined;
}

/** `244 ns` or `0.1ps` in attoseconds; nothing unless it is above zero. */
export function parsePeriod(text: string): bigint | undefined {
  const [, number, unit] = /^([\d.]+) ?(\p{L}+)$/u.exec(text.trim()) ?? [];
  const exponent = unit === undefined ? undefined : unitExponent(unit);
  return (exponent !== undefined && scaleDecimal(number, exponent)) || undefined;
}

/** `24 MHz` or `500 MS/s` in hertz; nothing unless it is above zero. */
export function parseRate(text: string): bigint | undefined {
  const [, number, prefix] = /^([\d.]+) ?([kmgt]?)(?:hz|sa?\/s|sps)$/.exec(text.trim().toLowerCase()) ?? [];
  return (number !== undefined && scaleDecimal(number, HERTZ_EXPONENTS[prefix])) || undefined;
}

/** The sample rate in one of the lines that sigrok puts at the top of its files. */
export function statedRate(line: string): bigint | undefined {
  const match = /(?:channels at|sample ?rate ?:) ?([\d.]+) ?([kmgt]?hz)?/i.exec(line);
  return match ? parseRate(match[1] + (match[2] ?? 'Hz')) : undefined;
}

export const nsOf = (attoseconds: bigint): number => Number(attoseconds) / Number(AS_PER_NS);

export const periodNsOf = (rate?: bigint): number | undefined => (rate ? 1e9 / Number(rate) : undefined);

/** Scripts print times with floating-point noise, which must not break a limit that was just met. */
export function toNearestPs(attoseconds: bigint): bigint {
  const half = attoseconds < 0n ? -AS_PER_PS / 2n : AS_PER_PS / 2n;
  return ((attoseconds + half) / AS_PER_PS) * AS_PER_PS;
}

/** Turns a sample's number into attoseconds, for a file that counts samples. `rate` is the one that it states. */
export function sampleClock(name: string, options: TraceOptions, rate?: bigint): (sample: bigint) => bigint {
  if (rate && !options.timeStepAs) return (sample) => (sample * AS_PER_SECOND) / rate;
  const periodAs = options.timeStepAs ?? options.samplePeriodAs;
  if (periodAs) return (sample) => sample * periodAs;
  throw new InputError(
    `${name}: counts samples and states no sample rate; give the rate, as in --resolution 24MHz, or a sample's length, as in --time-step 20ns`,
  );
}

/**
 * On this grid a fraction survives being added to any nanosecond of a second. Without it, 120.1 less 0.1
 * could come out just under 120 and break a limit that was met.
 */
const FRACTION_GRID = 2 ** 22;

export function onGrid(fractionOfNs: number): number {
  return Math.floor(fractionOfNs * FRACTION_GRID) / FRACTION_GRID;
}

export function setAttoseconds(time: Instant, attoseconds: bigint): Instant {
  const withinSecond = attoseconds % AS_PER_SECOND;
  time.s = Number(attoseconds / AS_PER_SECOND);
  time.ns = Number(withinSecond / AS_PER_NS) + onGrid(Number(withinSecond % AS_PER_NS) / NS_PER_SECOND);
  return time;
}
