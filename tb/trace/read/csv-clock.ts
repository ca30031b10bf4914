import { InputError } from '../../../model/input-error';
import { isSignalTap } from './csv-dialects';
import type { CsvLayout } from './csv-layout';
import { quote } from './quote';
import {
  AS_PER_NS,
  AS_PER_SECOND,
  nsOf,
  periodNsOf,
  sampleClock,
  scaleDecimal,
  toNearestPs,
  unitExponent,
} from './time-units';
import type { TraceOptions } from './trace';

export interface CsvClock {
  /** A row's time in attoseconds, from its time cell and its number; nothing if the cell is not a time. */
  timeOf(cell: string, row: number): bigint | undefined;
  /** Where the table or `timeStepAs` states it. */
  readonly samplePeriodNs?: number;
  /** The times are made from sample numbers, so they have no grid to tell. */
  readonly countsSamples?: true;
}

const WITH_UNIT = /^(.*\d\.?)\s*(\p{L}+)$/u;

/** Saleae's ISO 8601 form, whose fraction is finer than `Date` holds. */
function wallClock(cell: string): bigint | undefined {
  const [, whole, fraction = '.0', zone = 'Z'] = /^([\d-]{10}T[\d:]{8})(\.\d+)?(Z|[+-][\d:]{5})?$/i.exec(cell) ?? [];
  const ms = Date.parse(whole + zone);
  return Number.isNaN(ms) ? undefined : BigInt(ms / 1000) * AS_PER_SECOND + (scaleDecimal(fraction, 18) ?? 0n);
}

/**
 * Sigrok counts in the largest of s, ms, us and ns that resolves one sample, whether the heading says so or not.
 * Up to 0.5 it adds a rounded period for each row, from the first on, so 24 MHz comes out 1.6% fast.
 */
function sigrokSampleNumber(rate: bigint, firstCell: string): (ticks: bigint) => bigint {
  let ticksPerSecond = 1n;
  while (ticksPerSecond < rate) ticksPerSecond *= 1000n;
  const roundedPeriod = ticksPerSecond / rate;
  if (firstCell === String(roundedPeriod)) return (ticks) => ticks / roundedPeriod - 1n;
  return (ticks) => (ticks * rate + ticksPerSecond - 1n) / ticksPerSecond;
}

/** When sigrok 0.5 converts a file, every time that it writes is 0. */
function hasEmptyTimes(name: string, { fromSigrok, timeColumn, values }: CsvLayout): boolean {
  if (!fromSigrok || values.length < 2 || values.some(({ cells }) => cells[timeColumn] !== '0')) return false;
  const hasRepeats = values.some(({ cells }, row) => row > 0 && cells.join() === values[row - 1].cells.join());
  if (hasRepeats) return true;
  throw new InputError(`${name}: every time is 0 and repeated rows seem to be left out; export it without dedup`);
}

/** A cell's own unit, as in `-1.5 us`, comes before the heading's. */
function readTime(cell: string, headingExponent?: number): bigint | undefined {
  const plain = headingExponent === undefined ? undefined : scaleDecimal(cell, headingExponent);
  if (plain !== undefined) return toNearestPs(plain);
  const [, number, unit = ''] = WITH_UNIT.exec(cell) ?? [];
  const exponent = unitExponent(unit);
  return exponent === undefined ? undefined : readTime(number, exponent);
}

export function clockFor(name: string, layout: CsvLayout, options: TraceOptions): CsvClock {
  const { timeHeading, timeColumn, sampleRate, values } = layout;
  const { timeStepAs } = options;
  const statedNs = periodNsOf(sampleRate);
  const counting = (sampleOf: CsvClock['timeOf']): CsvClock => {
    const timeOfSample = sampleClock(name, options, sampleRate);
    return {
      countsSamples: true,
      samplePeriodNs: timeStepAs ? nsOf(timeStepAs) : statedNs,
      timeOf(cell, row) {
        const sample = sampleOf(cell, row);
        return sample === undefined ? undefined : toNearestPs(timeOfSample(sample));
      },
    };
  };
  const byCount = (toSample: (count: bigint) => bigint): CsvClock =>
    counting((cell) => (/^-?\d{1,30}$/.test(cell) ? toSample(BigInt(cell)) : undefined));
  const timed = (timeOf: CsvClock['timeOf']): CsvClock => ({ timeOf, samplePeriodNs: statedNs });

  if (timeHeading === undefined || hasEmptyTimes(name, layout)) return counting((_, row) => BigInt(row));
  const firstCell = values[0].cells[timeColumn];
  if (layout.fromSigrok && sampleRate && /^\d+$/.test(firstCell)) {
    return byCount(sigrokSampleNumber(sampleRate, firstCell));
  }
  if (/^sample/i.test(timeHeading) && !/time/i.test(timeHeading)) return byCount((sample) => sample);
  if (wallClock(firstCell) !== undefined) return timed(wallClock);

  const unit = timeHeading.replace(/^(?:sample.?)?(?:timestamp|time(?: unit)?|t)(?![a-z])|[\s_:[\]()]/gi, '');
  const hasFractions = values.some(({ cells }) => /^-?\d*[.,e]/i.test(cells[timeColumn]));
  const exponent = unitExponent(unit === '' && hasFractions ? 's' : unit);
  if (isSignalTap(timeHeading) && values.length > 1) {
    const [first = 0n, second = 0n] = values.slice(0, 2).map(({ cells }) => readTime(cells[timeColumn], exponent));
    const rowAs = second - first;
    // Until it is told its clock's period, Signal Tap takes it as one of its unit.
    if (timeStepAs || rowAs <= AS_PER_NS || rowAs >= AS_PER_SECOND) return counting((_, row) => BigInt(row));
    return { timeOf: (cell) => readTime(cell, exponent), samplePeriodNs: nsOf(rowAs) };
  }
  if (timeStepAs) {
    return timed((cell) => {
      const steps = scaleDecimal(cell, 18);
      return steps === undefined ? undefined : toNearestPs((steps * timeStepAs) / AS_PER_SECOND);
    });
  }
  if (exponent === undefined && !values.some(({ cells }) => readTime(cells[timeColumn] ?? '') !== undefined)) {
    throw new InputError(
      `${name}: the heading ${quote(timeHeading)} gives no unit; write it like "Time [ns]", or give --time-step 1ns`,
    );
  }
  return timed((cell) => (cell === '0' ? 0n : readTime(cell, exponent)));
}
