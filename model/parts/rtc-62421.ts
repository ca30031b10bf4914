import { parallelLimits } from './limits';
import { MSM62X42B, OKI_TIMING } from './oki';
import type { Part } from './part';

export const RTC_62421: Part = {
  ...MSM62X42B,
  name: 'RTC-62421',
  maker: 'Epson',
  datasheet: 'RTC-62421',
  packages: ['DIP18'],
  // The manual prints tDR's maximum only in the table for ALE; the output stage is the same without it.
  limits: parallelLimits({ ...OKI_TIMING, tDR: 45 }),
  behaviour: {
    ...MSM62X42B.behaviour,
    hourModeTaken: 'after-reset',
    unclearedTicks: 4,
    holdRetryNs: 61_000,
    pendingSurvivesMask: false,
    stopFreezesPulse: false,
    adjustRaisesEvent: false,
    digitWriteIsSilent: false,
    overlongMonthEnds: false,
  },
  supply: {
    ...MSM62X42B.supply,
    currents: [
      { volts: 2, typicalUa: 1, maxUa: 1.8 },
      { volts: 5, typicalUa: 15, maxUa: 30 },
    ],
  },
  crystal: { ...MSM62X42B.crystal, grades: { A: 10, B: 50 } },
};

export const RTC_62423: Part = {
  ...RTC_62421,
  name: 'RTC-62423',
  packages: ['SOP24'],
  crystal: { ...RTC_62421.crystal, grades: { A: 20, B: 50 } },
};
