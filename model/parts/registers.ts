export const REGISTER_NAMES = [
  ...['S1', 'S10', 'MI1', 'MI10', 'H1', 'H10', 'D1', 'D10', 'MO1', 'MO10', 'Y1', 'Y10', 'W'],
  ...['CD', 'CE', 'CF'],
] as readonly string[];

export const [S1, S10, MI1, MI10, H1, H10, D1, D10, MO1, MO10, Y1, Y10, W, CD, CE, CF] = [...REGISTER_NAMES.keys()];

/** S1 to W. */
export const DIGIT_COUNT = 13;

/** The bits of S1 to W that take part in counting. The rest are unused, RAM or flags, by part. */
export const COUNTING_BITS: readonly number[] = [0xf, 0x7, 0xf, 0x7, 0xf, 0x7, 0xf, 0x3, 0xf, 0x1, 0xf, 0xf, 0x7];

/** The highest possible value of S1 to W, PM aside. */
export const HIGHEST_DIGITS: readonly number[] = [9, 5, 9, 5, 9, 2, 9, 3, 9, 1, 9, 9, 6];

// H10
export const H20 = 0b0010;
export const PM = 0b0100;

// CD
export const HOLD = 0b0001;
export const BUSY = 0b0010;
/** The RTC-4513 has this bit in place of BUSY. */
export const CAL = 0b0010;
export const IRQ = 0b0100;
export const ADJ = 0b1000;

// CE
export const MASK = 0b0001;
export const ITRPT = 0b0010;
export const PERIOD_BITS = 0b1100;

export const PERIODS = ['1/64 s', 'second', 'minute', 'hour'] as const;
export type Period = (typeof PERIODS)[number];
export const periodOf = (ce: number): Period => PERIODS[(ce & PERIOD_BITS) >> 2];
export const periodBits = (period: Period): number => PERIODS.indexOf(period) << 2;

// CF
export const RESET = 0b0001;
export const STOP = 0b0010;
export const HOURS_24 = 0b0100;
export const TEST = 0b1000;

// RTC-4513: the top bit of S10 is fo; that of the other tens registers and of W is fr.
export const FLAG = 0b1000;
export const FR_REGISTERS: readonly number[] = [MI10, H10, D10, MO10, W];

// RTC-4513: the first nibble of a frame.
export const WRITE_MODE = 0x3;
export const READ_MODE = 0xc;
