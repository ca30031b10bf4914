// Figures that all the datasheets share.

export const CRYSTAL_HZ = 32_768;
export const TICK_NS = 1e9 / CRYSTAL_HZ;

export const BUSY_MAX_NS = 190_000;
/** STOP acts on the 8192 Hz stage, so it may begin and end up to one period of that stage late. */
export const STOP_LAG_MAX_NS = 1e9 / 8192;
/** The chip looks at HOLD at about 16 kHz: on every second tick. */
export const HOLD_SAMPLE_TICKS = 2;
export const HOLD_SAMPLE_NS = 62_000;
export const PULSE_NS = 7_812_500;
/** By how much the IRQ flag may outlast a pulse. */
export const FLAG_TAIL_NS = 1_953_125;
/** How long the digits may still change after the IRQ flag is set. */
export const DIGITS_SETTLE_NS = { hours12: 35_000, hours24: 3_000 } as const;
export const START_UP_MAX_NS = 1e9;
/** How long an oscillator may take to start where its datasheet gives no time. Our choice. */
export const UNSTATED_START_UP_NS = 5e9;
/** How long a chip may drive the data bus after a read where its datasheet gives no tDR. Our choice: about 2 tRD. */
export const UNSTATED_FLOAT_NS = 250;

/** CS1 is low up to the first and high from the second of these fractions of VDD. */
export const CS1_THRESHOLDS = { low: 1 / 5, high: 4 / 5 } as const;
/** How far a pin may be beyond the supply rails. */
export const PIN_OVERSHOOT_VOLTS = 0.3;

/** The crystal's frequency falls off as a parabola around its turning point. */
export const PARABOLA = {
  ppmPerDegreeSquared: { typical: -0.035, spread: 0.005 },
  turningCelsius: { typical: 25, spread: 5 },
} as const;
