import type { Bus } from './pins';

export const PARALLEL_RULES = [
  ...['tC1S', 'tC1H', 'tAW', 'tWA', 'tAR', 'tRA', 'tAW-ALE', 'tAS', 'tAH', 'tALW', 'tALR', 'tWAL', 'tRAL'],
  ...['tWW', 'tDS', 'tDH', 'tRCV', 'tRD', 'tDR', 'tCDR', 'tR'],
] as const;
export const SERIAL_RULES = [
  ...['tWH', 'tWL', 'tCS', 'tCH', 'tCR', 'tCKS', 'tCKH', 'tDS', 'tDH', 'tRD', 'tRZ', 'tRF'],
] as const;
export type TimingRule = (typeof PARALLEL_RULES)[number] | (typeof SERIAL_RULES)[number];

export interface Limit {
  readonly rule: TimingRule;
  /** Its place among the bus's rules, for tables on the hot path. */
  readonly index: number;
  readonly ns: number;
  readonly bound: 'min' | 'max';
  /** The two events between which it is measured. */
  readonly from: string;
  readonly to: string;
  /** The datasheet's own symbol, where it differs from the rule's id. */
  readonly symbol?: string;
}

/** A rule is missing where the part has no such limit. */
export type Limits = Readonly<Partial<Record<TimingRule, Limit>>>;

export interface Range {
  readonly min: number;
  readonly max: number;
}

export interface Behaviour {
  /**
   * When a written 24/12 bit takes effect. `with-reset`: only if written with RESET=1 and repeated with RESET=0.
   * `after-reset`: it stays pending until RESET goes from 1 to 0.
   */
  readonly hourModeTaken: 'with-reset' | 'after-reset' | 'at-once';
  readonly adjustMaxNs: number;
  /** Whether S1 to W may not be read during ADJ. No part allows a write. */
  readonly adjustForbidsReads: boolean;
  /** How many of the divider's fastest stages, in oscillator ticks, RESET and ADJ leave running; unset if not stated. */
  readonly unclearedTicks?: number;
  readonly resetZeroesSeconds: boolean;
  readonly resetCancelsAdjust: boolean;
  readonly resetClearsTest: boolean;
  /** Bit 1 of CD: BUSY, or CAL/HW. */
  readonly hasBusy: boolean;
  /** After HOLD=0 for this long a retry is sure to sample BUSY afresh; unset if not stated. */
  readonly holdRetryNs?: number;
  readonly irqClearedBy: 'writing-0' | 'reading-CD';
  /** Whether an interrupt that was pending before MASK=1 is known to show again after MASK=0. */
  readonly pendingSurvivesMask: boolean;
  /** By how much the IRQ flag may outlast a pulse. */
  readonly flagTailNs: number;
  /** How long the digits may still change after the IRQ flag is set; unset if not stated. */
  readonly digitsSettleNs?: { readonly hours12: number; readonly hours24: number };
  /** Whether STOP is known to keep a pulse on STD.P from ending. */
  readonly stopFreezesPulse: boolean;
  /** Whether a carry from ADJ is known to raise the event of the minute or hour. Otherwise it only can. */
  readonly adjustRaisesEvent: boolean;
  /** How long such a pulse may go on once ADJ reads 0; unset if not stated. */
  readonly adjustPulseNs?: number;
  /** Whether a write to S1 to H1 is known to raise no event. */
  readonly digitWriteIsSilent: boolean;
  /** How long the oscillator may take to start; unset if not stated. */
  readonly startUpNs?: number;
  /** Whether the bits that do not count are RAM and the fo and fr flags. If not, they read 0. */
  readonly hasRamAndFlags: boolean;
  readonly h20WritableIn12Hour: boolean;
  /** Whether a day past the month's end, such as 31 November, is known to go on to the 1st. */
  readonly overlongMonthEnds: boolean;
  /** The bits of CD and CF that CS1 or CE clears when it goes low. */
  readonly deselectClears: { readonly cd: number; readonly cf: number };
}

export interface Supply {
  readonly nominalVolts: number;
  readonly operatingVolts: Range;
  /** The clock runs and keeps its data down to here. */
  readonly backupVolts: number;
  readonly absoluteVolts: Range;
  /** The level of VDD that tCDR and tR refer to. */
  readonly standbyVolts?: number;
  /** Supply current with the chip deselected, by rising voltage. */
  readonly currents: readonly { readonly volts: number; readonly typicalUa?: number; readonly maxUa: number }[];
}

export interface Crystal {
  readonly builtIn: boolean;
  /** At 25 °C and the reference voltage: for the grade in the part's name, or else the widest grade. */
  readonly tolerancePpm: number;
  readonly grades: Readonly<Record<string, number>>;
  readonly referenceVolts: number;
  readonly ppmPerVolt: number;
  /** Unset if not stated. */
  readonly agingPpmPerYear?: number;
  readonly operatingCelsius: Range;
  /** The guaranteed deviation over ranges of temperature, narrowest range first. */
  readonly temperatureLimits: readonly { readonly celsius: Range; readonly ppm: Range }[];
}

export interface Part {
  readonly name: string;
  readonly maker: 'OKI' | 'Epson';
  /** Which document describes it. Requirements cite their sections by this key. */
  readonly datasheet: 'MSM62X42B' | 'RTC-62421' | 'RTC-72421' | 'RTC-4513';
  readonly bus: Bus;
  readonly packages: readonly ('DIP18' | 'SOP24' | 'SOP14')[];
  readonly limits: Limits;
  readonly behaviour: Behaviour;
  readonly supply: Supply;
  readonly crystal: Crystal;
}

/** For a limit that the caller knows the part to have. */
export function limitNs(part: Part, rule: TimingRule): number {
  const limit = part.limits[rule];
  if (!limit) throw new RangeError(`${part.name} has no limit ${rule}`);
  return limit.ns;
}

/** The limits that a bus master does not time. */
export const OUTSIDE_CYCLES: readonly TimingRule[] = ['tC1S', 'tC1H', 'tCDR', 'tR', 'tRZ', 'tRF'];
