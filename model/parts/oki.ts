import { DIGITS_SETTLE_NS, FLAG_TAIL_NS, START_UP_MAX_NS } from './family';
import { parallelLimits } from './limits';
import type { Part } from './part';
import { HOLD, RESET } from './registers';

/** OKI gives no maximum for tDR. */
export const OKI_TIMING = {
  tC1S: 1000,
  tC1H: 1000,
  tAW: 20,
  tWA: 10,
  tAR: 20,
  tRA: 0,
  'tAW-ALE': [40, 'tAW'],
  tAS: 25,
  tAH: 25,
  tALW: 10,
  tALR: 10,
  tWAL: 20,
  tRAL: 10,
  tWW: 120,
  tDS: 100,
  tDH: 10,
  tRCV: 60,
  tRD: 120,
  tCDR: 2000,
  tR: 2000,
} as const;

export const MSM62X42B: Part = {
  name: 'MSM62X42B',
  maker: 'OKI',
  datasheet: 'MSM62X42B',
  bus: 'parallel',
  packages: ['DIP18', 'SOP24'],
  limits: parallelLimits(OKI_TIMING),
  behaviour: {
    hourModeTaken: 'with-reset',
    adjustMaxNs: 125_000,
    adjustForbidsReads: true,
    unclearedTicks: 0,
    resetZeroesSeconds: false,
    resetCancelsAdjust: false,
    resetClearsTest: false,
    hasBusy: true,
    holdRetryNs: 62_000,
    irqClearedBy: 'writing-0',
    pendingSurvivesMask: true,
    flagTailNs: FLAG_TAIL_NS,
    digitsSettleNs: DIGITS_SETTLE_NS,
    stopFreezesPulse: true,
    adjustRaisesEvent: true,
    digitWriteIsSilent: true,
    startUpNs: START_UP_MAX_NS,
    hasRamAndFlags: false,
    h20WritableIn12Hour: true,
    overlongMonthEnds: true,
    deselectClears: { cd: HOLD, cf: RESET },
  },
  supply: {
    nominalVolts: 5,
    operatingVolts: { min: 4.5, max: 5.5 },
    backupVolts: 2,
    absoluteVolts: { min: -0.3, max: 7 },
    standbyVolts: 4,
    currents: [
      { volts: 2, maxUa: 1.8 },
      { volts: 5, maxUa: 30 },
    ],
  },
  crystal: {
    builtIn: true,
    tolerancePpm: 50,
    grades: { A: 10, S: 20, B: 50 },
    referenceVolts: 5,
    ppmPerVolt: 5,
    agingPpmPerYear: 5,
    operatingCelsius: { min: -40, max: 85 },
    temperatureLimits: [
      { celsius: { min: -10, max: 70 }, ppm: { min: -120, max: 10 } },
      { celsius: { min: -40, max: 85 }, ppm: { min: -220, max: 10 } },
    ],
  },
};

export const MSM6242B: Part = {
  ...MSM62X42B,
  name: 'MSM6242B',
  supply: {
    ...MSM62X42B.supply,
    operatingVolts: { min: 4, max: 6 },
    currents: [
      { volts: 2, maxUa: 10 },
      { volts: 5, maxUa: 30 },
    ],
  },
  // The crystal is the board's, so the datasheet guarantees nothing. Tolerance and ppmPerVolt are the MSM62X42B's.
  crystal: { ...MSM62X42B.crystal, builtIn: false, grades: {}, agingPpmPerYear: undefined, temperatureLimits: [] },
};
